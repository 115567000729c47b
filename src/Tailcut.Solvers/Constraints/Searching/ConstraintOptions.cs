using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints;

/// <summary>The two ways to search a constraint problem.</summary>
public enum ConstraintEngine
{
    /// <summary>Learns a clause from each conflict, and keeps it across restarts. Its cost is conflicts.</summary>
    Cdcl,

    /// <summary>Plain backtracking, whose runs are independent. Its cost is backtracks.</summary>
    Backtrack,
}

/// <summary>Which variable to branch on next.</summary>
public enum Branching
{
    /// <summary>One with the fewest values left.</summary>
    FirstFail,

    /// <summary>Among those with the fewest values, one with the most open neighbours.</summary>
    Brelaz,

    /// <summary>One with the fewest values for each failure that it has had a part in.</summary>
    DomOverWdeg,
}

/// <summary>How to search a constraint problem.</summary>
public sealed record ConstraintOptions
{
    /// <summary>The way to search.</summary>
    public ConstraintEngine Engine { get; init; }

    /// <summary>Whether the engine may depart from the order of search that the problem asks for.</summary>
    internal bool IgnoresOrder { get; init; }

    /// <summary>Replaces the problem's order of search, and the engine's own.</summary>
    public Branching? Branching { get; init; }

    /// <summary>Choose among the variables within this many percent of the best score; 0 only breaks ties.</summary>
    public double? Noise { get; init; }

    /// <summary>Choose among this top fraction, from 0 to 1, of the variables.</summary>
    public double? NoiseRank { get; init; }

    /// <summary>Take the first of the best variables, and its least value, unless the problem asks otherwise.</summary>
    public bool IsDeterministic { get; init; }

    /// <summary>
    /// Stop after so many solutions. By default that is one or, with an objective, however many lead to the best.
    /// </summary>
    public long? MaxSolutions { get; init; }

    /// <summary>
    /// With an objective, stop once the best solution is proved to lie within this part of its value from the optimum,
    /// such as 0.01 for 1 %. By default the search goes on to the optimum.
    /// </summary>
    public double Gap { get; init; }

    /// <summary>How many jobs the call has.</summary>
    internal int Jobs { get; init; } = 1;

    /// <summary>The work that plain backtracking may do before the learning engine is set up.</summary>
    internal long Opening { get; init; } = 200_000;

    /// <summary>How long the learning engine works alone, in the time that it takes to set up another.</summary>
    internal double SideDelay { get; init; } = 1;

    /// <summary>Plain backtracking's later work for each unit of the learning engine's, in one order.</summary>
    internal double PlainShare { get; init; } = 0.25;

    /// <summary>The conflicts that a wholly random order has to itself, before a free search may join it.</summary>
    internal int ConflictsBeforeFreeSearch { get; init; } = 1000;

    /// <summary>A long stable turn comes first, since that mode completes quasigroups in half the time.</summary>
    internal Tuning Tuning { get; init; } = Tuning.Default with { StartsStable = true, FirstModeConflicts = 100_000 };

    internal void Validate()
    {
        NoiseRule.Validate(Noise, NoiseRank, IsDeterministic);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxSolutions ?? 1, nameof(MaxSolutions));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Jobs);
        ArgumentOutOfRangeException.ThrowIfLessThan(Gap, 0);
    }
}
