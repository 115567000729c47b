namespace Tailcut.Solvers.Constraints;

/// <summary>What solving a <see cref="Model"/> found.</summary>
public sealed class ModelResult
{
    internal ModelResult()
    {
    }

    /// <summary>Whether there is a solution, and what is proved.</summary>
    public ModelStatus Status => (Solution, IsComplete) switch
    {
        (null, true) => ModelStatus.Infeasible,
        (null, false) => ModelStatus.Unknown,
        _ => IsComplete && Objective is not null ? ModelStatus.Optimal : ModelStatus.Feasible,
    };

    /// <summary>The objective's value in the solution; null if either is missing.</summary>
    public long? Objective { get; internal init; }

    /// <summary>A value of the objective that no solution can beat; null if none is known.</summary>
    public long? Bound { get; internal init; }

    /// <summary>
    /// The distance from the objective to its bound, as a part of the objective, or of 1 if that is 0.
    /// </summary>
    public double? Gap => Searching.SolutionPool.GapOf(Objective, Bound);

    /// <summary>
    /// If the model is infeasible: assumptions that cannot hold together. They are few, though not always the fewest.
    /// </summary>
    public IReadOnlyList<Rule> Core { get; internal init; } = [];

    /// <summary>The best solution found, or without an objective the last; null if there is none.</summary>
    public Solution? Solution { get; internal init; }

    /// <summary>
    /// Whether the search came to its end: then the solution is optimal, or all have been found, or with no solution
    /// there is none. A search that stops at the solutions it was asked for, or at a limit, is not complete.
    /// </summary>
    public bool IsComplete { get; internal init; }

    /// <summary>How many solutions were found.</summary>
    public long SolutionCount { get; internal init; }

    /// <summary>The dead ends of all attempts together.</summary>
    public long Failures { get; internal init; }

    /// <summary>The seed that repeats the call, as <see cref="RestartOptions.Seed"/>.</summary>
    public long MasterSeed { get; internal init; }

    /// <summary>As in <c>Feasible, objective 12, bound 9</c>.</summary>
    public override string ToString() => (Objective, Bound) switch
    {
        (null, _) => $"{Status}",
        _ when IsComplete || Bound is null => FormattableString.Invariant($"{Status}, objective {Objective}"),
        _ => FormattableString.Invariant($"{Status}, objective {Objective}, bound {Bound}"),
    };
}
