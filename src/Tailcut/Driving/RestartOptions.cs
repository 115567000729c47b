namespace Tailcut;

/// <summary>How a call restarts its search. Everything has a default.</summary>
public sealed record RestartOptions
{
    /// <summary>The most attempts that can run at once.</summary>
    internal const int MaxJobs = 4096;

    /// <summary>When to restart.</summary>
    public Policy Policy { get; init; } = Policy.Auto;

    /// <summary>
    /// The master seed, from which each attempt's seed comes; a new one for each call if null. With one job, a counted
    /// cost and no history, it repeats a call exactly.
    /// </summary>
    public long? Seed { get; init; }

    /// <summary>How many attempts race, or share a proof: at most 4,096. The first answer stops the rest.</summary>
    public int Jobs { get; init; } = 1;

    /// <summary>For a function: its cost is what it counts with <see cref="Attempt.Spend"/>, not time.</summary>
    public bool CountSteps { get; init; }

    /// <summary>For a function: the names of the numbers that it gives to <see cref="Attempt.Report"/>.</summary>
    public IReadOnlyList<string> Features { get; init; } = [];

    /// <summary>
    /// How many of each run's first reports are summed up in <see cref="Run.Features"/>, for a dynamic policy to be
    /// learned from. By default 100 where <see cref="Features"/> are named, and otherwise none.
    /// </summary>
    public int? Horizon { get; init; }

    /// <summary>The wall time for the whole call.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>
    /// The cost of all attempts together at which the call runs out. Racing jobs may each overshoot it.
    /// </summary>
    public Cost? MaxCost { get; init; }

    /// <summary>The number of attempts after which the call gives up.</summary>
    public long? MaxAttempts { get; init; }

    /// <summary>
    /// Whether to go on after an answer until a limit is reached: to measure runs, or to keep the best answer by
    /// its score or by <see cref="ISearch{T}.IsBetter"/>.
    /// </summary>
    public bool KeepGoing { get; init; }

    /// <summary>
    /// Which way scores are better, and perhaps a target. The call keeps the answer with the best score. With a target
    /// it goes on until an answer reaches that, and without one for as long as <see cref="KeepGoing"/> says.
    /// </summary>
    public ScoreGoal? Objective { get; init; }

    /// <summary>A guess at what a good run costs, for a policy that has no history yet.</summary>
    public Cost? Expected { get; init; }

    /// <summary>Where runs are remembered, so that later calls of the <see cref="Family"/> learn from them.</summary>
    public IHistory? History { get; init; }

    /// <summary>Which calls learn from each other.</summary>
    public string Family { get; init; } = "default";

    /// <summary>Names the problem being solved. If null, each call is taken to solve a new one.</summary>
    public string? Instance { get; init; }

    /// <summary>Told as each attempt starts or resumes, by one job at a time.</summary>
    public IProgress<RestartProgress>? Progress { get; init; }

    /// <summary>For a search of a tree: shows how far the longest run has come.</summary>
    public TreeGauge? Gauge { get; init; }

    /// <summary>Given each run once, as it ends, by one job at a time. A suspended run ends with the call.</summary>
    public Action<CallIdentity, Run>? OnRun { get; init; }

    /// <summary>Given the policy's reasons for its cutoffs, a line at a time.</summary>
    public Action<string>? Explain { get; init; }

    /// <summary>The clock for timeouts and for a function's cutoffs.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Where several processes share a call: the number in that call of this process's n-th attempt.</summary>
    internal Func<long, long>? Numbering { get; init; }

    /// <summary>The seed of the first attempt that repeats no known seed. That is then the first job's.</summary>
    internal int? FirstSeed { get; init; }

    /// <summary>The seeds that attempts may get; all if null.</summary>
    internal SeedRange? SeedRange { get; init; }

    /// <summary>A known seed that runs first and alone. If it succeeds, the call is over.</summary>
    internal Step? Pin { get; init; }

    /// <summary>Whether an attempt's ending counts only once all earlier attempts have ended.</summary>
    internal bool InOrder { get; init; }

    /// <summary>Where more jobs may join a call of one.</summary>
    internal SpareJobs? SpareJobs { get; init; }

    /// <summary>Whether one thread does all the call's work.</summary>
    internal bool IsLone => Jobs == 1 && SpareJobs is null;

    internal static RestartOptions Default { get; } = new();

    /// <summary>None if attempts are the call's only limit, and a tenth of them if time is one too.</summary>
    internal long? SpareAttempts => !KeepGoing || MaxAttempts is not { } attempts ? null
        : Timeout >= TimeSpan.Zero || MaxCost is not null ? attempts / 10
        : 0;

    internal int HorizonFor(ISearch search) => search.Features.Count == 0 || !search.RunsAreIndependent ? 0
        : Horizon ?? (Features.Count > 0 ? Watching.SummaryLayout.DefaultHorizon : 0);

    internal void Validate()
    {
        ArgumentNullException.ThrowIfNull(Features);
        ArgumentOutOfRangeException.ThrowIfNegative(Horizon ?? 0, nameof(Horizon));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            Horizon ?? 0, Watching.SummaryLayout.MaxHorizon, nameof(Horizon));
        ArgumentNullException.ThrowIfNull(Policy);
        ArgumentNullException.ThrowIfNull(Clock);
        ArgumentException.ThrowIfNullOrEmpty(Family);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Jobs);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Jobs, MaxJobs);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxAttempts ?? 1, nameof(MaxAttempts));
        if (Timeout < TimeSpan.Zero && Timeout != System.Threading.Timeout.InfiniteTimeSpan)
        {
            throw new ArgumentOutOfRangeException(nameof(Timeout), Timeout, "A timeout cannot be negative.");
        }
    }
}
