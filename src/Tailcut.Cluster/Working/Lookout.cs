namespace Tailcut.Cluster;

/// <summary>Looks in the shared folder now and then for a reason to stop what the worker is doing.</summary>
internal sealed class Lookout : IDisposable
{
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stop;
    private readonly Func<bool> _shouldStop;
    private readonly Timer _timer;
    private bool _isDisposed;

    /// <param name="worker">Its own stop counts too.</param>
    /// <param name="shouldStop">Asked at once, and then from another thread.</param>
    public Lookout(Worker worker, Func<bool> shouldStop)
    {
        (_stop, _shouldStop) = (CancellationTokenSource.CreateLinkedTokenSource(worker.Stop), shouldStop);
        Look();
        _timer = new Timer(_ => Look(), null, worker.LookPeriod, worker.LookPeriod);
    }

    public CancellationToken Token => _stop.Token;

    /// <summary>Whether it was stopped for its own reason, and not with the worker.</summary>
    public bool HasSeenReason { get; private set; }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _timer.Dispose();
            _stop.Dispose();
        }
    }

    private void Look()
    {
        lock (_gate)
        {
            try
            {
                if (!_isDisposed && _shouldStop())
                {
                    HasSeenReason = true;
                    _stop.Cancel();
                }
            }
            catch (IOException)
            {
                // The file server may be back by the next look.
            }
        }
    }
}
