namespace Tailcut.Solvers.Constraints.Stating;

internal enum Relation
{
    AtMost,
    Equal,
    NotEqual,
}

/// <summary>How much a constraint should prune. It never changes the solutions.</summary>
internal enum Strength
{
    Default,
    Value,
    Bounds,
    Domain,
}

internal enum Operation
{
    Times,

    /// <summary>Rounds towards 0. The divisor is not 0.</summary>
    Divide,

    /// <summary>Has the dividend's sign. The divisor is not 0.</summary>
    Modulo,

    /// <summary>0⁰ is 1. With a negative exponent it is 1 divided by the power, and the base is not 0.</summary>
    Power,
}

/// <summary>A Boolean that makes a constraint hold when it is 1 and, if exact, makes it fail when it is 0.</summary>
internal sealed record Condition(Var Flag, bool IsExact);

internal abstract record Constraint
{
    /// <summary>Some Boolean of the first list is 1, or some of the second is 0.</summary>
    public sealed record Clause(Var[] Positive, Var[] Negative, Condition? When = null) : Constraint;

    /// <summary>The number of Booleans that are 1 is odd, or even.</summary>
    public sealed record Parity(Var[] Vars, bool IsOdd) : Constraint;

    /// <summary>The weighted sum stands in the relation to the bound.</summary>
    public sealed record Linear(long[] Weights, Var[] Vars, Relation Relation, long Bound, Condition? When = null)
        : Constraint
    {
        public Strength Strength { get; init; }
    }

    public sealed record Member(Var Var, Domain Values, Condition? When = null) : Constraint;

    public sealed record Arithmetic(Operation Operation, Var Left, Var Right, Var Result) : Constraint;

    public sealed record Absolute(Var Var, Var Result) : Constraint;

    /// <summary>The result is the greatest, or least, of at least one variable.</summary>
    public sealed record Extreme(Var[] Vars, Var Result, bool IsMaximum) : Constraint;

    /// <summary>The result is the item at the index, where the first item has the index <c>First</c>.</summary>
    public sealed record Element(Var Index, int First, Var[] Items, Var Result) : Constraint;

    public sealed record AllDifferent(Var[] Vars, Strength Strength = Strength.Default) : Constraint;

    /// <summary>At least one variable; together they equal one of the rows, which lie one after another.</summary>
    public sealed record Table(Var[] Vars, int[] Rows) : Constraint;

    /// <summary>Each of the values is taken as often as its count says. If closed, no other value is taken.</summary>
    public sealed record Cardinality(Var[] Vars, int[] Values, Var[] Counts, bool IsClosed) : Constraint;

    /// <summary>
    /// Forward[i] = j exactly when Backward[j] = i, and every value is an index of the other list. Each list's indices
    /// start at its own first.
    /// </summary>
    public sealed record Inverse(Var[] Forward, int ForwardFirst, Var[] Backward, int BackwardFirst) : Constraint;

    /// <summary>
    /// The automaton accepts the variables. States and symbols count from 1, and a move to 0 rejects. The move from
    /// state q on symbol s is at (q − 1) × Symbols + s − 1.
    /// </summary>
    public sealed record Regular(Var[] Vars, int Symbols, int[] Moves, int Start, Domain Accepting) : Constraint;

    /// <summary>
    /// Each variable names the next node, counted from <c>First</c>, on one cycle through all nodes. A lone node names
    /// itself.
    /// </summary>
    public sealed record Circuit(Var[] Next, int First) : Constraint
    {
        /// <summary>Whether any nodes, or all, may stay off the cycle by naming themselves.</summary>
        public bool MaySkip { get; init; }
    }

    /// <summary>
    /// The tasks that run at any time demand at most the capacity. No duration, demand or capacity is negative.
    /// </summary>
    public sealed record Cumulative(Var[] Starts, Var[] Durations, Var[] Demands, Var Capacity) : Constraint;

    /// <summary>
    /// Of any two tasks one ends before the other starts, unless this is not strict and one has no duration. No
    /// duration is negative.
    /// </summary>
    public sealed record Disjunctive(Var[] Starts, Var[] Durations, bool IsStrict) : Constraint;
}
