using System.Buffers;
using System.Globalization;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// Writes a run log. Each run goes to the stream in one write as it ends, so a killed process loses none. Give
/// <see cref="Write"/> to <see cref="RestartOptions.OnRun"/>; several threads may call it. The
/// first run settles whether there are columns for scores, and for which features.
/// </summary>
public sealed class RunLogWriter : IDisposable
{
    /// <summary>The format's version, which ends each row.</summary>
    internal const int Version = 1;

    internal const string Header = "instance,solver,seed,limit,cost,unit,status,reason,call,attempt,version";

    // A spreadsheet takes text that starts with one of these for a formula, unless an apostrophe comes first.
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r'");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly Lock _gate = new();
    private readonly StringBuilder _row = new();
    private readonly Stream _stream;
    private readonly string? _path;
    private readonly Action<string>? _warn;
    private OptionalColumns? _optional;
    private byte[] _bytes = new byte[512];

    /// <summary>Starts a log on a stream, which is left open.</summary>
    public RunLogWriter(Stream stream)
        : this(stream ?? throw new ArgumentNullException(nameof(stream)), path: null, warn: null)
    {
    }

    private RunLogWriter(Stream stream, string? path, Action<string>? warn) =>
        (_stream, _path, _warn) = (stream, path, warn);

    /// <summary>The features to make columns for, where the first run does not have them all.</summary>
    internal IReadOnlyList<string>? FeatureNames { get; init; }

    /// <summary>
    /// Gives a new log its columns for scores even if the first run has none, as one that is cut off may not. Set it
    /// before that run is written.
    /// </summary>
    public bool HasScores { get; set; }

    /// <summary>Whether the runs are a command's, even if the first one never started a process.</summary>
    internal bool IsCommand { get; set; }

    /// <summary>Opens a log to add runs to it, or starts one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Told once if the file has no columns for a run's features, and once if it has none for its
    /// score. They are then left out.</param>
    /// <exception cref="InputException">The file cannot be written, or holds something else; it is left as it
    /// was.</exception>
    public static RunLogWriter Append(string path, Action<string>? warn = null)
    {
        Stream? file = null;
        try
        {
            file = AppendingFile.Open(path);
            var log = new RunLogWriter(file, path, warn);
            log.ContinueFile();
            return log;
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
            OptionalColumns columns = _optional ?? Begin(run);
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
            _row.Append(plain, $"{Version}");
            WriteOptional(columns, run);
            _row.Append('\n');
            Emit();
        }
    }

    /// <summary>Closes the file, if this opened it. A file with no runs stays empty, so any run can be added.</summary>
    public void Dispose()
    {
        if (_path is not null)
        {
            _stream.Dispose();
        }
    }

    /// <summary>Writes the header now, for a log that may get no run.</summary>
    internal void Begin()
    {
        Begin(default(Run));
        Emit();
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

    /// <summary>If the file has content, takes its columns and ends its last row.</summary>
    private void ContinueFile()
    {
        if (_path is null || !_stream.CanSeek || _stream.Length == 0)
        {
            return;
        }

        using var file = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        file.Seek(-1, SeekOrigin.End);
        bool isRowEnded = file.ReadByte() == '\n';
        file.Position = 0;
        using var text = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: false);
        _optional = OptionalColumns.OfHeader(text, _path) ?? throw new InputException(
            _path, "this file is not a run log that runs can be added to, so it was left alone. Name another file.");
        _row.Append(isRowEnded ? "" : "\n");
    }

    /// <summary>
    /// The header waits for the first run, whose features it names. Another process may have come first.
    /// </summary>
    private OptionalColumns Begin(in Run first)
    {
        ContinueFile();
        if (_optional is null)
        {
            _optional = OptionalColumns.For(first, FeatureNames, IsCommand, HasScores);
            foreach (string heading in Header.Split(',').Concat(_optional.Headings))
            {
                Text(heading);
            }

            _row[^1] = '\n';
        }

        return _optional;
    }

    private void WriteOptional(OptionalColumns columns, in Run run)
    {
        (bool hadDropped, bool hadDroppedScore) = (columns.HasDropped, columns.HasDroppedScore);
        columns.Append(_row, run);
        if (columns.HasDroppedScore && !hadDroppedScore)
        {
            _warn?.Invoke($"{_path} has no columns for the scores of these runs. To keep them, name a new log.");
        }

        if (columns.HasDropped && !hadDropped)
        {
            _warn?.Invoke($"{_path} has no columns for some features of these runs. To keep them, name a new log.");
        }
    }

    private void Text(string? text)
    {
        text ??= "";
        if (text.Length > 0 && FormulaStarts.Contains(text[0]))
        {
            text = "'" + text;
        }

        // Outside quotes, readers drop the space around a cell, and many take a '#' for the start of a comment.
        _ = text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length || text is ['#', ..]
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
