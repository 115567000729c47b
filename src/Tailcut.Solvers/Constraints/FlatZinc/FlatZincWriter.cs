using System.Globalization;
using Tailcut.Solvers.Constraints.Globals;
using Tailcut.Solvers.Constraints.Stating;
using static Tailcut.Solvers.Constraints.Stating.Constraint;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>
/// Writes a model as FlatZinc. Variable i is called xi, and bi where a Boolean is needed. The generators' global
/// constraints have the names that Gecode reads too, and the others have those of Tailcut's MiniZinc library.
/// </summary>
internal sealed class FlatZincWriter(Statement statement, TextWriter text)
{
    // Variables that only the file needs, each with its declaration and the constraint that defines it.
    private readonly OrderedDictionary<string, (string Type, string Definition)> _extras = [];

    public static void Write(FlatZincModel model, TextWriter text) =>
        new FlatZincWriter(model.Statement, text).Write(model.Outputs, model.Restarts);

    private static string Show(Domain domain) => domain.Ranges.Length == 1
        ? Range(domain.Min, domain.Max)
        : $"{{{string.Join(',', domain.Values().Select(value => Number(value)))}}}";

    private static string Range(long min, long max) => $"{Number(min)}..{Number(max)}";

    private static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    private static string NameOf(Relation relation) =>
        relation switch { Relation.AtMost => "int_lin_le", Relation.Equal => "int_lin_eq", _ => "int_lin_ne" };

    private static string NameOf(Operation operation) => operation switch
    {
        Operation.Times => "int_times",
        Operation.Divide => "int_div",
        Operation.Modulo => "int_mod",
        _ => "int_pow",
    };

    private static ArgumentOutOfRangeException Unwritten(object part) =>
        new(nameof(part), part, "No generator or model states this.");

    private void Write(IEnumerable<Output> outputs, RestartRule? restarts)
    {
        foreach (Var variable in Enumerable.Range(0, statement.VariableCount).Select(index => new Var(index)))
        {
            if (statement[variable].Size != 1)
            {
                text.WriteLine($"var {Show(statement[variable])}: {Show(variable)};");
            }
        }

        // Declarations come first, so the constraints that may need more variables are gone through twice.
        string goal =
            statement.Objective is { } it ? $"{(it.IsMaximum ? "maximize" : "minimize")} {Goal(it)}" : "satisfy";
        foreach (Constraint constraint in statement.Constraints)
        {
            _ = constraint is Clause or Element or Linear { When: not null } ? Show(constraint) : null;
        }

        foreach ((string name, (string type, _)) in _extras)
        {
            text.WriteLine($"var {type}: {name};");
        }

        foreach ((string name, Var[] variables, _, Bounds[]? indices) in outputs)
        {
            string ranges = Show(indices?.Select(range => Range(range.Low, range.High)) ?? []);
            text.WriteLine(indices is null ? $"var int: {name} :: output_var = {Show(variables[0])};"
                : $"array [1..{variables.Length}] of var int: {name} :: "
                    + $"output_array({ranges}) = {Show(variables)};");
        }

        foreach (string call in _extras.Values.Select(extra => extra.Definition)
            .Concat(statement.Constraints.Select(Show)))
        {
            text.WriteLine($"constraint {call};");
        }

        text.WriteLine(
            $"solve{string.Concat(Annotations(restarts).Select(annotation => $" :: {annotation}"))} {goal};");
    }

    private IEnumerable<string> Annotations(RestartRule? restarts) =>
    [
        .. statement.Phases.Count == 0 ? [] : (string[])[Call("seq_search", statement.Phases.Select(Show))],
        .. statement.Hints.Count == 0 ? []
            : (string[])[Call("warm_start", statement.Hints.Keys, statement.Hints.Values)],
        .. restarts is null ? []
            : restarts.Kind == RestartKind.Luby ? (string[])[Call("restart_luby", restarts.Scale)]
            : throw Unwritten(restarts),
    ];

    private string Goal(Objective objective) => objective.High is not { } high ? Show(objective.Var) : Extra(
        $"x{statement.VariableCount}",
        Range(statement[high].Min * Statement.Radix, ((statement[high].Max + 1) * Statement.Radix) - 1),
        name => Call("int_lin_eq", (long[])[Statement.Radix, 1, -1], (object[])[high, objective.Var, name], 0));

