namespace Tailcut.Cli;

/// <summary><c>tailcut stability</c>: says of each input whether all seeds succeed, or some, or none.</summary>
internal static class StabilityVerb
{
    private const int DefaultRuns = 100;

    private static readonly Option<int?> Runs = Flag.Number("--runs", "N",
        $"The most seeds to try on an input whose verdict stays in doubt. Default: {DefaultRuns}.", 1, 100_000);

    private static readonly Option<string?> Log = Flag.Output("--log",
        "Add every run to this run log, and resume from those that it holds.");

    private static readonly Option<string?> BaselineFile = Flag.Text("--baseline", "FILE",
        "An earlier result of --json. Fail only for inputs that got worse, or are new and not reliable.");

    private static readonly Option<bool> Replay = Flag.Switch("--replay",
        "With a log: draw each input's runs at random, and stop as soon as a call with a command would.");

    private static Option[] OfCommandOnly =>
    [
        SampleInstances.List, SharedOptions.Jobs, SharedOptions.Timeout, .. CommandFlags.All, .. ScoreFlags.All,
        SharedOptions.History, SharedOptions.NoHistory, SharedOptions.Family, .. ClusterOptions.All,
    ];

    public static Command Create()
    {
        var verb = new Command("stability", """
            Say of each input whether it is stable, flaky, broken or too slow. With no command, judge the runs of a log.
            Example: tailcut stability --cutoff 30s proofs/*.smt2 -- z3 smt.random_seed={seed} {instance}
            """) { SampleInstances.Files };
        verb.With([Runs, SampleVerb.Cutoff, BaselineFile, SharedOptions.Json, .. StabilityOutputs.All, Log])
            .With([SharedOptions.Seed, .. OfCommandOnly, Replay, .. LogSource.Formats, SharedOptions.Quiet])
            .SetAction(given => Call.Run(given, Run));
        return verb;
    }

    private static int Run(Call call)
    {
        ParseResult arguments = call.Arguments;
        bool hasCommand = CommandLine.WrappedCommand is [{ Length: > 0 }, ..];
        if (arguments.FirstGiven(hasCommand ? [Replay, .. LogSource.Formats] : OfCommandOnly) is { } stray)
        {
            throw new InputException(hasCommand
                ? $"{stray.Name} is for judging a log, with no command. Leave it out."
                : $"{stray.Name} needs a command. Put one after --, or leave the option out to judge a log.");
        }

        string? baselinePath = arguments.GetValue(BaselineFile);
        Baseline? baseline = baselinePath is null ? null : ReadBaseline(baselinePath);
        return hasCommand ? Measure(call, baseline) : JudgeLogs(call, baseline);
    }

