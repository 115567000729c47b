using System.Buffers;
using System.Globalization;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// Writes a run log. Each run goes to the stream in one write as it ends, so a killed process loses none. Give
/// <see cref="Write"/> to <see cref="RestartOptions.OnRun"/>; several threads may call it.
/// </summary>
public sealed class RunLogWriter : IDisposable
{
    /// <summary>The format's version, which ends each row.</summary>
    public const int Version = 1;

    internal const string Header = "instance,solver,seed,limit,cost,unit,status,reason,call,attempt,version";

    // A spreadsheet takes text that starts with one of these for a formula, unless an apostrophe comes first.
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r'");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly Lock _gate = new();
    private readonly StringBuilder _row = new();
    private readonly Stream _stream;
    private readonly bool _ownsStream;
    private byte[] _bytes = new byte[512];

    /// <summary>Starts a log on a stream, which is left open.</summary>
    public RunLogWriter(Stream stream)
        : this(stream ?? throw new ArgumentNullException(nameof(stream)), ownsStream: false, Header + "\n")
    {
    }

    private RunLogWriter(Stream stream, bool ownsStream, string opening)
    {
        _stream = stream;
        _ownsStream = ownsStream;
        _row.Append(opening);
        Emit();
    }

    /// <summary>Opens a log to add runs to it, or starts one.</summary>
    /// <exception cref="InputException">The file cannot be written, or holds something else; it is left as it
    /// was.</exception>
    public static RunLogWriter Append(string path)
    {
        Stream? file = null;
        try
        {
            file = AppendingFile.Open(path);
            return new RunLogWriter(
                file, ownsStream: true, file.CanSeek && file.Length > 0 ? Continuation(path) : Header + "\n");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InputException)
        {
            file?.Dispose();
            throw exception as InputException
                ?? new InputException(path, $"cannot write the run log: {exception.Message}");
        }
    }

    /// <summary>Writes one run.</summary>
    /// <exception cref="IOException">The disk is full, or the stream is broken.</exception>
    public void Write(CallIdentity call, Run run)
    {
        ArgumentNullException.ThrowIfNull(call);
        CultureInfo plain = CultureInfo.InvariantCulture;
        lock (_gate)
        {
            Text(call.Instance);
            Text(run.Solver);
            _ = run.Seed == 0 ? _row.Append(',') : _row.Append(plain, $"{run.Seed},");
            _ = double.IsFinite(run.Limit) ? _row.Append(plain, $"{run.Limit},") : _row.Append(',');
            _row.Append(plain, $"{run.Cost},");
            Text(call.Unit.Name);
            Text(StatusOf(run.Outcome));
            Text(run.Reason);
            Text(call.Id);
            _ = run.Attempt == 0 ? _row.Append(',') : _row.Append(plain, $"{run.Attempt},");
            _row.Append(plain, $"{Version}\n");
            Emit();
        }
    }

    /// <summary>Closes the file, if this opened it.</summary>
    public void Dispose()
    {
        if (_ownsStream)
        {
            _stream.Dispose();
        }
    }

    internal static string StatusOf(Outcome outcome) => outcome switch
    {
        Outcome.Solved => "solved",
        Outcome.CutOff => "cutoff",
        _ => "failed",
    };

    /// <summary>Takes off the apostrophe that kept a cell from being a formula.</summary>
    internal static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> text) =>
        text is ['\'', var first, ..] && FormulaStarts.Contains(first) ? text[1..] : text;

    /// <summary>What must come before the next row of a file that already has content.</summary>
    private static string Continuation(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        Span<byte> head = stackalloc byte[Header.Length + 4];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        if (Encoding.UTF8.GetString(head).TrimStart('\uFEFF').Split('\r', '\n')[0] != Header)
        {
            throw new InputException(
                path, "this file is not a run log that runs can be added to, so it was left alone. Name another file.");
        }

        file.Seek(-1, SeekOrigin.End);
        return file.ReadByte() == '\n' ? "" : "\n";
    }

    private void Text(string? text)
    {
        text ??= "";
        if (text.Length > 0 && FormulaStarts.Contains(text[0]))
        {
            text = "'" + text;
        }

        _ = text.AsSpan().ContainsAny(NeedQuotes)
            ? _row.Append('"').Append(text.Replace("\"", "\"\"", StringComparison.Ordinal)).Append("\",")
            : _row.Append(text).Append(',');
    }

    private void Emit()
    {
        string row = _row.ToString();
        _row.Clear();
        if (_bytes.Length < Encoding.UTF8.GetMaxByteCount(row.Length))
        {
            _bytes = new byte[Encoding.UTF8.GetMaxByteCount(row.Length)];
        }

        try
        {
            _stream.Write(_bytes, 0, Encoding.UTF8.GetBytes(row, _bytes));
            _stream.Flush();
        }
        catch (ArgumentOutOfRangeException exception)
        {
            // This is how a FileStream reports the system's limit on a file's size.
            throw new IOException("The run log has reached the largest size allowed for a file.", exception);
        }
    }
}
