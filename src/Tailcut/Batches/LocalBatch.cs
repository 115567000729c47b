using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Tailcut;

/// <summary>
/// Runs a batch on this machine. Each job takes the next input and drives its call alone. Once no input is left to
/// start, the job joins a call that is taking long, and races there.
/// </summary>
internal sealed class LocalBatch<T, TResult>(IBatch<T, TResult> batch, int jobs, CancellationTokenSource stop)
    where TResult : class
{
    // A call is a straggler when it has taken this many seconds, and so many times the mean of those that are over.
    private const double LeastStraggling = 0.1, StragglingInMeans = 2;

    private readonly object _gate = new();
    private readonly int[] _order = batch.Order();
    private readonly List<OpenCall> _joinable = [];
    private (int Count, double Seconds) _ended;
    private int _started;
    private Exception? _fault;

    /// <summary>Returns when all inputs are delivered, or the batch is stopped, as any fault does.</summary>
    public void Run()
    {
        Thread[] others = [.. Enumerable.Range(1, jobs - 1).Select(_ => new Thread(Work))];
        Array.ForEach(others, thread => thread.Start());
        Work();
        Array.ForEach(others, thread => thread.Join());
        if (_fault is not null)
        {
            ExceptionDispatchInfo.Throw(_fault);
        }
    }

    private void Work()
    {
        try
        {
            while (!stop.IsCancellationRequested && Interlocked.Increment(ref _started) is var next
                && next <= _order.Length)
            {
                Drive(_order[next - 1]);
            }

            while (AwaitStraggler() is { } straggler)
            {
                straggler.Jobs.Join();
                Withdraw(straggler);
            }
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref _fault, exception, null);
            stop.Cancel();
            Withdraw(null);
        }
    }

    private void Drive(int input)
    {
        using IBatchCall<T, TResult> call = batch.Open(input);
        var open = new OpenCall(call, new SpareJobs(jobs), Stopwatch.GetTimestamp());
        lock (_gate)
        {
            _joinable.Add(open);
            Monitor.PulseAll(_gate);
        }

        RestartResult<T> result;
        try
        {
            RestartOptions options = call.Options with { Jobs = 1, SpareJobs = jobs > 1 ? open.Jobs : null };
            result = LocalExecutor.Drive(call.Workload.Search, options, stop.Token);
        }
        finally
        {
            open.Jobs.Close();
            Withdraw(open, hasEnded: true);
        }

        call.Deliver(result.With(call.Workload.ResultOf(result.Best)));
    }

    private void Withdraw(OpenCall? call, bool hasEnded = false)
    {
        lock (_gate)
        {
            _joinable.Remove(call!);
            _ended = hasEnded ? (_ended.Count + 1, _ended.Seconds + call!.Seconds) : _ended;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>The straggler with the fewest jobs, and of those the oldest. Null when the batch is over.</summary>
    private OpenCall? AwaitStraggler()
    {
        lock (_gate)
        {
            while (!stop.IsCancellationRequested && _ended.Count < _order.Length)
            {
                double due = Math.Max(LeastStraggling, StragglingInMeans * _ended.Seconds / Math.Max(1, _ended.Count));
                if (_joinable.Where(call => call.Seconds >= due).MinBy(call => call.Helpers) is not { } straggler)
                {
                    double wait = _joinable is [var oldest, ..] ? Math.Clamp(due - oldest.Seconds, 0.001, 60) : 60;
                    Monitor.Wait(_gate, TimeSpan.FromSeconds(wait));
                }
                else if (straggler.Helpers++ > 0 || straggler.Call.MayRace())
                {
                    return straggler;
                }
                else
                {
                    _joinable.Remove(straggler);
                }
            }

            return null;
        }
    }

    private sealed class OpenCall(IBatchCall<T, TResult> call, SpareJobs jobs, long start)
    {
        public IBatchCall<T, TResult> Call => call;

        public SpareJobs Jobs => jobs;

        public double Seconds => Stopwatch.GetElapsedTime(start).TotalSeconds;

        public int Helpers { get; set; }
    }
}
