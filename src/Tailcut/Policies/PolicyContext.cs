namespace Tailcut;

/// <summary>What a policy is told as a call starts.</summary>
/// <param name="Search">What will be restarted.</param>
/// <param name="Call">The call's family and instance.</param>
public sealed record PolicyContext(ISearch Search, CallIdentity Call)
{
    /// <summary>How many attempts run at once.</summary>
    public int Jobs { get; init; } = 1;

    /// <summary>Seeds the policy's own random choices.</summary>
    public long MasterSeed { get; init; }

    /// <summary>Earlier calls, if they are remembered. The driver adds this call's runs.</summary>
    public IHistory? History { get; init; }

    /// <summary>The user's guess at what a good run costs, in the search's unit.</summary>
    public double? Expected { get; init; }

    /// <summary>Takes a line on why the policy does what it does; null when nobody asks.</summary>
    public Action<string>? Explain { get; init; }

    /// <summary>
    /// The reports of each run that the driver sums up in <see cref="Run.Features"/>; 0 if it does not.
    /// </summary>
    internal int Horizon { get; init; }

    /// <summary>Whether steps may have <see cref="Step.Helpers"/>, and jobs may <see cref="Step.Rest"/>.</summary>
    internal bool MaySplit { get; init; }

    /// <summary>Whether <c>auto</c> may pause timed runs, where the search <see cref="ISearch.CanResume"/>.</summary>
    internal bool MayPause { get; init; } = true;

    /// <summary>The solver whose turn comes first, so that workers of one call do not all begin alike.</summary>
    internal int FirstSolver { get; init; }

    /// <summary>Where the call wants the best of so many attempts: how many of them may be cut to save time.</summary>
    internal long? SpareAttempts { get; init; }

    /// <summary>The call's, if its runs have scores.</summary>
    internal ScoreGoal? Objective { get; init; }

    /// <summary>Whether the call goes on after an answer, until one of its limits.</summary>
    internal bool KeepsGoing { get; init; }

    /// <summary>The number of attempts after which the call gives up, if there is one.</summary>
    internal long? MaxAttempts { get; init; }

    /// <summary>The call's timeout in seconds, if it has one and the search's unit is time.</summary>
    internal double? TimeLimit { get; init; }

    /// <summary>The cost of all attempts together at which the call runs out, if there is one.</summary>
    internal double? MaxCost { get; init; }

    /// <summary>What each job may spend before the call runs out, by either limit; null if there is none.</summary>
    internal double? Budget => MaxCost / Jobs is { } share && !(TimeLimit < share) ? share : TimeLimit;
}
