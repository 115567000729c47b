using System.Runtime.ExceptionServices;

namespace Tailcut;

/// <summary>Joins a search and a policy for one call: each job asks for a step, runs it, and reports.</summary>
internal sealed class Driver<T> : IDisposable
{
    // A timer cannot wait longer, and no search is left alone for seven weeks on the strength of a timeout.
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(49);

    private readonly object _gate = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly List<Exception> _faults = [];
    private readonly ISearch<T> _search;
    private readonly RestartOptions _options;
    private readonly Ledger<T> _ledger;
    private readonly long _start;
    private int _resting;
    private bool _hasFirstJobBegun;

    private Driver(ISearch<T> search, RestartOptions options)
    {
        _search = search;
        _options = options;
        _start = options.Clock.GetTimestamp();
        _ledger = new Ledger<T>(search, options);
    }

    /// <summary>Checks the arguments and the policy at once; whatever goes wrong later faults the task.</summary>
    public static Task<RestartResult<T>> Start(
        ISearch<T> search, RestartOptions? options, bool mayBlock, CancellationToken cancellation)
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
            _options.SpareJobs?.Open(WorkAsync);
            Task jobs = onThisThread
                ? WorkAsync(0)
                : Task.WhenAll(Enumerable.Range(0, _options.Jobs).Select(OnOwnThread));
            await jobs.ConfigureAwait(false);
            _options.SpareJobs?.Close();
        }

        Guard(_ledger.Close);
        if (_faults.Count > 0)
        {
            _ledger.Best.Discard();
            ExceptionDispatchInfo.Throw(_faults.Count == 1 ? _faults[0] : new AggregateException(_faults));
        }

        RestartResult<T> result = _ledger.Result(_options.Clock.GetElapsedTime(_start));
        return result.IsCancelled ? throw new OperationCanceledException(cancellation) : result;
    }

    // Not on the pool: runs that block would starve the timers that cut them.
    private Task OnOwnThread(int job) => Task.Factory
        .StartNew(() => WorkAsync(job), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .Unwrap();

    private async Task WorkAsync(int number)
    {
        var job = new Job(number, new Lane<T>?[Math.Max(1, _search.Solvers.Count)]);
        try
        {
            Advance(job, default);
            while (RunUntilPending(job) is { } pending)
            {
                Advance(job, await pending.ConfigureAwait(false));
            }
        }
        catch (Exception exception)
        {
            exception.Data["Tailcut.Seed"] = job.Current?.Trial.Seed;
            Fault(exception);
        }

        // When attempts run out, the ones under way may still win.
        if (_ledger.Cause != StopCause.None)
        {
            Guard(_stop.Cancel);
        }

        foreach (Lane<T>? used in job.Lanes)
        {
            Guard(() => used?.Runner?.Dispose());
        }
    }

    /// <summary>
    /// The job's loop, kept out of the state machine for speed. Gives a run to await, or null at the job's end.
    /// </summary>
    private Task<Ending<T>>? RunUntilPending(Job job)
    {
        CancellationToken stop = _stop.Token;
        while (job.Current is { } lane)
        {
            lane.Runner ??= _search.CreateRunner(lane.Solver);
            ValueTask<Ending<T>> run = lane.Runner.RunAsync(lane.Trial, stop);
            if (!run.IsCompletedSuccessfully)
            {
                return run.AsTask();
            }

            Advance(job, run.Result);
        }

        return null;
    }

    /// <summary>Books the job's last run, if it had one, and takes its next step. A lone job needs no lock.</summary>
    private void Advance(Job job, in Ending<T> ending)
    {
        if (_options.IsLone)
        {
            EndAndBegin(job, ending);
            return;
        }

        lock (_gate)
        {
            // A policy gives its long run to the first job, so that job must take the first seed.
            while (job.Number > 0 && _options.FirstSeed is not null && !_hasFirstJobBegun)
            {
                Monitor.Wait(_gate);
            }

            if (job.Number == 0 && !_hasFirstJobBegun)
            {
                _hasFirstJobBegun = true;
                Monitor.PulseAll(_gate);
            }

            EndAndBegin(job, ending);
        }
    }

    private void EndAndBegin(Job job, in Ending<T> ending)
    {
        if (job.Current is { } ended)
        {
            _ledger.End(job.Number, ended, ending);
            WakeResting();
        }

        while ((job.Current = _ledger.Begin(job.Number, job.Lanes, out bool isResting)) is null && isResting)
        {
            _resting++;
            Monitor.Wait(_gate);
            _resting--;
        }
    }

    /// <summary>Only with several jobs can one rest, and then the caller holds the lock.</summary>
    private void WakeResting()
    {
        if (_resting > 0)
        {
            Monitor.PulseAll(_gate);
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
        _ledger.Stop(cause);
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
            WakeResting();
        }
    }

    /// <summary>A job's own lanes, one for each solver, and the lane of its step under way.</summary>
    private sealed record Job(int Number, Lane<T>?[] Lanes)
    {
        public Lane<T>? Current { get; set; }
    }
}