    private string Extra(string name, string type, Func<string, string> define)
    {
        _extras.TryAdd(name, (type, define(name)));
        return name;
    }

    private string Flag(Var flag) => statement[flag].Size == 1
        ? Show(statement[flag].Min == 1)
        : Extra($"b{flag.Index}", "bool", name => Call("bool2int", name, flag));

    /// <summary>An index that counts from 1, as FlatZinc's do.</summary>
    private string FromOne(Element element) => element.First == 1 ? Show(element.Index) : Extra(
        $"x{element.Index.Index}_{element.Items.Length}", Range(1, element.Items.Length),
        name => Call("int_lin_eq", (int[])[1, -1], (object[])[element.Index, name], element.First - 1));

    private string Call(string name, params object[] arguments) =>
        $"{name}({string.Join(',', arguments.Select(Show))})";

    private string When(Condition? when, string name, params object[] arguments) =>
        when is null ? Call(name, arguments)
            : Call($"{name}_{(when.IsExact ? "reif" : "imp")}", [.. arguments, Flag(when.Flag)]);

    private string Show(object argument) => argument switch
    {
        string written => written,
        Var x => statement[x].Size == 1 ? Number(statement[x].Min) : $"x{x.Index}",
        bool flag => flag ? "true" : "false",
        Domain domain => Show(domain),
        System.Collections.IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(Show))}]",
        _ => Convert.ToString(argument, CultureInfo.InvariantCulture)!,
    };

    private string Show(Constraint constraint) => constraint switch
    {
        Linear { When: null, Relation: Relation.NotEqual, Weights: [1, -1], Bound: 0 } it =>
            Call("int_ne", it.Vars[0], it.Vars[1]),
        Linear it => When(it.When, NameOf(it.Relation), it.Weights, it.Vars, it.Bound),
        Clause it => When(it.When, "bool_clause", it.Positive.Select(Flag), it.Negative.Select(Flag)),
        Arithmetic it => Call(NameOf(it.Operation), it.Left, it.Right, it.Result),
        Absolute it => Call("int_abs", it.Var, it.Result),
        Extreme it => Call(it.IsMaximum ? "array_int_maximum" : "array_int_minimum", it.Result, it.Vars),
        Element it => Call("array_var_int_element", FromOne(it), it.Items, it.Result),
        AllDifferent { Strength: Strength.Domain } it => $"{Call("all_different_int", it.Vars)} :: domain",
        AllDifferent it => Call("fzn_all_different_int", it.Vars),
        Table it => Call("tailcut_table_int", it.Vars, it.Rows),
        Inverse it => Call("inverse_offsets", it.Forward, it.BackwardFirst, it.Backward, it.ForwardFirst),
        Cardinality { IsClosed: true } it =>
            $"{Call("gecode_global_cardinality_closed", it.Vars, it.Values, it.Counts)} :: domain",
        Cardinality it => Call("fzn_global_cardinality", it.Vars, it.Values, it.Counts),
        Regular it => Call(
            "tailcut_regular", it.Vars, it.Moves.Length / it.Symbols, it.Symbols, it.Moves, it.Start, it.Accepting),
        Circuit it => Call(it.MaySkip ? "tailcut_subcircuit" : "tailcut_circuit", it.First, it.Next),
        Cumulative it => Call("fzn_cumulative", it.Starts, it.Durations, it.Demands, it.Capacity),
        Disjunctive it => Call(it.IsStrict ? "fzn_disjunctive_strict" : "fzn_disjunctive", it.Starts, it.Durations),
        Global it => Call(it.Call.Name, it.Call.Arguments),
        _ => throw Unwritten(constraint),
    };

    private string Show(Phase phase) => (phase.VarOrder, phase.ValueOrder) switch
    {
        (VarOrder.FirstFail, ValueOrder.Random) =>
            Call("int_search", phase.Vars, "first_fail,indomain_random,complete"),
        (VarOrder.Smallest, ValueOrder.Min) => Call("int_search", phase.Vars, "smallest,indomain_min,complete"),
        _ => throw Unwritten(phase),
    };
}
