using System.Text;

namespace Tailcut.Records;

/// <summary>A run, and when it ended, in microseconds since 1970.</summary>
internal readonly record struct TimedRun(CallIdentity Call, Run Run, long Time);

/// <summary>
/// A side file for runs that cannot go into the database at once, because they come too fast or another process
/// holds it. Adding one is a single write. The file is locked while its process lives; after a kill, the next process
/// to open the history moves its runs in.
/// </summary>
internal sealed class Spool : IDisposable
{
    // The extension is the format's version, so that no release takes in a file that it cannot read.
    private const string Extension = ".runs1";

    private readonly FileStream _file;
    private readonly MemoryStream _record = new();
    private readonly BinaryWriter _writer;
    private CallIdentity? _lastCall;

    public Spool(string databasePath)
    {
        Schema.CreatePrivateFolder(FolderOf(databasePath));
        _file = Schema.CreatePrivateFile(
            Path.Combine(FolderOf(databasePath), $"{Random.Shared.NextInt64():x16}{Extension}"), FileShare.None);
        _writer = new BinaryWriter(_record, Encoding.UTF8);
    }

    /// <summary>Whether the file holds runs that the database lacks.</summary>
    public bool HasRuns => _lastCall is not null;

    /// <summary>Gives the runs of each file whose process has gone, and deletes the file once they are stored.</summary>
    public static void Recover(string databasePath, Action<List<TimedRun>> store)
    {
        var folder = new DirectoryInfo(FolderOf(databasePath));
        foreach (FileInfo orphan in folder.Exists ? folder.GetFiles("*" + Extension) : [])
        {
            using FileStream? file = TryTake(orphan);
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
        foreach (string text in call != _lastCall
            ? [call.Family, call.Instance, call.Id, call.Unit.Name]
            : (ReadOnlySpan<string>)[])
        {
            _writer.Write(text);
        }

        _writer.Write(run.Cost);
        _writer.Write((byte)run.Outcome);
        _writer.Write(run.Limit);
        _writer.Write(run.Seed);
        _writer.Write(run.Attempt);
        _writer.Write(run.Solver ?? "");
        _writer.Write(run.Reason ?? "");
        _file.Write(_record.GetBuffer(), 0, (int)_record.Length);
        _lastCall = call;
    }

    public void Clear()
    {
        _file.SetLength(0);
        _lastCall = null;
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
        try
        {
            while (reader.ReadInt64() is > 0 and var time)
            {
                call = reader.ReadBoolean()
                    ? new(reader.ReadString(), reader.ReadString(), reader.ReadString(), new(reader.ReadString()))
                    : call;
                var run = new Run(reader.ReadDouble(), (Outcome)reader.ReadByte())
                {
                    Limit = reader.ReadDouble(),
                    Seed = reader.ReadInt32(),
                    Attempt = reader.ReadInt64(),
                    Solver = Optional(),
                    Reason = Optional(),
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
}
