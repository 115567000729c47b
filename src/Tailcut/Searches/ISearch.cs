namespace Tailcut;

/// <summary>What a policy may know about a search.</summary>
public interface ISearch
{
    /// <summary>What its costs and cutoffs count.</summary>
    CostUnit Unit { get; }

    /// <summary>Whether a runner can go on with a run that was cut off. See <see cref="Trial.IsResumed"/>.</summary>
    bool CanResume => false;

    /// <summary>
    /// Whether a run searches a tree, which it can share among <see cref="Trial.Helpers"/> and estimate for a
    /// <see cref="Trial.Gauge"/>.
    /// </summary>
    bool CanSplit => false;

    /// <summary>
    /// False when a run keeps what earlier ones learned. Such runs are not samples, so no history records them.
    /// </summary>
    bool RunsAreIndependent => true;

    /// <summary>What starting a run costs beyond the cost that the run reports, in <see cref="Unit"/>.</summary>
    double Overhead => 0;

    /// <summary>The names of its solvers, by <see cref="Step.Solver"/>; empty for one without a name.</summary>
    IReadOnlyList<string> Solvers => [];

    /// <summary>The names of the numbers that its runs show to an <see cref="IRunWatcher"/>, in order.</summary>
    IReadOnlyList<string> Features => [];

    /// <summary>
    /// Whether runs improve as they go: one that is cut off or suspended has its latest score, and one that is ended
    /// there gives the answer that goes with it.
    /// </summary>
    internal bool IsAnytime => false;

    /// <summary>
    /// Whether its runs are a user's program, so that <see cref="Policy.Auto"/> must keep its cuts from using up the
    /// call's limits. A counted function cannot have that, since its calls must keep their results.
    /// </summary>
    internal bool NeedsSafeguards => !Unit.IsWhole && !CanSplit;

    /// <summary>
    /// Whether it reports the glue of every clause that it learns, as <see cref="Policy.Glue"/> needs. A search from
    /// outside this library declares that by counting its cost and naming a feature <c>glue</c>.
    /// </summary>
    internal bool ReportsGlue => Unit.IsWhole && Features.Contains("glue");

    /// <summary>
    /// Whether a history of rescues may let restarts go ahead of the first attempt. False where a family mixes steady
    /// instances with others, and the steady ones must not pay for that.
    /// </summary>
    internal bool AllowsHeadStart => true;

    /// <summary>The policy that <see cref="Policy.Auto"/> hands the call to; null if it should learn cutoffs.</summary>
    internal Policy? DefaultPolicy => ReportsGlue ? Policy.Glue : null;

    /// <summary>
    /// If its runs come with recorded features, what a run had cost when they were taken (0 where each run says so
    /// itself). Null if its runs report as they go.
    /// </summary>
    internal double? FeaturesRecordedAt => null;
}

/// <summary>Anything that can be restarted: given a seed and a cutoff, it gives back a run.</summary>
/// <typeparam name="T">Its answer.</typeparam>
public interface ISearch<T> : ISearch
{
    /// <summary>
    /// Makes the state for one run at a time. The driver keeps one runner for each job and solver, and one for each
    /// suspended run. It may call this from several threads at once.
    /// </summary>
    IRunner<T> CreateRunner(int solver);

    /// <summary>Whether a later answer replaces the one held. By default the first one stays.</summary>
    bool IsBetter(T answer, T held) => false;

    /// <summary>Releases an answer that the call will not return.</summary>
    void Discard(T answer)
    {
    }

    /// <summary>Sees each answer that becomes the call's best.</summary>
    internal void NoteBest(T answer, in Run run)
    {
    }
}

/// <summary>Makes a search's runs, one after another.</summary>
/// <typeparam name="T">The search's answer.</typeparam>
public interface IRunner<T> : IDisposable
{
    /// <summary>
    /// Runs until an answer, a failure, the trial's cutoff or <paramref name="stop"/>; the last two both end as cut
    /// off. It may block, since each job has its own thread. An exception ends the whole call.
    /// </summary>
    ValueTask<Ending<T>> RunAsync(Trial trial, CancellationToken stop);
}
