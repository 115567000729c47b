namespace Tailcut.Processes;

/// <summary>Turns one attempt's output, on both streams, into reports to its watcher. Any thread may use it.</summary>
internal sealed class OutputWatch(WatchRule rule, IRunWatcher watcher)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Spool, LineSplitter> _streams = [];
    private readonly double[] _values = new double[rule.Features.Length];
    private double _cutoff = watcher.Cutoff;
    private IRunWatcher? _watcher = watcher;
    private bool _isCut;

    /// <summary>The cost at which the watcher wants it cut, as things stand.</summary>
    public double Cutoff => Volatile.Read(ref _cutoff);

    public bool IsListening => !_isCut && _watcher is { IsWatching: true };

    /// <summary>Reports to this watcher from now on. Each step of a resumed attempt has its own, or none.</summary>
    public void Follow(IRunWatcher? next)
    {
        lock (_gate)
        {
            (_watcher, _isCut, _cutoff) = (next, false, next?.Cutoff ?? double.PositiveInfinity);
        }
    }

    /// <summary>Reads a block that came at this cost, and is bound for that spool.</summary>
    public void Hear(Spool stream, ReadOnlySpan<byte> block, double cost)
    {
        lock (_gate)
        {
            if (!_streams.TryGetValue(stream, out LineSplitter? lines))
            {
                _streams[stream] = lines = new LineSplitter();
            }

            while (IsListening && lines.Next(ref block) is { } line)
            {
                if (line.Length > 0 && rule.TryRead(line, _values))
                {
                    _isCut = cost >= _cutoff || _watcher!.ShouldCut(cost, _values);
                    Volatile.Write(ref _cutoff, _isCut ? 0 : _watcher!.Cutoff);
                }
            }
        }
    }
}
