using System.Text;

namespace Tailcut.Cluster;

/// <summary>
/// A file that one process only adds to. Each line is one write, so a kill loses none; a timer sends them on to the
/// file server, so that other machines see them and a dead node loses a second's worth at most.
/// </summary>
internal sealed class Journal : IDisposable
{
    private static readonly TimeSpan SyncPeriod = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly FileStream _file;
    private readonly Timer _timer;
    private IReadOnlyList<string> _features = [];
    private volatile bool _isSynced = true;

    public Journal(string path)
    {
        _file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        _timer = new Timer(_ => SyncQuietly(), null, SyncPeriod, SyncPeriod);
    }

    public void Write(JournalEntry entry)
    {
        lock (_gate)
        {
            _file.Write(Encoding.UTF8.GetBytes(entry switch
            {
                Open(var run) => Line(["open"], run),
                Ended(var run) => Line(["run"], run),
                Summed(var runs, var cost, var last) => Cells.Join("sum", runs, cost, last),
                Result(var name, var run, var loss) => Line(["result", name, loss], run),
                State(var key, var text) => Cells.Join("state", key, text),
                Caller(var call) => Cells.Join("call", call.Family, call.Instance, call.Id, call.Unit),
                Message(var text) => Cells.Join("said", text),
                Closed(var isDone) => Cells.Join(isDone ? "done" : "stopped"),
                _ => throw new ArgumentOutOfRangeException(nameof(entry)),
            }));
            _isSynced = false;
        }
    }

    /// <summary>Returns when other machines can read all that was written.</summary>
    public void Sync()
    {
        _isSynced = true;
        RandomAccess.FlushToDisk(_file.SafeFileHandle);
    }

    public void Dispose()
    {
        _timer.Dispose();
        _file.Dispose();
    }

    private static object?[] Measures(in Run run) => run is { Usage: null, Scored: null } ? [run.Cost] :
    [
        run.Cost, run.Usage?.Cpu, run.Usage?.Memory, run.Scored?.Score, run.Scored?.IsMaximized,
        .. run.Scored?.Trace.SelectMany(point => (object[])[point.Cost, point.Score]) ?? [],
    ];

    private string Line(object?[] opening, in Run run)
    {
        string names = "";
        if (run.Features is { } named && !ReferenceEquals(named.Names, _features))
        {
            names = _features.SequenceEqual(named.Names) ? "" : Cells.Join(["features", .. named.Names]);
            _features = named.Names;
        }

        RunFeatures? features = run.Features;
        IEnumerable<object?> values = Enumerable.Range(0, features?.Names.Count ?? 0)
            .Select(place => float.IsNaN(features![place]) ? null : (object)features[place]);
        // The cost's cell also holds what only some runs have.
        string cost = Cells.Join(Measures(run)).TrimEnd('\n').Replace('\t', ' ');
        return names + Cells.Join(
            [.. opening, run.Attempt, run.Seed, run.Limit, cost, run.Outcome, run.Solver, run.Reason, .. values]);
    }

    private void SyncQuietly()
    {
        try
        {
            if (!_isSynced)
            {
                Sync();
            }
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // The next write meets the same fault, on a thread that can report it.
        }
    }
}
