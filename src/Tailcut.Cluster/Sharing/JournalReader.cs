using System.Buffers;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Tailcut.Cluster;

/// <summary>Follows a <see cref="Journal"/> that another machine may be writing.</summary>
internal sealed class JournalReader(string path)
{
    private const int BlockSize = 1 << 16;

    private string[] _features = [];
    private long _offset;

    /// <summary>
    /// The whole lines that have come since the last time. Opening the file anew makes NFS look again.
    /// </summary>
    public IEnumerable<JournalEntry> ReadOn()
    {
        using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite);
        for (long end = RandomAccess.GetLength(file); _offset < end && ReadLines(file) is { Length: > 0 } lines;)
        {
            foreach (string line in lines)
            {
                if (Parse(line) is { } entry)
                {
                    yield return entry;
                }
            }
        }
    }

    private string[] ReadLines(SafeFileHandle file)
    {
        for (int size = BlockSize; ; size *= 2)
        {
            using IMemoryOwner<byte> block = MemoryPool<byte>.Shared.Rent(size);
            Span<byte> bytes = block.Memory.Span[..RandomAccess.Read(file, block.Memory.Span[..size], _offset)];

            // Pages can reach an NFS server out of order, and a gap reads as zeros until it is filled.
            bytes = bytes.IndexOf((byte)0) is >= 0 and var gap ? bytes[..gap] : bytes;
            int whole = bytes.LastIndexOf((byte)'\n') + 1;
            if (whole > 0 || bytes.Length < size)
            {
                _offset += whole;
                return Encoding.UTF8.GetString(bytes[..whole]).Split('\n', StringSplitOptions.RemoveEmptyEntries);
            }
        }
    }

    private JournalEntry? Parse(string line)
    {
        try
        {
            string[] cells = Cells.Split(line);
            _features = cells[0] == "features" ? cells[1..] : _features;
            return cells switch
            {
                ["run", ..] => new Ended(ParseRun(cells.AsSpan(1))),
                ["open", ..] => new Open(ParseRun(cells.AsSpan(1))),
                ["sum", var runs, var cost, var last] =>
                    new Summed(Cells.Number<long>(runs), Cells.Number<double>(cost), Cells.Number<long>(last)),
                ["result", var name, var loss, ..] =>
                    new Result(name, ParseRun(cells.AsSpan(3)), Cells.NumberOrNull(loss)),
                ["state", var key, var text] => new State(key, text),
                ["call", var family, var instance, var id, var unit] =>
                    new Caller(new(family, instance, id, new(unit))),
                ["said", var text] => new Message(text),
                ["done" or "stopped"] => new Closed(cells[0] == "done"),
                ["features", ..] => null,
                _ => throw new FormatException(),
            };
        }
        catch (FormatException)
        {
            return new Message($"warning: {path} has a damaged line, which was passed over.");
        }
    }

    private Run ParseRun(ReadOnlySpan<string> cells)
    {
        if (cells is not [var attempt, var seed, var limit, var cost, var ending, var solver, var reason, .. var values]
            || !Enum.TryParse(ending, out Outcome outcome) || values.Length > _features.Length)
        {
            throw new FormatException();
        }

        string[] costs = cost.Split(' ');
        return new Run(Cells.Number<double>(costs[0]), outcome)
        {
            Usage = costs is [_, not "" and var cpu, var memory, ..]
                ? new RunUsage(Cells.Number<double>(cpu), Cells.Number<long>(memory))
                : null,
            Scored = costs is [_, _, _, var text, var isMaximized, .. var trace] && Score.Parse(text) is { } score
                ? new RunScore(score, isMaximized == bool.TrueString)
                {
                    Trace = [.. trace.Select(Cells.Number<double>).Chunk(2)
                        .Select(at => new ScorePoint(at[0], at[^1]))],
                }
                : null,
            Attempt = Cells.Number<long>(attempt),
            Seed = Cells.Number<int>(seed),
            Limit = Cells.Number<double>(limit),
            Solver = Cells.TextOrNull(solver),
            Reason = Cells.TextOrNull(reason),
            Features = values.IsEmpty ? null : new RunFeatures(
                _features,
                Array.ConvertAll([.. values], value => value == "" ? float.NaN : Cells.Number<float>(value))),
        };
    }
}
