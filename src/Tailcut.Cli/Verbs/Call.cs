using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Tailcut.Records;

namespace Tailcut.Cli;

/// <summary>
/// What the verbs that restart a search share: <see cref="SharedOptions.OfCall"/>, the log and the history, the live
/// status, signals, and the result for programs. Make it first, since the timeout counts from then.
/// </summary>
internal sealed class Call : IDisposable
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TimeSpan _before = DateTime.UtcNow - Joining.Current?.Manifest.Began ?? TimeSpan.Zero;
    private readonly ParseResult _arguments;
    private readonly Recorder? _recorder;
    private readonly JsonFile? _json;
    private long _attempts;
    private double _cost;
    private int? _winningSeed;

    /// <param name="arguments">The verb's.</param>
    /// <param name="inputs">The words that may name its input files.</param>
    public Call(ParseResult arguments, IEnumerable<string> inputs)
    {
        _arguments = arguments;
        MasterSeed =
            Joining.Current?.Manifest.MasterSeed ?? arguments.GetValue(SharedOptions.Seed) ?? Seeds.NewMaster();
        GivenPolicy = arguments.GetValue(SharedOptions.Policy) is { } text ? SharedOptions.ReadPolicy(text) : null;
        IsOnCluster = ClusterOptions.IsAsked(arguments);
        if (Worker.Current is null)
        {
            string? log = arguments.GetValue(SharedOptions.Log);
            if (log == "-")
            {
                throw new InputException("--log: Standard output takes the result. Name a file.");
            }

            Outputs.RefuseClashes(arguments, inputs.Append(arguments.GetValue(SharedOptions.Policy)));
            _json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));
            _recorder = new Recorder(arguments, log);
        }
    }

    /// <summary>Null when <c>--policy</c> was left out.</summary>
    public Policy? GivenPolicy { get; }

    public long MasterSeed { get; }

    public bool IsOnCluster { get; }

    /// <summary>Those of one process: on a cluster, each worker is one job.</summary>
    public int Jobs => IsOnCluster ? 1 : _arguments.GetValue(SharedOptions.Jobs) ?? 1;

    /// <summary>Whether the JSON result takes standard output, so that the verb must print nothing there.</summary>
    public bool JsonTakesOutput => _json?.IsStandardOutput == true;

    public TimeSpan Elapsed => _before + Stopwatch.GetElapsedTime(_start);

    /// <summary>What is left of <c>--timeout</c>, if it was given.</summary>
    public TimeSpan? TimeLeft => SharedOptions.TimeoutOf(_arguments) - Elapsed is { } left
        ? TimeSpan.FromTicks(Math.Max(0, left.Ticks))
        : null;

    /// <summary>
    /// The driver's options as the flags set them. The verb may change them before <see cref="Execute"/>.
    /// </summary>
    public RestartOptions Options() => new()
    {
        Policy = GivenPolicy ?? Policy.Auto,
        Seed = MasterSeed,
        Jobs = Jobs,
        Timeout = TimeLeft,
        MaxAttempts = _arguments.GetValue(SharedOptions.MaxAttempts),
        Expected = _arguments.GetValue(SharedOptions.Expect),
        Explain = _arguments.GetValue(SharedOptions.Explain) ? Messages.Line : null,
    };

    /// <summary>The same, with the history and the log.</summary>
    /// <param name="lineage">The family and the instance.</param>
    /// <param name="instanceName">What the log calls the instance; its hash if null.</param>
    public RestartOptions Options(Func<Lineage> lineage, string? instanceName = null) =>
        (_recorder?.Record(Options(), lineage, instanceName) ?? Options()) with { Timeout = TimeLeft };

    /// <summary>Runs the driver under a live status. A signal with no answer throws, and Program reports it.</summary>
    /// <param name="search">What to restart.</param>
    /// <param name="options">From <see cref="Options()"/>.</param>
    /// <param name="detail">More words for the status, asked for from another thread.</param>
    public RestartResult<T> Execute<T>(ISearch<T> search, RestartOptions options, Func<string?>? detail = null)
    {
        Interrupts.Listen();
        var status = new CallStatus(this, detail);
        using var line = new StatusLine(status.Describe);
        return Count(Restart.Run(search, options with { Progress = status }, Interrupts.Token));
    }

    /// <summary>Adds a result to what <see cref="WriteJson"/> reports, and gives it back.</summary>
    public RestartResult<T> Count<T>(RestartResult<T> result)
    {
        _attempts += result.Attempts;
        _cost += result.Cost;
        _winningSeed = result.Seed;
        return result;
    }

    /// <summary>Writes <c>--json</c>, if it was given, for everything executed so far.</summary>
    /// <param name="status">solved, unsatisfiable, timeout or failed.</param>
    /// <param name="unit">What the cost counts, if that is known.</param>
    /// <param name="more">Writes the verb's own fields.</param>
    public void WriteJson(string status, CostUnit? unit, Action<Utf8JsonWriter> more) => _json?.Write(json =>
    {
        json.WriteString("status", status);
        json.WriteNumberOrNull("seed", _winningSeed);
        json.WriteNumber("master_seed", MasterSeed);
        json.WriteNumber("attempts", _attempts);
        json.WriteNumber("cost", _cost);
        json.WriteString("unit", unit?.Name);
        json.WriteNumber("seconds", Elapsed.TotalSeconds);
        more(json);
    });

    public static string StatusOf(RestartStatus status) => status switch
    {
        RestartStatus.Solved => "solved",
        RestartStatus.TimedOut => "timeout",
        _ => "failed",
    };

    public void Dispose()
    {
        _recorder?.Dispose();
        _json?.Dispose();
    }
}
