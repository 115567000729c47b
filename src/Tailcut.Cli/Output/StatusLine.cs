namespace Tailcut.Cli;

/// <summary>Progress until disposed: redrawn in place on a terminal, and a plain line now and then elsewhere.</summary>
internal sealed class StatusLine : IDisposable
{
    private static readonly TimeSpan LivePeriod = TimeSpan.FromMilliseconds(125);
    private static readonly TimeSpan FirstPlainWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestPlainWait = TimeSpan.FromMinutes(5);

    private readonly Lock _gate = new();
    private readonly Func<string> _describe;
    private readonly Timer? _timer;
    private TimeSpan _wait = Messages.IsLive ? LivePeriod : FirstPlainWait;
    private bool _isOver;

    /// <param name="describe">Gives the line; called on another thread.</param>
    public StatusLine(Func<string> describe)
    {
        _describe = describe;
        if (!Messages.IsQuiet && Messages.HasStatus)
        {
            _timer = new Timer(_ => Show());
            _timer.Change(_wait, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isOver = true;
            _timer?.Dispose();
            Messages.ClearStatus();
        }
    }

    private void Show()
    {
        lock (_gate)
        {
            if (_isOver)
            {
                return;
            }

            if (Messages.IsLive)
            {
                Messages.ShowStatus(_describe());
            }
            else
            {
                Messages.Note(_describe());
                _wait = 2 * _wait < LongestPlainWait ? 2 * _wait : LongestPlainWait;
            }

            _timer!.Change(_wait, Timeout.InfiniteTimeSpan);
        }
    }
}
