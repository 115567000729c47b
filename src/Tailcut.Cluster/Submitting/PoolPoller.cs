using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>
/// Decides how often to read the journals, which is cheap, and how often to ask the controller, which all users share.
/// </summary>
internal sealed class PoolPoller(WorkerPool pool, JournalMerger merger, int workers)
{
    private const double LongestWait = 30;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly double _shortestWait = Math.Min(LongestWait, 1 + (workers / 500.0));
    private double _lastSurvey = double.NegativeInfinity;
    private double _wait;
    private int _closedJournals;

    private double Now => _clock.Elapsed.TotalSeconds;

    /// <summary>Does what is due. False when no worker will do any more.</summary>
    public bool Poll(CancellationToken stop)
    {
        merger.Merge(stop);
        stop.ThrowIfCancellationRequested();
        if (merger.DoneWorkers == workers)
        {
            return false;
        }

        // A worker that has left is the one sign in the folder that Slurm has news.
        if (Now - _lastSurvey >= (merger.ClosedJournals > _closedJournals ? 2 * _shortestWait : _wait))
        {
            _closedJournals = merger.ClosedJournals;
            pool.Survey(stop);
            _wait = pool.Submit(stop) ? _shortestWait : Math.Clamp(1.5 * _wait, _shortestWait, LongestWait);
            _lastSurvey = Now;
        }

        return pool.IsAtWork;
    }

    /// <summary>
    /// The pause after a round that took this long: a hundredth of the call's age, and never most of the time.
    /// </summary>
    public TimeSpan Rest(TimeSpan round) =>
        TimeSpan.FromSeconds(Math.Max(Math.Clamp(Now / 100, 0.1, 2), Math.Min(2 * round.TotalSeconds, 2)));
}
