using System.Runtime.InteropServices;
using System.Text;

namespace Tailcut.Records;

/// <summary>A run, and when it ended, in microseconds since 1970.</summary>
internal readonly record struct TimedRun(CallIdentity Call, Run Run, long Time);

/// <summary>
/// A side file for runs that cannot go into the database at once, because they come too fast or another process
/// holds it. Adding one is a single write. The file is locked while its process lives; after a kill, the next process
/// to open the history moves its runs in.
/// </summary>
internal sealed class SideFile : IDisposable
{
    // The extension is the format's version, so that no release takes in a file that it cannot read.
    private const string Extension = ".runs2";

    // Version 1 differs only in that it has no scores.
    private const string FirstExtension = ".runs1";

    // Set in the byte of a run's outcome when its features follow it, and when its score does.
    private const int Watched = 0x80, Scored = 0x40;

    private readonly FileStream _file;
    private readonly MemoryStream _record = new();
    private readonly BinaryWriter _writer;
    private CallIdentity? _lastCall;
    private IReadOnlyList<string>? _lastNames;

    public SideFile(string databasePath)
    {
        _file = PrivateFiles.Create(
            Path.Combine(FolderOf(databasePath), $"{Random.Shared.NextInt64():x16}{Extension}"), FileShare.None);
        _writer = new BinaryWriter(_record, Encoding.UTF8);
    }

    /// <summary>Whether the file holds runs that the database lacks.</summary>
    public bool HasRuns => _lastCall is not null;

    /// <summary>
    /// Gives the runs of each file whose process has gone, and deletes the file once they are stored.
    /// </summary>
    public static void Recover(string databasePath, Action<List<TimedRun>> store)
    {
        var folder = new DirectoryInfo(FolderOf(databasePath));
        foreach (FileInfo orphan in folder.Exists ? folder.GetFiles() : [])
        {
            using FileStream? file = orphan.Extension is Extension or FirstExtension ? TryTake(orphan) : null;
            if (file is not null)
            {
                store(Read(file));
                orphan.Delete();
            }
        }
    }

    public void Add(in TimedRun timed)
    {
        (CallIdentity call, Run run, long time) = timed;
        _record.SetLength(0);
        _writer.Write(time);
        _writer.Write(call != _lastCall);
        if (call != _lastCall)
        {
            _writer.Write(call.Family);
            _writer.Write(call.Instance);
            _writer.Write(call.Id);
            _writer.Write(call.Unit.Name);
        }

        _writer.Write(run.Cost);
        int parts = (run.Features is null ? 0 : Watched) | (run.Scored is null ? 0 : Scored);
        _writer.Write((byte)((int)run.Outcome | parts));
        _writer.Write(run.Limit);
        _writer.Write(run.Seed);
        _writer.Write(run.Attempt);
        _writer.Write(run.Solver ?? "");
        _writer.Write(run.Reason ?? "");
        Write(run.Features);
        Write(run.Scored);
        _file.Write(_record.GetBuffer(), 0, (int)_record.Length);
        (_lastCall, _lastNames) = (call, run.Features?.Names ?? _lastNames);
    }

    public void Clear()
    {
        _file.SetLength(0);
        (_lastCall, _lastNames) = (null, null);
    }

    public void Dispose()
    {
        _writer.Dispose();
        _file.Dispose();
        if (!HasRuns)
        {
            File.Delete(_file.Name);
        }
    }

    private static string FolderOf(string databasePath) => databasePath + "-pending";

    private static FileStream? TryTake(FileInfo file)
    {
        try
        {
            // An empty file may be so new that its process has yet to lock it.
            return file.Length == 0 && DateTime.UtcNow - file.LastWriteTimeUtc < TimeSpan.FromHours(1)
                ? null
                : new FileStream(file.FullName, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static List<TimedRun> Read(FileStream file)
    {
        List<TimedRun> runs = [];
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        string? Optional() => reader.ReadString() is { Length: > 0 } text ? text : null;
        CallIdentity? call = null;
        string[] names = [];
        try
        {
            while (reader.ReadInt64() is > 0 and var time)
            {
                call = reader.ReadBoolean()
                    ? new(reader.ReadString(), reader.ReadString(), reader.ReadString(), new(reader.ReadString()))
                    : call;
                (double cost, byte outcome) = (reader.ReadDouble(), reader.ReadByte());
                var run = new Run(cost, (Outcome)(outcome & ~(Watched | Scored)))
                {
                    Limit = reader.ReadDouble(),
                    Seed = reader.ReadInt32(),
                    Attempt = reader.ReadInt64(),
                    Solver = Optional(),
                    Reason = Optional(),
                    Features = outcome >= Watched ? ReadFeatures(reader, ref names) : null,
                    Scored = (outcome & Scored) != 0 ? ReadScore(reader) : null,
                };
                runs.Add(new TimedRun(call ?? throw new FormatException(), run, time));
            }
        }
        catch (Exception exception) when (exception is EndOfStreamException or FormatException)
        {
            // The end, or a last record that a full disk or a power cut left incomplete.
        }

        return runs;
    }

    private static RunFeatures ReadFeatures(BinaryReader reader, ref string[] names)
    {
        List<string> listed = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            listed.Add(reader.ReadString());
        }

        names = listed.Count > 0 ? [.. listed] : names;
        int count = reader.ReadInt32();
        float[] values = (uint)count <= names.Length ? new float[count] : throw new FormatException();
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return new RunFeatures(names, values);
    }

    private static RunScore ReadScore(BinaryReader reader)
    {
        var scored = new RunScore(new Score(reader.ReadDouble(), reader.ReadDouble()), reader.ReadBoolean());
        List<ScorePoint> trace = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            trace.Add(new ScorePoint(reader.ReadDouble(), reader.ReadDouble()));
        }

        return scored with { Trace = trace };
    }

    private void Write(RunScore? scored)
    {
        if (scored is not null)
        {
            _writer.Write(scored.Score.Value);
            _writer.Write(scored.Score.Rest);
            _writer.Write(scored.IsMaximized);
            _writer.Write(scored.Trace.Count);
            foreach (ScorePoint point in scored.Trace)
            {
                _writer.Write(point.Cost);
                _writer.Write(point.Score);
            }
        }
    }

    // The names stand only where they differ from the last watched run's.
    private void Write(RunFeatures? features)
    {
        if (features is not null)
        {
            IReadOnlyList<string> names = ReferenceEquals(features.Names, _lastNames) ? [] : features.Names;
            _writer.Write(names.Count);
            foreach (string name in names)
            {
                _writer.Write(name);
            }

            _writer.Write(features.Values.Length);
            _writer.Write(MemoryMarshal.AsBytes(features.Values));
        }
    }
}
