using System.Buffers;
using System.Diagnostics;
using System.Globalization;

namespace Tailcut.Cli;

/// <summary>
/// How the inputs of a batch have fared: live, in a closing table, and as JSON. It keeps a few numbers of each input.
/// </summary>
internal sealed class BatchReport(RunSetup setup) : IDisposable
{
    private const int MostNamed = 3;

    private readonly Lock _gate = new();
    private readonly Row[] _rows = new Row[setup.Inputs.Files.Length];
    private readonly Dictionary<int, long> _running = [];
    private readonly Spool? _objects = setup.Call.Destination(SharedOptions.Json) is null ? null : new Spool();
    private int _done;
    private int _failed;
    private double _cost;

    /// <summary>How many inputs a cluster has finished, none of which is delivered before the last.</summary>
    public int FinishedElsewhere { get; set; }

    public bool IsSuccess => _done == _rows.Length && _failed == 0;

    private string[] Files => setup.Inputs.Files;

    public void Begin(int input)
    {
        lock (_gate)
        {
            _running[input] = Stopwatch.GetTimestamp();
        }
    }

    public void End(int input)
    {
        lock (_gate)
        {
            _running.Remove(input);
        }
    }

    /// <summary>Takes an input's result, from one thread at a time.</summary>
    public void Add(int input, RestartResult<CommandAttempt> result, InputPin? pin, bool isKept)
    {
        string status = result.IsCancelled ? "stopped"
            : !isKept ? "not kept"
            : result is { IsSolved: true, IsTargetMet: false } ? "missed target"
            : Call.StatusOf(result.Status);
        string note = result.Winner?.Attempt > 1 ? "rescued" : pin?.HasWon(result) == true ? "pinned" : "";
        long start = _objects?.Length ?? 0;
        _objects?.Append(ObjectOf(input, result, pin));
        lock (_gate)
        {
            _rows[input] = new Row(
                status, note, result.Seed ?? 0, (float)result.Elapsed.TotalSeconds, result.Attempts, start,
                (int)((_objects?.Length ?? 0) - start));
            (_done, _failed, _cost) = (_done + 1, _failed + (status == "solved" ? 0 : 1), _cost + result.Cost);
        }
    }

    public int[] Undelivered() => [.. Enumerable.Range(0, _rows.Length).Where(input => _rows[input].Status is null)];

    /// <summary>For the status line.</summary>
    public string Describe()
    {
        lock (_gate)
        {
            int done = Math.Max(_done, FinishedElsewhere);
            IEnumerable<string> oldest = _running.OrderBy(call => call.Value).Take(MostNamed).Select(call =>
                $"{PlainText.Safe(Files[call.Key])} {Words.Time(Stopwatch.GetElapsedTime(call.Value).TotalSeconds)}");
            return $"{Words.Number(done)} done{(_failed > 0 ? $" ({Words.Number(_failed)} failed)" : "")}, "
                + $"{Words.Number(Math.Max(0, _rows.Length - done - _running.Count))} left"
                + (_running.Count == 0 ? "" : $", {_running.Count} running: {string.Join(", ", oldest)}");
        }
    }

    /// <summary>Prints the table and the totals. A quiet call says only how many inputs failed.</summary>
    public void Conclude()
    {
        if (!Messages.IsQuiet)
        {
            Messages.Print(writer => PlainText.Table(
                writer, ["input", "status", "seed", "attempts", "time", ""], Files.Index().Select(CellsOf)));
        }

        int rescued = _rows.Count(row => row.Note == "rescued");
        string totals = $"{Words.Number(_done - _failed)} of {Words.Count(_rows.Length, "input")} succeeded in "
            + Words.Time(setup.Call.Elapsed.TotalSeconds)
            + (rescued > 0 ? $", {Words.Number(rescued)} of them rescued by a later attempt" : "");
        (IsSuccess ? Messages.Note : (Action<string>)Messages.Error)(totals);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("status", IsSuccess ? "solved" : "failed");
        json.WriteNumber("master_seed", setup.Call.MasterSeed);
        json.WriteNumber("attempts", _rows.Sum(row => row.Attempts));
        json.WriteNumber("cost", _cost);
        json.WriteString("unit", setup.Search.Unit.Name);
        json.WriteNumber("seconds", setup.Call.Elapsed.TotalSeconds);
        json.WriteStartArray("instances");
        foreach ((int input, Row row) in _rows.Index())
        {
            var bytes = new ArrayBufferWriter<byte>();
            bytes.Write("\n    "u8);
            _objects!.ForEachBlock(block => bytes.Write(block), row.Start, row.Start + row.Length);
            bytes.Write(row.Status is null ? ObjectOf(input, new(null), null) : []);
            json.WriteRawValue(bytes.WrittenSpan, skipInputValidation: true);
            if (json.BytesPending > Spool.BlockSize)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public void Dispose() => _objects?.Dispose();

    private string[] CellsOf((int Input, string File) named) => _rows[named.Input] is { Status: { } status } row
        ?
        [
            named.File, status, row.Seed == 0 ? "-" : row.Seed.ToString(CultureInfo.InvariantCulture),
            Words.Number(row.Attempts), Words.Time(row.Seconds), row.Note,
        ]
        : [named.File, "not run", "-", "0", "-", ""];

    private ReadOnlySpan<byte> ObjectOf(int input, RestartResult<CommandAttempt> result, InputPin? pin)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes, JsonFile.Layout with { Indented = false });
        json.WriteStartObject();
        json.WriteString("instance", Files[input]);
        setup.Call.WriteRace(
            json, RunReport.StatusOf(result), setup.Search.Unit, (result.Attempts, result.Cost, result.Seed),
            result.Elapsed);
        RunVerb.WriteJson(json, result, pin);
        json.WriteEndObject();
        json.Flush();
        return bytes.WrittenSpan;
    }

    /// <summary>An input's line of the table, and where its JSON is. One that was not run has no status.</summary>
    private readonly record struct Row(
        string? Status, string Note, int Seed, float Seconds, long Attempts, long Start, int Length);
}
