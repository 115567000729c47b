namespace Tailcut;

/// <summary>What a cost counts. Costs in different units are never compared or added.</summary>
public readonly record struct CostUnit
{
    /// <summary>A unit of your own, named in the plural. Letter case does not matter.</summary>
    public CostUnit(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name.Trim().ToLowerInvariant();
    }

    /// <summary>Wall time.</summary>
    public static CostUnit Seconds { get; } = new("seconds");

    /// <summary>Whatever a function counts with <see cref="Attempt.Spend"/>.</summary>
    public static CostUnit Steps { get; } = new("steps");

    /// <summary>Dead ends of a tree search.</summary>
    public static CostUnit Backtracks { get; } = new("backtracks");

    /// <summary>Conflicts of a clause-learning search.</summary>
    public static CostUnit Conflicts { get; } = new("conflicts");

    /// <summary>In lower case, as it stands in a run log or a policy file.</summary>
    public string Name { get; }

    /// <summary>Whether the cost is read from a clock, rather than counted.</summary>
    public bool IsTime => this == Seconds || this == CpuSeconds;

    /// <summary>Where a schedule starts when nobody says: one step, or 100 ms.</summary>
    public double DefaultCutoff => IsWhole ? 1 : 0.1;

    /// <summary>The CPU time of a command and all its processes.</summary>
    internal static CostUnit CpuSeconds { get; } = new("cpu-seconds");

    /// <summary>Whether costs and cutoffs are whole numbers.</summary>
    internal bool IsWhole => !IsTime;

    /// <summary>The lowest cutoff that can be given, since a cutoff must be above 0.</summary>
    internal double LeastCutoff => IsWhole ? 1 : 1e-6;

    /// <summary>The smallest difference in cost that is worth acting on: one step, or a millisecond.</summary>
    internal double Resolution => IsWhole ? 1 : 1e-3;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The next cost that a run can have, from this one on.</summary>
    internal double RoundUp(double cost) => IsWhole ? Math.Ceiling(cost) : cost;
}
