using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Tailcut.Processes.Smt;

internal enum Verdict
{
    /// <summary>An error, or whatever a solver says as it ends.</summary>
    None,
    Sat,
    Unsat,
    Unknown,
}

/// <summary>
/// Finds where a solver's replies end. Most commands have no reply, so a mark is sent after them: two commands that
/// echo a text. Whatever comes between the two texts, such as <c>success</c>, also follows the second.
/// </summary>
internal sealed partial class ReplyReader
{
    private readonly Lock _gate = new();
    private readonly ArrayBufferWriter<byte> _partLine = new();
    private readonly ArrayBufferWriter<byte> _lines = new();
    private int? _linesBetween;
    private int _linesToSkip;
    private volatile bool _isMarkDue;
    private bool _isPlain;

    public static ReadOnlySpan<byte> Mark => "(echo \"tailcut~mark~a\")(echo \"tailcut~mark~b\")\n"u8;

    /// <summary>Whether the solver has still to reach the last mark.</summary>
    public bool IsMarkDue
    {
        get => _isMarkDue;
        set => _isMarkDue = value;
    }

    public static Verdict VerdictIn(ReadOnlySpan<byte> reply)
    {
        foreach (Range range in reply.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = reply[range].TrimEnd((byte)'\r');
            Verdict verdict = line.SequenceEqual("sat"u8) ? Verdict.Sat
                : line.SequenceEqual("unsat"u8) ? Verdict.Unsat
                : line.SequenceEqual("unknown"u8) ? Verdict.Unknown
                : Verdict.None;
            if (verdict != Verdict.None)
            {
                return verdict;
            }
        }

        return Verdict.None;
    }

    /// <summary>The first line of each error, without its position.</summary>
    public static List<string> ErrorsIn(ReadOnlySpan<byte> reply)
    {
        List<string> errors = [];
        foreach (Range line in reply.Split((byte)'\n'))
        {
            if (reply[line].StartsWith("(error"u8) || reply[line].StartsWith("unsupported"u8))
            {
                errors.Add(Position().Replace(Encoding.UTF8.GetString(reply[line]), ""));
            }
        }

        return errors;
    }

    /// <summary>Takes output as it comes, on any thread.</summary>
    public void Add(ReadOnlySpan<byte> block)
    {
        lock (_gate)
        {
            for (int length; !_isPlain && (length = block.IndexOf((byte)'\n') + 1) > 0; block = block[length..])
            {
                _partLine.Write(block[..length]);
                AddLine(_partLine.WrittenSpan);
                _partLine.ResetWrittenCount();
            }

            (_isPlain ? _lines : _partLine).Write(block);
        }
    }

    /// <summary>Gives the lines that have come since the last call, without the marks.</summary>
    public byte[] Take()
    {
        lock (_gate)
        {
            byte[] lines = _lines.WrittenSpan.ToArray();
            _lines.ResetWrittenCount();
            return lines;
        }
    }

    /// <summary>No more marks will come, so nothing need wait for the end of its line.</summary>
    public void EndMarks()
    {
        lock (_gate)
        {
            _isPlain = true;
            _lines.Write(_partLine.WrittenSpan);
            _partLine.Clear();
        }
    }

    [GeneratedRegex(@"line \d+ column \d+|:\d+\.\d+")]
    private static partial Regex Position();

    private void AddLine(ReadOnlySpan<byte> line)
    {
        if (_linesToSkip > 0)
        {
            _isMarkDue = --_linesToSkip > 0;
        }
        else if (_linesBetween is { } between)
        {
            bool isSecond = line.IndexOf("tailcut~mark~b"u8) >= 0;
            (_linesBetween, _linesToSkip) = isSecond ? (default(int?), between) : (between + 1, 0);
            _isMarkDue = !isSecond || between > 0;
        }
        else if (_isMarkDue && line.IndexOf("tailcut~mark~a"u8) is >= 0 and var mark)
        {
            _lines.Write(line[..mark].EndsWith((byte)'"') ? line[..(mark - 1)] : line[..mark]);
            _linesBetween = 0;
        }
        else
        {
            _lines.Write(line);
        }
    }
}