    private static int Measure(Call call, Baseline? baseline)
    {
        ParseResult arguments = call.Arguments;
        string? path = call.Destination(Log) is not "-" and var given ? given
            : throw new InputException("--log: Standard output takes the verdicts. Name a file.");
        string[] files = SampleInstances.Listed(arguments);
        using IInstanceSet instances = SampleInstances.Open(call, files)!;
        call.OpenOutputs(
        [
            .. files, arguments.GetValue(SampleInstances.List), arguments.GetValue(BaselineFile),
            .. CommandLine.WrappedCommand,
        ], path);
        using var outputs = new StabilityOutputs(call);
        InputStability[] inputs =
        [
            .. files.Length == 0
                ? [new InputStability(instances.Names[0])]
                : files.Select(file => new InputStability(file) { Digest = Digests.OfFiles(RawPath.Usable(file)) }),
        ];
        int seeds = arguments.GetValue(CommandFlags.Seeds)?.Count ?? Seeds.Max;
        int runs = Math.Min(arguments.GetValue(Runs) ?? DefaultRuns, seeds);
        double cutoff = arguments.GetValue(SampleVerb.Cutoff)?.In(instances.Unit) ?? double.PositiveInfinity;
        var study = new StabilityStudy(inputs, runs, baseline);
        var design = new SampleDesign(runs, cutoff, IsHarmonic: false, Solver: null)
        {
            Rule = study,
            DigestOf = instance => inputs[instance].Digest,
        };

        // With the baseline's seeds, an input that has not changed mostly repeats its runs.
        SampleRecorder recorder =
            SampleVerb.OpenRecorder(call, instances, files, design, path, call.FixedSeed ?? baseline?.MasterSeed);
        if (study.Runs > 0)
        {
            call.Once(() => Messages.Note($"{path} holds {Words.Count(study.Runs, "run")} of these inputs already"));
        }

        RestartOptions options = SampleVerb.OptionsFor(call);
        string? shortfall = call.Sample(recorder, options, () => $"{Words.Number(study.Settled)} of "
            + $"{Words.Count(inputs.Length, "input")} settled, {Words.Count(study.Runs, "run")}");
        var command = new CommandTemplate(CommandLine.WrappedCommand);
        long? limit = instances.Unit.IsTime ? null : CountRule.LimitFor(cutoff);
        outputs.Write(new StabilityReport(study, instances.Unit, Path.GetFileName(command.Arguments[0]))
        {
            MasterSeed = recorder.Plan.MasterSeed,
            Repeat = (input, run) =>
                command.ToRepeat(new Placeholders(run.Seed, "", files is [] ? null : input.Name, limit)
                {
                    IsShuffled = call.Arguments.GetValue(ShuffleOption.Shuffle),
                }),
        });
        if (!study.IsOver)
        {
            Messages.Warn($"{shortfall ?? "The call ended early."} "
                + $"{Words.Count(inputs.Length - study.Settled, "input")} needed more runs. "
                + (path is null ? "With --log FILE, a call can be resumed." : "The same command resumes it."));
        }

        return ExitCodeOf(study) is ExitCode.Success && shortfall is not null && !study.IsOver
            ? ExitCode.BadInput
            : ExitCodeOf(study);
    }

    private static int JudgeLogs(Call call, Baseline? baseline)
    {
        ParseResult arguments = call.Arguments;
        string[] logs = (arguments.GetValue(SampleInstances.Files), arguments.GetValue(Log)) switch
        {
            ([_, ..], not null) => throw new InputException(
                "There is no command. Put one after --, or to judge logs, name them without --log."),
            ([_, ..] named, _) => named,
            (_, { } log) => [log],
            _ => throw new InputException("There is nothing to judge. Name a log, or inputs and a command, as in: "
                + "tailcut stability a.smt2 b.smt2 -- z3 smt.random_seed={seed} {instance}"),
        };
        bool isReplay = arguments.GetValue(Replay);
        if (!isReplay && arguments.FirstGiven([Runs, SharedOptions.Seed]) is { } stray)
        {
            throw new InputException($"{stray.Name} needs a command after --, or with a log, --replay.");
        }

        call.OpenOutputs([.. arguments.GetValue(SampleInstances.Files) ?? [], arguments.GetValue(BaselineFile)]);
        using var outputs = new StabilityOutputs(call);
        RunLog runs = LogSource.Load(arguments, logs, arguments.GetValue(SampleVerb.Cutoff));
        (long, int)? replay = isReplay ? (call.MasterSeed, arguments.GetValue(Runs) ?? DefaultRuns) : null;
        StabilityStudy study = LoggedStability.Judge(runs, baseline, replay, Messages.Warn);
        string source = Path.GetFileName(InputFile.NameOf(logs[0])) + (logs.Length > 1 ? ", …" : "");
        outputs.Write(new StabilityReport(study, runs.Unit, source));
        LogSource.Explain(runs.Readings);
        return ExitCodeOf(study);
    }

    private static int ExitCodeOf(StabilityStudy study) =>
        Enumerable.Range(0, study.Inputs.Count).Any(study.Fails) ? ExitCode.GaveUp : ExitCode.Success;

    private static Baseline ReadBaseline(string path)
    {
        using Stream file = InputFile.Open(path);
        return StabilityJson.Read(file, InputFile.NameOf(path));
    }
}
