namespace Tailcut;

/// <summary>
/// Cancels one attempt after another at its deadline. Setting a timer costs more than a short attempt, so the timer
/// is moved only to an earlier time; when it rings too early, it sets itself again.
/// </summary>
internal sealed class Alarm : IDisposable
{
    private const long Never = long.MaxValue;
    private const double LongestWaitSeconds = 86400;

    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly double _ticksPerSecond;
    private readonly ITimer _timer;
    private readonly CancellationToken _stop;
    private readonly CancellationTokenRegistration _onStop;
    private CancellationTokenSource? _source;
    private long _deadline = Never;
    private long _ringsAt = Never;

    public Alarm(TimeProvider clock, CancellationToken stop)
    {
        _clock = clock;
        _ticksPerSecond = clock.TimestampFrequency;
        _stop = stop;
        _timer = clock.CreateTimer(_ => Ring(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _onStop = stop.Register(Ring);
    }

    /// <summary>A token that is cancelled so many seconds after a timestamp, or when the call stops.</summary>
    public CancellationToken Set(long start, double seconds)
    {
        lock (_gate)
        {
            if (_stop.IsCancellationRequested)
            {
                return _stop;
            }

            if (_source?.TryReset() != true)
            {
                _source = new CancellationTokenSource();
            }

            double ticks = seconds * _ticksPerSecond;
            _deadline = ticks < Never / 2 ? start + (long)ticks : Never;
            if (_deadline < _ringsAt)
            {
                Wind(start);
            }

            return _source.Token;
        }
    }

    public void Clear() => Volatile.Write(ref _deadline, Never);

    public void Dispose()
    {
        _onStop.Dispose();
        lock (_gate)
        {
            _deadline = Never;
            _timer.Dispose();
        }
    }

    private void Wind(long now)
    {
        _ringsAt = Volatile.Read(ref _deadline);
        if (_ringsAt != Never)
        {
            double seconds = Math.Min((_ringsAt - now) / _ticksPerSecond, LongestWaitSeconds);
            _timer.Change(TimeSpan.FromMilliseconds(Math.Ceiling(seconds * 1000)), Timeout.InfiniteTimeSpan);
        }
    }

    private void Ring()
    {
        CancellationTokenSource? due;
        lock (_gate)
        {
            long now = _clock.GetTimestamp();
            if (now < Volatile.Read(ref _deadline) && !_stop.IsCancellationRequested)
            {
                Wind(now);
                return;
            }

            // Taken away under the lock, so that the next attempt cannot be handed a token that is about to fire.
            (due, _source, _ringsAt) = (_source, null, Never);
        }

        due?.Cancel();
    }
}
