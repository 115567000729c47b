namespace Tailcut;

/// <summary>What the driver asks of a runner.</summary>
/// <param name="Seed">From 1 to <see cref="Seeds.Max"/>.</param>
/// <param name="Cutoff">
/// The run's whole cost at which to stop; may be infinite. Where cost is counted it is a whole number, at least 1,
/// and a run that needs exactly this much is solved.
/// </param>
public readonly record struct Trial(int Seed, double Cutoff)
{
    /// <summary>The attempt's place in the call, from 1.</summary>
    public long Attempt { get; init; }

    /// <summary>Whether to go on with this runner's last run, which was cut off, rather than start again.</summary>
    public bool IsResumed { get; init; }

    /// <summary>Who wants to see the run's progress, if anyone.</summary>
    public IRunWatcher? Watcher { get; init; }

    /// <summary>How many more threads the run may use, where the search <see cref="ISearch.CanSplit"/>.</summary>
    public int Helpers { get; init; }

    /// <summary>Takes estimates of the run's tree: now and then, and before it returns. Null if nobody asks.</summary>
    public TreeGauge? Gauge { get; init; }

    /// <summary>The lower of the trial's cutoff and its watcher's. Read it again after each report.</summary>
    public double PresentCutoff => Watcher is null ? Cutoff : Math.Min(Cutoff, Watcher.Cutoff);

    /// <summary>Whether its seed is the call's pin.</summary>
    internal bool IsPinned { get; init; }

    /// <summary>Whether a later trial may go on with this run, which must therefore be kept at its cutoff.</summary>
    internal bool MayResume { get; init; }
}
