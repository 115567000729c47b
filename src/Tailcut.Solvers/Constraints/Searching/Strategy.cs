using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>An order of search, as the problem and the options settle it between them.</summary>
/// <param name="Phases">The phases that the strategy is about. Other variables come after them.</param>
/// <param name="Noise">How a phase chooses among its best variables.</param>
internal sealed record Strategy(IReadOnlyList<Phase> Phases, NoiseRule Noise)
{
    /// <summary>Leaves every choice to the engine.</summary>
    public static Strategy None { get; } = new([], default);

    public bool DrawsEveryValue => Phases.All(phase => phase.ValueOrder == ValueOrder.Random);

    public bool IsRandom => Noise.IsRandom || Phases.Any(phase => phase.IsRandom);

    /// <summary>A choice is among only the first so many open variables, or a few more.</summary>
    public int MaxCompared { get; init; } = int.MaxValue;

    /// <summary>Among the smallest domains, first-fail takes the one most seen in recent conflicts.</summary>
    public bool BreaksTiesByConflicts { get; init; }

    public bool WeighsFailures => BreaksTiesByConflicts || Phases.Any(phase => phase.VarOrder == VarOrder.DomOverWdeg);

    /// <summary>
    /// The strategy that the problem or the options ask for, or null if the engine is free to choose.
    /// </summary>
    public static Strategy? Asked(Statement statement, ConstraintOptions options) => options switch
    {
        { Branching: Branching.FirstFail } => Free(statement, options, VarOrder.FirstFail),
        { Branching: Branching.Brelaz } => Free(statement, options, VarOrder.Brelaz),
        { Branching: Branching.DomOverWdeg } => Free(statement, options, VarOrder.DomOverWdeg),
        { IgnoresOrder: false } when statement.Phases.Count > 0 => Stated(statement, options),
        _ => null,
    };

    public static Strategy Stated(Statement statement, ConstraintOptions options) =>
        new(statement.Phases, new NoiseRule(options.Noise, options.NoiseRank));

    /// <summary>One phase over the variables that the problem itself would branch on, with random ties.</summary>
    public static Strategy Free(Statement statement, ConstraintOptions options, VarOrder order)
    {
        // Some models show nothing but their objective.
        Var[]? shown = statement.Shown?.Any(x => x != statement.Objective?.Var) is true ? statement.Shown : null;
        IEnumerable<Var> variables = statement.Phases.Count > 0
            ? statement.Phases.SelectMany(phase => phase.Vars).Distinct()
            : shown ?? Enumerable.Range(0, statement.VariableCount).Select(x => new Var(x));
        bool drawsValues = !options.IsDeterministic && options.Engine == ConstraintEngine.Backtrack;
        var phase = new Phase(
            [.. variables.Except(statement.Objective?.Digits ?? [])],
            order,
            drawsValues ? ValueOrder.Random : ValueOrder.Min);
        double? percent = options.IsDeterministic || options.NoiseRank is not null ? null : options.Noise ?? 0;
        return new([phase], new NoiseRule(percent, options.NoiseRank));
    }

    /// <summary>The phases, and after them more that leave none of so many variables open.</summary>
    public Strategy Completed(Statement statement, int variables)
    {
        HashSet<Var> placed = [.. Phases.SelectMany(phase => phase.Vars)];
        Var[] Take(IEnumerable<Var> wanted) => [.. wanted.Where(placed.Add)];

        Var[] goal = Take(statement.Objective is { } objective ? objective.Digits : []);
        Var[] shown = Take(statement.Shown ?? []);
        Var[] rest = Take(Enumerable.Range(0, variables).Select(x => new Var(x)));
        ValueOrder betterHalf = statement.Objective is { IsMaximum: true }
            ? ValueOrder.UpperHalf
            : ValueOrder.LowerHalf;
        return this with
        {
            Phases =
            [
                .. Phases,
                new Phase(shown, VarOrder.FirstFail, ValueOrder.Min),
                new Phase(goal, VarOrder.Input, betterHalf),
                new Phase(rest, VarOrder.Input, ValueOrder.Min),
            ],
        };
    }
}
