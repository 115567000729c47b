using Tailcut.Processes.Shuffling;

namespace Tailcut.Processes.Smt;

/// <summary>A check as a search. Each seed is a copy, but for the one that stands for the untouched session.</summary>
/// <param name="query">The check.</param>
/// <param name="unit">Wall time or CPU time.</param>
/// <param name="changeOf">Chooses the change for a seed's copy.</param>
internal sealed class QuerySearch(Query query, CostUnit unit, Func<int, Change> changeOf) : ISearch<QueryAttempt>
{
    // Whatever the history says, the untouched session keeps the rest of the client's time limit.
    private const double MostPausedShare = 0.4;

    private const double LongestTimer = 1e6;

    private int _failures;

    public CostUnit Unit => unit;

    public bool CanResume => true;

    public double Overhead => query.LoadSeconds;

    /// <summary>The session's own attempt, if it takes part. It is never ended, and its end is the search's.</summary>
    public QueryAttempt? Untouched { get; init; }

    /// <summary>So many copies may fail before the search is given up.</summary>
    public int MostFailures { get; init; } = int.MaxValue;

    /// <summary>A verifier's slow queries are often steady, whatever has rescued its others.</summary>
    bool ISearch.AllowsHeadStart => Untouched is null;

    /// <summary>For how much longer the untouched session may stay paused.</summary>
    private double PauseLeft => Untouched is { IsPaused: true } own
        ? (MostPausedShare * query.TimeLimit) - own.PausedSeconds
        : double.PositiveInfinity;

    public IRunner<QueryAttempt> CreateRunner(int solver) => new Runner(this);

    public void Discard(QueryAttempt answer) => End(answer);

    private static void End(QueryAttempt? attempt)
    {
        if (attempt is { Change: not Change.Untouched })
        {
            attempt.Solver.Dispose();
        }
    }

    private QueryAttempt Start(int seed) =>
        seed == ShuffledFile.UnchangedSeed && Untouched is { } own ? own : query.StartCopy(changeOf(seed), seed);

    private bool IsLastFailure(QueryAttempt attempt) =>
        attempt == Untouched || Interlocked.Increment(ref _failures) >= MostFailures;

    private sealed class Runner(QuerySearch search) : IRunner<QueryAttempt>
    {
        private QueryAttempt? _held;

        public ValueTask<Ending<QueryAttempt>> RunAsync(Trial trial, CancellationToken stop)
        {
            if (!trial.IsResumed)
            {
                Dispose();
                _held = search.Start(trial.Seed);
            }

            QueryAttempt attempt = _held!;
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
            if (attempt != search.Untouched && search.PauseLeft is < LongestTimer and var left)
            {
                limit.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, left)));
            }

            attempt.Run(trial.Cutoff, limit.Token);
            bool isStopped = limit.IsCancellationRequested;
            Ending<QueryAttempt> ending = attempt.Ending(trial.Cutoff, isStopped);
            if (ending.Outcome == Outcome.Solved)
            {
                _held = null;
            }
            else if (ending.Outcome == Outcome.Failed || (!trial.MayResume && attempt != search.Untouched))
            {
                Dispose();
            }
            else if (!isStopped)
            {
                attempt.Pause();
            }

            bool isLast = isStopped || (ending.Outcome == Outcome.Failed && search.IsLastFailure(attempt));
            return new(ending with { IsHopeless = isLast });
        }

        public void Dispose()
        {
            End(_held);
            _held = null;
        }
    }
}
