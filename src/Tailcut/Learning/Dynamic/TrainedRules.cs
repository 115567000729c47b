namespace Tailcut.Watching;

/// <summary>What one run tells about the next.</summary>
internal enum Assumption
{
    /// <summary>Nothing: there is one instance, or each run draws a new one, as in the paper's experiments.</summary>
    Independent,

    /// <summary>All runs of a call are on one instance, which is like one of those recorded.</summary>
    Dependent,
}

/// <summary>What to learn. Whatever is null is chosen from the runs.</summary>
internal sealed record DynamicOptions
{
    public Variant Variant { get; init; }

    public Assumption? Assumption { get; init; }

    /// <summary>The one checkpoint at which runs are judged.</summary>
    public int? Horizon { get; init; }

    public double? Overhead { get; init; }

    /// <summary>For dependent runs: the most that an instance is charged.</summary>
    public double? Bound { get; init; }
}

/// <summary>How well runs can be judged at one checkpoint, on runs held out.</summary>
/// <param name="Horizon">The checkpoint.</param>
/// <param name="Accuracy">Of a tree that tells the runs below the median from the others.</param>
/// <param name="Cost">Of the best tree that asks only there.</param>
internal readonly record struct HorizonScore(int Horizon, Accuracy Accuracy, double Cost);

/// <summary>A learned dynamic policy, with what is needed to judge it.</summary>
internal sealed record TrainedRules
{
    public required WatchedRuns Runs { get; init; }

    /// <summary>With the assumption and the overhead filled in.</summary>
    public required DynamicOptions Options { get; init; }

    /// <summary>The rules. Their tree asks nothing if watching did not help.</summary>
    public required RuleSet RuleSet { get; init; }

    /// <summary>The cost of an answer, on the runs learned from.</summary>
    public required double Training { get; init; }

    /// <summary>The best that can be done without watching.</summary>
    public required RuleSet Unwatched { get; init; }

    public required double UnwatchedTraining { get; init; }

    /// <summary>The held-out cost of watching, even if the rules do not watch. Null with too few runs.</summary>
    public HeldOutCosts? WatchedHeldOut { get; init; }

    public HeldOutCosts? UnwatchedHeldOut { get; init; }

    public IReadOnlyList<HorizonScore> Horizons { get; init; } = [];

    /// <summary>The held-out cost of <see cref="RuleSet"/>.</summary>
    public double? HeldOut =>
        (RuleSet.Tree.IsBlind ? UnwatchedHeldOut : WatchedHeldOut)?.Cost is < double.PositiveInfinity and var cost
            ? cost
            : null;

    /// <summary>The held-out cost of watching over that of not watching, with its 95 % interval.</summary>
    public (double Value, double Low, double High)? Ratio =>
        WatchedHeldOut?.Over(UnwatchedHeldOut!) is { High: < double.PositiveInfinity } ratio ? ratio : null;
}
