namespace Tailcut.Cli;

/// <summary>Measures independent runs of a command or a built-in engine, and writes a run log.</summary>
internal static class SampleVerb
{
    private const int DefaultRuns = 100;

    private static readonly Option<int?> Runs = Flag.Number("--runs", "N",
        $"How many seeds to try on each instance. Default: {DefaultRuns}.", 1, 100_000_000);

    public static readonly Option<Cost?> Cutoff = Flag.Amount("--cutoff", "T",
        "Where each run is stopped. Default: nowhere.");

    private static readonly Option<bool> Harmonic = Flag.Switch("--harmonic",
        "Streeter's design: stop run j at the cutoff over j, so that N runs cost at most about ln N cutoffs.");

    private static readonly Option<string?> Log = Flag.Output("--log",
        "The run log. A sample that it holds in part is resumed. Default: standard output.");

    public static Command Create()
    {
        var verb = new Command("sample", """
            Measure independent runs over many seeds, and write a run log.
            Example: tailcut sample --runs 100 --cutoff 1m --log runs.csv a.cnf b.cnf -- solver --seed {seed} {instance}
            """) { SampleInstances.Files };
        verb.With(Runs, Cutoff, Harmonic, SampleInstances.List, Log, SampleInstances.Solver)
            .With(SharedOptions.Jobs, SharedOptions.Seed, SharedOptions.Timeout, SharedOptions.MaxAttempts)
            .With([CommandFlags.Horizon, .. CommandFlags.All, .. ScoreFlags.All, .. ProblemOptions.All])
            .With(SharedOptions.Json, SharedOptions.History, SharedOptions.NoHistory, SharedOptions.Family)
            .With([SharedOptions.Quiet, .. ClusterOptions.All]).SetAction(given => Call.Run(given, Run));
        return verb;
    }

    /// <summary>Plans a sample against its log, if it has one, and has its runs go there and to the history.</summary>
    public static SampleRecorder OpenRecorder(
        Call call, IInstanceSet instances, string[] files, SampleDesign design, string? log, long? seed)
    {
        design = design with { SeedRange = call.Arguments.GetValue(CommandFlags.Seeds) };
        var recorder = new SampleRecorder(instances, design, seed, log is null ? null : ReadEarlier(log))
        {
            History = call.Recorder.History,
            LineageOf = instance => call.Recorder.Named(ScoreFlags.Apart(
                SampleInstances.LineageOf(call.Arguments, instances, files, instance), call.Arguments)),
        };
        recorder.Logged += call.Recorder.Log;
        return recorder;
    }

    /// <summary>The driver's options for a sample. The log is told if the runs will have scores.</summary>
    public static RestartOptions OptionsFor(Call call)
    {
        ScoreGoal? objective = ScoreFlags.Read(call.Arguments)?.Objective;
        if (objective is not null)
        {
            call.Recorder.ExpectScores();
        }

        return call.Options() with { Horizon = CommandFlags.HorizonOf(call.Arguments), Objective = objective };
    }

    private static int Run(Call call)
    {
        ParseResult arguments = call.Arguments;
        if (arguments.GetValue(Log) is null or "-" && call.JsonTakesOutput)
        {
            throw new InputException("--json and the run log would both take standard output. Add --log FILE.");
        }

        if (arguments.GetValue(Harmonic) && arguments.GetValue(Cutoff) is null)
        {
            throw new InputException("--harmonic needs --cutoff, the limit of the first run.");
        }

        string? path = call.Destination(Log) is not "-" and var given ? given : null;
        string[] files = SampleInstances.Listed(arguments);
        using IInstanceSet? instances = SampleInstances.Open(call, files);
        call.OpenOutputs(
            [.. files, arguments.GetValue(SampleInstances.List), .. CommandLine.WrappedCommand], path ?? "-");
        if (instances is null)
        {
            call.WriteJson(json => SampleReport.WriteUnstarted(json, call.MasterSeed, call.Elapsed));
            Messages.Line(Preparation.OutOfTime(call.Elapsed));
            return ExitCode.Success;
        }

        SampleRecorder recorder =
            OpenRecorder(call, instances, files, DesignOf(arguments, instances.Unit), path, call.FixedSeed);
        SamplePlan plan = recorder.Plan;
        if (plan.Done > 0)
        {
            call.Once(() => Messages.Note(
                $"{path} holds {Words.Number(plan.Done)} of these {Words.Count(plan.Total, "run")} already"
                + (plan.Done < plan.Total ? "; resuming" : ". For more, raise --runs")));
        }

        var report = new SampleReport(plan, arguments.GetValue(SharedOptions.Jobs) ?? 1);
        recorder.Logged += (_, run) => report.Count(run);
        RestartOptions options = OptionsFor(call);
        var scores = new SampleScores(instances.Unit, options.Objective?.ExactTarget);
        if (options.Objective is not null)
        {
            recorder.Logged += scores.Add;
        }

        string? shortfall = call.Sample(recorder, options, report.Describe);
        CommandFlags.WarnIfNeverMatched(arguments);
        call.WriteJson(json => report.WriteJson(json, scores));
        report.Conclude(path, scores);
        if (shortfall is null || report.IsFinished)
        {
            return ExitCode.Success;
        }

        Messages.Error(shortfall);
        return ExitCode.BadInput;
    }

    private static SampleDesign DesignOf(ParseResult arguments, CostUnit unit) => new(
        arguments.GetValue(Runs) ?? DefaultRuns,
        arguments.GetValue(Cutoff)?.In(unit) ?? double.PositiveInfinity,
        arguments.GetValue(Harmonic),
        SampleInstances.LabelOf(arguments))
    {
        MaxRuns = arguments.GetValue(SharedOptions.MaxAttempts) ?? long.MaxValue,
    };

    /// <summary>Null unless the log is a file with more than a header.</summary>
    private static RunLog? ReadEarlier(string path)
    {
        string usable = RawPath.Usable(path);
        if (!File.Exists(usable) || new FileInfo(usable).Length == 0 || Outputs.IsDevice(path))
        {
            return null;
        }

        using Stream file = InputFile.Open(path);
        return File.ReadLines(usable).Skip(1).Any(line => line.Count(',') >= RunLogWriter.Header.Count(','))
            ? RunLog.Read(file, path)
            : null;
    }
}
