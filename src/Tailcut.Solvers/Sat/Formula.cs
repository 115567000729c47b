namespace Tailcut.Solvers.Sat;

/// <summary>
/// A formula in conjunctive normal form, which never changes and so can be shared among threads. Literals are numbered
/// as in DIMACS: 3 is the third variable and −3 its negation. Clauses stay as they were given, so one may be empty,
/// repeat a literal or hold both signs of a variable. It may have 100 million variables, and a billion literals.
/// </summary>
public sealed class Formula
{
    /// <summary>The highest variable that a formula may have.</summary>
    internal const int MaxVariables = 100_000_000;

    /// <summary>The most literals, and the most clauses, that a formula may have.</summary>
    internal const int MaxSize = 1_000_000_000;

    private readonly int[] _literals;
    private readonly int[] _starts;

    // Either array may be longer than the formula; clause i is literals[starts[i]..starts[i + 1]].
    internal Formula(int variableCount, int clauseCount, int[] literals, int[] starts)
    {
        VariableCount = variableCount;
        ClauseCount = clauseCount;
        _literals = literals;
        _starts = starts;
    }

    /// <summary>The variables are 1 to this. Some may occur in no clause.</summary>
    public int VariableCount { get; }

    /// <summary>How many clauses it has.</summary>
    public int ClauseCount { get; }

    /// <summary>The total length of its clauses.</summary>
    public int LiteralCount => _starts[ClauseCount];

    /// <summary>The variables by which its file says that models are told apart, if it names any.</summary>
    internal int[]? Shown { get; set; }

    /// <summary>The literals of a clause, counted from 0.</summary>
    public ReadOnlySpan<int> this[int clause]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)clause, (uint)ClauseCount, nameof(clause));
            return _literals.AsSpan(_starts[clause].._starts[clause + 1]);
        }
    }

    /// <summary>
    /// Whether the answer gives every variable a value and makes every clause true. This shares no code with an engine.
    /// </summary>
    public bool IsSatisfiedBy(SatAnswer answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        return ModelChecker.Satisfies(this, answer);
    }

    internal static void RequireLiterals(ReadOnlySpan<int> literals)
    {
        foreach (int literal in literals)
        {
            if (literal is 0 or > MaxVariables or < -MaxVariables)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(literals), literal, $"A literal is a variable from 1 to {MaxVariables}, or its negative.");
            }
        }
    }
}
