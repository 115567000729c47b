using System.Diagnostics;

namespace Tailcut.Cli;

/// <summary>
/// What the verbs that run a search share: the executor, <see cref="SharedOptions.OfCall"/>, the log and the history,
/// the live status, signals, and the result for programs.
/// </summary>
internal sealed class Call : IDisposable
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TimeSpan _earlier;
    private readonly IExecutor _executor;
    private JsonFile? _json;
    private Func<string> _describe = () => "";
    private (long Attempts, double Cost, int? Seed) _totals;

    private Call(ParseResult arguments, IExecutor executor)
    {
        (Arguments, _executor) = (arguments, executor);
        _earlier = DateTime.UtcNow - executor.Origin?.Began ?? TimeSpan.Zero;
        FixedSeed = executor.Origin?.MasterSeed ?? arguments.GetValue(SharedOptions.Seed);
        MasterSeed = FixedSeed ?? (arguments.GetValue(SharedOptions.InOrder) ? 1 : Seeds.NewMaster());
        GivenPolicy = arguments.GetValue(SharedOptions.Policy) is { } text ? SharedOptions.ReadPolicy(text) : null;
    }

    public ParseResult Arguments { get; }

    /// <summary>Null when <c>--policy</c> was left out.</summary>
    public Policy? GivenPolicy { get; }

    /// <summary>The master seed, unless it is still free to choose.</summary>
    public long? FixedSeed { get; }

    public long MasterSeed { get; }

    /// <summary>The log and the history, once <see cref="OpenOutputs"/> has opened them.</summary>
    public Recorder Recorder { get; private set; } = new();

    /// <summary>Those of one process: on a cluster, each worker is one job.</summary>
    public int Jobs => _executor is LocalExecutor ? Arguments.GetValue(SharedOptions.Jobs) ?? 1 : 1;

    /// <summary>Whether the JSON result takes standard output, so that the verb must print nothing there.</summary>
    public bool JsonTakesOutput => Arguments.GetValue(SharedOptions.Json) == "-";

    public TimeSpan Elapsed => _earlier + Stopwatch.GetElapsedTime(_start);

    /// <summary>What is left of <c>--timeout</c>, if it was given.</summary>
    public TimeSpan? TimeLeft => SharedOptions.TimeoutOf(Arguments) - Elapsed is { } left
        ? TimeSpan.FromTicks(Math.Max(0, left.Ticks))
        : null;

    /// <summary>
    /// How long reading and preparing may take. A call that is taken up again has no limit, since its workers may have
    /// found the answer in time.
    /// </summary>
    public TimeSpan? TimeToPrepare => _executor.Origin is null ? TimeLeft : null;

    /// <summary>Runs a verb as a call, and gives its exit code. The timeout counts from here.</summary>
    /// <param name="given">The command line, as the verb's action got it.</param>
    /// <param name="verb">Does the verb's work.</param>
    /// <param name="arguments">Replaces the command line, if the verb has added options to it.</param>
    public static int Run(ParseResult given, Func<Call, int> verb, ParseResult? arguments = null)
    {
        arguments ??= given;
        using IExecutor executor = ((Invocation)given.InvocationConfiguration).OpenExecutor(arguments);
        using var call = new Call(arguments, executor);
        try
        {
            int exitCode = verb(call);
            executor.Complete();
            return exitCode;
        }
        catch (CallCancelledException)
        {
            executor.Complete();
            throw;
        }
        catch (CallLeftException left)
        {
            return call.Leave(left.DetachedFolder);
        }
    }

    public static string StatusOf(RestartStatus status) => status switch
    {
        RestartStatus.Solved => "solved",
        RestartStatus.TimedOut => "timeout",
        _ => "failed",
    };

    /// <summary>Gives warnings and notes on the command line, which the user needs only once for each call.</summary>
    public void Once(Action advise)
    {
        if (_executor.Origin is null)
        {
            advise();
        }
    }

    /// <summary>The place that an option names for a result; null also in a process that delivers none.</summary>
    public string? Destination(Option<string?> option) => _executor.Delivers ? Arguments.GetValue(option) : null;

    /// <summary>Opens the JSON result, the history and the log.</summary>
    /// <param name="inputs">The words that may name the call's input files, which must not be overwritten.</param>
    /// <param name="log">The run log, in place of the shared option's; <c>-</c> is standard output.</param>
    public void OpenOutputs(IEnumerable<string?> inputs, string? log = null)
    {
        if (log is null && Arguments.GetValue(SharedOptions.Log) == "-")
        {
            throw new InputException("--log: Standard output takes the result. Name a file.");
        }

        if (_executor.Delivers)
        {
            Outputs.RefuseClashes(Arguments, inputs.Append(Arguments.GetValue(SharedOptions.Policy)));
            _json = JsonFile.Named(Arguments.GetValue(SharedOptions.Json));
            Recorder = new Recorder(Arguments, log ?? Arguments.GetValue(SharedOptions.Log));
        }
    }

    /// <summary>The driver's options as the flags set them. The verb may change them.</summary>
    public RestartOptions Options() => new()
    {
        Policy = GivenPolicy ?? Policy.Auto,
        Seed = MasterSeed,
        Jobs = Jobs,
        MaxAttempts = Arguments.GetValue(SharedOptions.MaxAttempts),
        Expected = Arguments.GetValue(SharedOptions.Expect),
        Explain = Arguments.GetValue(SharedOptions.Explain) ? Messages.Line : null,
    };

    /// <summary>The same, with the history and the log.</summary>
    /// <param name="lineage">The family and the instance.</param>
    /// <param name="instanceName">What the log calls the instance; its hash if null.</param>
    public RestartOptions Options(Func<Lineage> lineage, string? instanceName = null) =>
        Recorder.Record(Options(), lineage, instanceName);

    /// <summary>Restarts a search under a live status.</summary>
    /// <param name="workload">What to restart.</param>
    /// <param name="options">From <see cref="Options()"/>.</param>
    /// <param name="detail">More words for the status, asked for from another thread.</param>
    public RestartResult<TResult> Race<T, TResult>(
        IWorkload<T, TResult> workload, RestartOptions options, Func<string?>? detail = null)
        where TResult : class
    {
        var status = new CallStatus(this, detail);
        using StatusLine line = ShowStatus(status.Describe, status.CountAttempts);
        options = options with { Timeout = TimeLeft, Progress = status };
        RestartResult<TResult> result = _executor.Race(workload, options);
        _totals = (result.Attempts, result.Cost, result.Seed);
        return result;
    }

    /// <summary>Makes a batch's calls under a live status, and gives why the batch stopped.</summary>
    public StopCause RaceEach<T, TResult>(IBatch<T, TResult> batch, Func<string> describe)
        where TResult : class
    {
        using StatusLine line = ShowStatus(describe, describe);
        return _executor.RaceEach(batch, Jobs);
    }

    /// <summary>Makes a sample's runs under a live status. Gives what kept it from them, if that is an error.</summary>
    public string? Sample(SampleRecorder recorder, RestartOptions options, Func<string> describe)
    {
        using StatusLine line = ShowStatus(describe, describe);
        return _executor.Sample(recorder.Plan, options with { Timeout = TimeLeft }, recorder);
    }

    /// <summary>Writes <c>--json</c>, if it was given.</summary>
    public void WriteJson(Action<Utf8JsonWriter> fields) => _json?.Write(fields);

    /// <summary>The same, beginning with the fields of a race.</summary>
    /// <param name="status">solved, unsatisfiable, timeout or failed.</param>
    /// <param name="unit">What the cost counts, if that is known.</param>
    /// <param name="more">Writes the verb's own fields.</param>
    public void WriteJson(string status, CostUnit? unit, Action<Utf8JsonWriter> more) => WriteJson(json =>
    {
        WriteRace(json, status, unit, _totals, Elapsed);
        more(json);
    });

    /// <summary>The fields of a race, for this call or for one of its inputs.</summary>
    public void WriteRace(
        Utf8JsonWriter json, string status, CostUnit? unit, (long Attempts, double Cost, int? Seed) totals,
        TimeSpan time)
    {
        json.WriteString("status", status);
        json.WriteNumberOrNull("seed", totals.Seed);
        json.WriteNumber("master_seed", MasterSeed);
        json.WriteNumber("attempts", totals.Attempts);
        json.WriteNumber("cost", totals.Cost);
        json.WriteString("unit", unit?.Name);
        json.WriteNumber("seconds", time.TotalSeconds);
    }

    public void Dispose()
    {
        Recorder.Dispose();
        _json?.Dispose();
    }

    private StatusLine ShowStatus(Func<string> here, Func<string> besideWorkers)
    {
        Interrupts.Listen();
        _describe = () => _executor.Workers is { } workers ? $"{besideWorkers()}, workers: {workers}" : here();
        return new StatusLine(_describe);
    }

    private int Leave(string? detachedFolder)
    {
        if (!_executor.Delivers)
        {
            return ExitCode.Success;
        }

        if (detachedFolder is null)
        {
            Messages.Line($"still under way: {_describe()}");
            return ExitCode.NotYet;
        }

        OutputFile.Print(output => output.WriteLine(detachedFolder));
        Messages.Note($"next: tailcut slurm attach {Shell.Quote(detachedFolder)}");
        return ExitCode.Success;
    }
}

/// <summary>A signal or <c>tailcut slurm cancel</c> ended a call before it had an answer.</summary>
internal sealed class CallCancelledException : OperationCanceledException;
