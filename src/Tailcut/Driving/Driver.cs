using System.Runtime.ExceptionServices;

namespace Tailcut;

/// <summary>Joins a search and a policy for one call: each job asks for a step, runs it, and reports.</summary>
internal sealed class Driver<T> : IDisposable
{
    // A timer cannot wait longer, and no search is left alone for seven weeks on the strength of a timeout.
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(49);

    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly List<Exception> _faults = [];
    private readonly ISearch<T> _search;
    private readonly RestartOptions _options;
    private readonly Ledger<T> _ledger;
    private readonly long _start;

    private Driver(ISearch<T> search, RestartOptions options)
    {
        _search = search;
        _options = options;
        _start = options.Clock.GetTimestamp();
        _ledger = new Ledger<T>(search, options);
    }

    /// <summary>Checks the arguments and the policy at once; whatever goes wrong later faults the task.</summary>
    public static Task<RestartResult<T>> Start(ISearch<T> search, RestartOptions? options, bool mayBlock, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(search);
        options ??= RestartOptions.Default;
        options.Validate();
        return new Driver<T>(search, options).RunAsync(mayBlock && options.Jobs == 1, cancellation);
    }

    public void Dispose() => _stop.Dispose();

    private async Task<RestartResult<T>> RunAsync(bool onThisThread, CancellationToken cancellation)
    {
        using (this)
        using (cancellation.Register(() => Stop(StopCause.Interrupt)))
        await using (StartTimeout())
        {
            Task jobs = onThisThread ? WorkAsync(0) : Task.WhenAll(Enumerable.Range(0, _options.Jobs).Select(OnOwnThread));
            await jobs.ConfigureAwait(false);
        }

        Guard(_ledger.Close);
        if (_faults.Count > 0)
        {
            _ledger.DiscardAnswer();
            ExceptionDispatchInfo.Throw(_faults.Count == 1 ? _faults[0] : new AggregateException(_faults));
        }

        RestartResult<T> result = _ledger.Result(_options.Clock.GetElapsedTime(_start));
        return result.IsSolved || _ledger.Cause != StopCause.Interrupt ? result : throw new OperationCanceledException(cancellation);
    }

    // Not on the pool: runs that block would starve the timers that cut them.
    private Task OnOwnThread(int job) => Task.Factory
        .StartNew(() => WorkAsync(job), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .Unwrap();

    private async Task WorkAsync(int job)
    {
        var lanes = new Lane<T>?[Math.Max(1, _search.Solvers.Count)];
        CancellationToken stop = _stop.Token;
        Lane<T>? lane = null;
        try
        {
            for (lane = Advance(job, lanes, null, default); lane is not null;)
            {
                lane.Runner ??= _search.CreateRunner(lane.Solver);
                Ending<T> ending = await lane.Runner.RunAsync(lane.Trial, stop).ConfigureAwait(false);
                lane = Advance(job, lanes, lane, ending);
            }
        }
        catch (Exception exception)
        {
            exception.Data["Tailcut.Seed"] = lane?.Trial.Seed;
            Fault(exception);
        }

        // When attempts run out, the ones under way may still win.
        if (_ledger.Cause != StopCause.None)
        {
            Guard(_stop.Cancel);
        }

        foreach (Lane<T>? used in lanes)
        {
            Guard(() => used?.Runner?.Dispose());
        }
    }

    /// <summary>Books a job's last run and takes its next step, under one lock. Null ends the job.</summary>
    private Lane<T>? Advance(int job, Lane<T>?[] lanes, Lane<T>? ended, in Ending<T> ending)
    {
        lock (_gate)
        {
            if (ended is not null)
            {
                _ledger.End(job, ended, ending);
            }

            return _ledger.Begin(job, lanes);
        }
    }

    private ITimer? StartTimeout()
    {
        if (_options.Timeout is not { } timeout || timeout > LongestTimer)
        {
            return null;
        }

        if (timeout == TimeSpan.Zero)
        {
            Stop(StopCause.Timeout);
        }

        return _options.Clock.CreateTimer(_ => Stop(StopCause.Timeout), null, timeout, Timeout.InfiniteTimeSpan);
    }

    private void Stop(StopCause cause)
    {
        lock (_gate)
        {
            _ledger.Stop(cause);
        }

        Guard(_stop.Cancel);
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
        {
            Fault(exception);
        }
    }

    private void Fault(Exception exception)
    {
        lock (_gate)
        {
            _faults.Add(exception);
            _ledger.Stop(StopCause.Error);
        }
    }
}
