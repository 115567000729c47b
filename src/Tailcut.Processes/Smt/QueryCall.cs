using System.Collections.Concurrent;
using System.Diagnostics;
using Tailcut.Processes.Shuffling;

namespace Tailcut.Processes.Smt;

/// <summary>
/// Answers one check. A pinned copy goes first, then the untouched session. Copies join in if that runs long, and
/// again, on a small budget, if it answers <c>unknown</c>.
/// </summary>
internal sealed class QueryCall(Query query, SessionOptions options, CancellationToken stop)
{
    // A check that is over before a copy could have paid for its start needs neither a policy nor the history.
    private const double LeastHeadStart = 0.25, HeadStartInLoads = 3;

    // A pin that is this much slower than it was has probably stopped working.
    private const double PinMargin = 10, LeastPinCutoff = 2;

    // A false lemma fails at once every time, so the budget alone would allow hundreds of copies.
    private const double FailuresPerSecond = 4;

    private readonly ConcurrentDictionary<int, Change> _changes = [];
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly string _id = $"{Random.Shared.NextInt64():x16}";
    private ChangePortfolio? _portfolio;
    private long _attempts;

    private double Elapsed => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    private double TimeLeft => query.TimeLimit - Elapsed;

    /// <summary>Gives the attempt whose reply the client gets.</summary>
    /// <param name="session">The session's solver. It is disposed if a copy wins while it is still at work.</param>
    /// <param name="mayCopy">Whether copies can safely be made.</param>
    public QueryAttempt Answer(SolverProcess session, bool mayCopy)
    {
        if (mayCopy && options.Pins?.Find(query.Name) is { } pin && TryPin(pin) is { } pinned)
        {
            return pinned;
        }

        mayCopy &= options.Pins is not { IsLocked: true };
        var untouched = new QueryAttempt(query, session, Change.Untouched);
        double headStart = Math.Max(LeastHeadStart, HeadStartInLoads * query.LoadSeconds);
        untouched.Run(mayCopy ? headStart : double.PositiveInfinity, stop);
        stop.ThrowIfCancellationRequested();
        if (untouched.IsOver)
        {
            Log(untouched);
        }
        else if (Race(untouched) is { Change: not Change.Untouched } winner)
        {
            session.Dispose();
            return winner;
        }

        untouched.Run(double.PositiveInfinity, stop);
        stop.ThrowIfCancellationRequested();
        bool isUnknown = untouched is { Verdict: Verdict.Unknown, Solver.Exit: null };
        return (mayCopy && isUnknown ? Retry(untouched) : null) ?? untouched;
    }

    private static TimeSpan? AsTimeout(double seconds) =>
        seconds < int.MaxValue ? TimeSpan.FromSeconds(Math.Max(0, seconds)) : null;

    private QueryAttempt? TryPin(WinningCopy pin)
    {
        _changes[pin.Seed] = pin.Change;
        double patience = options.Pins!.IsLocked ? int.MaxValue : Math.Max(LeastPinCutoff, PinMargin * pin.Cost);
        RestartOptions once = options.Restarts with
        {
            Policy = Policy.Fixed(TimeSpan.FromSeconds(patience)),
            Timeout = AsTimeout(TimeLeft / 2),
            FirstSeed = pin.Seed,
            MaxAttempts = 1,
            Jobs = 1,
            History = null,
        };
        QueryAttempt? winner = Drive(new QuerySearch(query, options.Unit, _ => pin.Change), once).Best;
        if (winner is null)
        {
            options.Report?.Invoke($"The pin of check {query.Number} ({query.Name}) no longer works."
                + (options.Pins.IsLocked ? " To pin it again, run without --locked." : ""));
        }

        return winner;
    }

    private QueryAttempt? Race(QueryAttempt untouched) => Rescue(
        new QuerySearch(query, options.Unit, NextChange) { Untouched = untouched },
        options.Restarts with { FirstSeed = ShuffledFile.UnchangedSeed, Timeout = AsTimeout(TimeLeft) },
        "ran long");

    private QueryAttempt? Retry(QueryAttempt untouched)
    {
        double budget = Math.Min(options.UnknownBudget, TimeLeft);
        if (budget <= 0 || _attempts >= options.Restarts.MaxAttempts)
        {
            return null;
        }

        // Queries that gave up by themselves are a family of their own.
        RestartOptions retries = options.Restarts with
        {
            Family = $"{options.Restarts.Family}-unknown",
            Expected = TimeSpan.FromSeconds(Math.Max(LeastHeadStart, untouched.Cost)),
            MaxAttempts = options.Restarts.MaxAttempts - _attempts,
        };
        retries = options.Unit == CostUnit.Seconds ? retries with { Timeout = AsTimeout(budget) }
            : retries with { Timeout = AsTimeout(TimeLeft), MaxCost = TimeSpan.FromSeconds(budget) };
        int failures = (int)Math.Ceiling(FailuresPerSecond * options.UnknownBudget);
        var search = new QuerySearch(query, options.Unit, NextChange) { MostFailures = failures };
        return Rescue(search, retries, "gave unknown");
    }

    private Change NextChange(int seed) => _changes[seed] = _portfolio!.Next();

    private QueryAttempt? Rescue(QuerySearch search, RestartOptions restarts, string trouble)
    {
        _portfolio ??= new ChangePortfolio(options.Restarts, options.Unit);
        RestartResult<QueryAttempt> result = Drive(search, restarts);
        if (result.Best is { Change: not Change.Untouched } copy)
        {
            int seed = result.Seed!.Value;
            _portfolio.Learn(copy.Change);
            options.Pins?.Put(query.Name, new WinningCopy(copy.Change, seed, copy.Cost));
            options.Report?.Invoke($"Check {query.Number} ({query.Name}) {trouble}, and a copy rescued it: "
                + $"{(copy.Verdict == Verdict.Sat ? "sat" : "unsat")} by {ChangePortfolio.NameOf(copy.Change)} with "
                + $"seed {seed}, after {Words.Count(_attempts, "attempt")} and {Words.Time(Elapsed)}.");
        }

        return result.Best;
    }

    /// <summary>Runs one part of the call. Its attempts are numbered on from those of the parts before it.</summary>
    private RestartResult<QueryAttempt> Drive(QuerySearch search, RestartOptions restarts)
    {
        long before = _attempts;
        restarts = restarts with
        {
            Instance = query.Name,
            Numbering = attempt => before + attempt,
            OnRun = (_, run) => Log(run),
        };
        RestartResult<QueryAttempt> result = Restart.Run(search, restarts, stop);
        _attempts += result.Attempts;
        return result;
    }

    private void Log(QueryAttempt untouched) => Log(
        new Run(untouched.Cost, untouched.IsSolved ? Outcome.Solved : Outcome.Failed)
        {
            Seed = ShuffledFile.UnchangedSeed,
            Attempt = ++_attempts,
            Reason = untouched.IsSolved ? "solved" : untouched.Failure,
        });

    private void Log(Run run) => options.Restarts.OnRun?.Invoke(
        new CallIdentity(options.Restarts.Family, query.Name, _id, options.Unit),
        run with { Solver = ChangePortfolio.NameOf(_changes.GetValueOrDefault(run.Seed)) });
}
