using static Tailcut.Solvers.Constraints.Stating.Constraint;

namespace Tailcut.Solvers.Constraints.Stating;

/// <summary>Lists and replaces the variables of a constraint.</summary>
internal static class ConstraintVars
{
    /// <summary>Its variables, with its condition's. One may stand several times.</summary>
    public static Var[] Scope(this Constraint constraint)
    {
        List<Var> scope = [];
        constraint.Map(x =>
        {
            scope.Add(x);
            return x;
        });
        return [.. scope];
    }

    /// <summary>The same constraint on other variables.</summary>
    public static Constraint Map(this Constraint constraint, Converter<Var, Var> map)
    {
        Var[] All(Var[] variables) => Array.ConvertAll(variables, map);
        Condition? Of(Condition? when) => when is null ? null : when with { Flag = map(when.Flag) };
        return constraint switch
        {
            Clause it => new Clause(All(it.Positive), All(it.Negative), Of(it.When)),
            Linear it => it with { Vars = All(it.Vars), When = Of(it.When) },
            Member it => it with { Var = map(it.Var), When = Of(it.When) },
            Parity it => it with { Vars = All(it.Vars) },
            Arithmetic it => new Arithmetic(it.Operation, map(it.Left), map(it.Right), map(it.Result)),
            Absolute it => new Absolute(map(it.Var), map(it.Result)),
            Extreme it => it with { Vars = All(it.Vars), Result = map(it.Result) },
            Element it => new Element(map(it.Index), it.First, All(it.Items), map(it.Result)),
            AllDifferent it => it with { Vars = All(it.Vars) },
            Table it => it with { Vars = All(it.Vars) },
            Cardinality it => it with { Vars = All(it.Vars), Counts = All(it.Counts) },
            Inverse it => it with { Forward = All(it.Forward), Backward = All(it.Backward) },
            Regular it => it with { Vars = All(it.Vars) },
            Circuit it => it with { Next = All(it.Next) },
            Cumulative it => new Cumulative(All(it.Starts), All(it.Durations), All(it.Demands), map(it.Capacity)),
            Disjunctive it => new Disjunctive(All(it.Starts), All(it.Durations), it.IsStrict),
            Globals.Global it => it.On(map),
            _ => throw new ArgumentOutOfRangeException(nameof(constraint), constraint, "Its variables are not known."),
        };
    }
}
