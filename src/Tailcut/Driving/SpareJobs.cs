namespace Tailcut;

/// <summary>Lets other threads become jobs of a call that began with one.</summary>
/// <param name="most">How many jobs there can be, the call's own included.</param>
internal sealed class SpareJobs(int most)
{
    private readonly object _gate = new();
    private Func<int, Task>? _work;
    private bool _isClosed;
    private int _joined;
    private int _present;

    public int Most => most;

    /// <summary>Works in the call, on this thread, until it has nothing more for a job to do.</summary>
    public void Join()
    {
        int job;
        lock (_gate)
        {
            while (_work is null && !_isClosed)
            {
                Monitor.Wait(_gate);
            }

            if (_isClosed)
            {
                return;
            }

            (job, _present) = (++_joined, _present + 1);
        }

        try
        {
            _work!(job).GetAwaiter().GetResult();
        }
        finally
        {
            Change(() => _present--);
        }
    }

    /// <summary>The driver is ready. The work takes a job's number, from 1.</summary>
    public void Open(Func<int, Task> work) => Change(() => _work = work);

    /// <summary>Lets no more jobs in, and waits for those that have joined.</summary>
    public void Close()
    {
        Change(() => _isClosed = true);
        lock (_gate)
        {
            while (_present > 0)
            {
                Monitor.Wait(_gate);
            }
        }
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }
}
