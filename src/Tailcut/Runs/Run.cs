namespace Tailcut;

/// <summary>What one seed cost, and how it ended.</summary>
/// <param name="Cost">In the search's unit. For a resumed run, everything since its start.</param>
/// <param name="Outcome">How it ended.</param>
public readonly record struct Run(double Cost, Outcome Outcome)
{
    /// <summary>The cutoff that it was given; infinite if it had none.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    /// <summary>Its seed; 0 if unknown.</summary>
    public int Seed { get; init; }

    /// <summary>Its place in the call, from 1; 0 if unknown.</summary>
    public long Attempt { get; init; }

    /// <summary>The solver's name, where the search has named ones.</summary>
    public string? Solver { get; init; }

    /// <summary>What ended it, such as <c>cutoff</c>, <c>race</c>, <c>timeout</c> or <c>exit 3</c>.</summary>
    public string? Reason { get; init; }

    /// <summary>What was seen of its beginning; null if it was not watched.</summary>
    public RunFeatures? Features { get; init; }

    /// <summary>How good its answer is, if the search says. See <see cref="RestartOptions.Objective"/>.</summary>
    public double? Score
    {
        get => Scored?.Score.Value;
        init => Scored = value is { } score && !double.IsNaN(score) ? new RunScore(score) : null;
    }

    /// <summary>The score in full.</summary>
    internal RunScore? Scored { get; init; }

    /// <summary><see cref="Reason"/> as a type.</summary>
    internal EndReason Why
    {
        get => EndReason.Parse(Reason);
        init => Reason = value.ToString();
    }

    /// <summary>For a step in a slot: whether the run was only suspended, and has not ended for good.</summary>
    internal bool IsResumable =>
        Outcome == Outcome.CutOff && Why.Kind is not (EndKind.Stall or EndKind.Stuck or EndKind.Conflict);

    /// <summary>What its processes used, if it is a command's.</summary>
    internal RunUsage? Usage { get; init; }
}

/// <param name="Cpu">The CPU seconds of a run's processes; 0 if that is not known.</param>
/// <param name="Memory">The most bytes that they held; 0 if that is not known.</param>
internal sealed record RunUsage(double Cpu, long Memory);
