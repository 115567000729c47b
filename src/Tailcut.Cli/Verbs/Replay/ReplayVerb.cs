namespace Tailcut.Cli;

/// <summary>Plays policies against recorded runs.</summary>
internal static class ReplayVerb
{
    private const int CallsByDefault = 1000;

    private static readonly Option<string[]> Policies = new Option<string[]>("--policy")
    {
        Description =
            "The policies to play, as for run; give several, or repeat the option. Default: auto, none and luby.",
        HelpName = "P",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    }.Offering(SharedOptions.PolicyNames);

    private static readonly Option<int?> Repeats = Flag.Number("--repeats", "N",
        "How often to play all instances, each time with no history. Default: enough for 1000 calls, and at least 5.",
        1, 10_000_000);

    private static readonly Option<long?> Seed = Flag.Number("--seed", "S",
        "Seeds the draws. Default: 1.", long.MinValue, long.MaxValue);

    private static readonly Option<Cost?> Bound = Flag.Amount("--bound", "B",
        "The cost at which a call gives up, and which it is charged. Default: as for learn, if runs were cut off.");

    private static readonly Option<bool> Resume = Flag.Switch("--resume",
        "Let runs be suspended and resumed, as an engine's can.");

    private static readonly Option<bool> Watch = Flag.Switch("--watch",
        "Let auto see the runs' recorded features, and learn from them.");

    private static readonly Option<Cost?> Timeout = Flag.Amount("--timeout", "T",
        "Compare the best scores that policies reach within this. Default, for runs with traces: a run's length.");

    public static Command Create()
    {
        var verb = new Command("replay", """
            Play policies against recorded runs, and compare their costs or their scores.
            Example: tailcut replay runs.csv --policy auto luby:1s policy.json
            """) { LogSource.Logs };
        verb.With(Policies, Repeats, Seed, Timeout, Bound, Resume, Watch, SharedOptions.Log, SharedOptions.Json)
            .With([.. RecordingSource.Options, SharedOptions.Quiet]).SetAction(Run);
        return verb;
    }

    private static void Run(ParseResult arguments)
    {
        string[] names = arguments.GetValue(Policies) is { Length: > 0 } given ? given : ["auto", "none", "luby"];
        Policy[] policies = Array.ConvertAll(names, ReadPolicy);
        Outputs.RefuseClashes(arguments, [.. LogSource.Paths(arguments), .. names]);
        using JsonFile? json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));

        (Recording recording, IReadOnlyList<string> readings, ScoreAnalysis? scored) =
            RecordingSource.LoadScored(arguments);
        if (arguments.GetValue(Timeout) is not null || scored is { IsAnytime: true, HadTarget: false })
        {
            ScoreReplayReport compared = CompareScores(arguments, recording, scored);
            Show(arguments, json, compared.WriteJson, compared.WriteText, readings);
            compared.Warn();
            return;
        }

        RecordingSource.WarnOfScores(scored, ", or compare scores with --timeout T");
        Replay replay = Prepare(arguments, recording);
        using RunLogWriter? log = Recorder.OpenLog(arguments.GetValue(SharedOptions.Log));
        (string, ReplayScore)[] scores =
            [.. names.Zip(policies, (name, policy) => (name, Logged(replay, name, log).Play(policy)))];
        var best = (FixedPolicy)replay.BestFixed();
        var report = new ReplayReport(replay, scores, best, replay.Play(best), replay.PlayBestForEach());
        Show(arguments, json, report.WriteJson, report.WriteText, readings);
        report.Warn();
    }

    private static void Show(
        ParseResult arguments, JsonFile? json, Action<Utf8JsonWriter> fields, Action<TextWriter> text,
        IReadOnlyList<string> readings)
    {
        json?.Write(fields);
        if (!Outputs.TakeStandardOutput(arguments))
        {
            OutputFile.Print(text);
        }

        LogSource.Explain(readings);
    }

    private static ScoreReplayReport CompareScores(ParseResult arguments, Recording recording, ScoreAnalysis? scores)
    {
        if (scores is null)
        {
            throw new InputException(LogSource.TargetOf(arguments) is null
                ? "--timeout compares scores, and these runs have none. If a table holds them, name their column "
                    + "with --score-column. To limit what a call may cost, use --bound."
                : "Give --target to compare the time to a score, or --timeout to compare the scores, not both.");
        }

        if (arguments.FirstGiven([Bound, Watch, SharedOptions.Log]) is { } unfit)
        {
            throw new InputException($"{unfit.Name} is for comparing costs, not scores. Drop it, or add --target.");
        }

        double budget = arguments.GetValue(Timeout)?.In(recording.Unit)
            ?? Math.Max(recording.Unit.LeastCutoff, scores.Groups.Max(group => group.Runs.Progress?.Horizon ?? 0));
        var replay = new ScoreReplay(recording, budget)
        {
            Overhead = LogSource.OverheadOf(arguments, recording.Unit) ?? 0,
            Repeats = RepeatsOf(arguments, recording),
            Seed = arguments.GetValue(Seed) ?? 1,
        };

        // Without traces a run that is cut has no score, so equal short runs are no rival.
        string tenth = CutoffGrid.Spelled(CutoffGrid.AtLeast(budget / 10, recording.Unit), recording.Unit);
        string[] names = arguments.GetValue(Policies) is { Length: > 0 } given ? given
            : scores.IsAnytime ? ["auto", "none", $"fixed:{tenth}"]
            : ["auto", "none"];
        Dictionary<string, ScoredGroup> byName =
            scores.Groups.DistinctBy(group => group.Instance).ToDictionary(group => group.Instance);
        return new ScoreReplayReport(
            replay,
            [.. recording.Instances.Select(one => byName.GetValueOrDefault(one.Name)).OfType<ScoredGroup>()],
            [.. names.Select(name => (name, replay.Play(ReadPolicy(name))))]);
    }

    private static int RepeatsOf(ParseResult arguments, Recording recording) =>
        arguments.GetValue(Repeats) ?? Math.Max(5, CallsByDefault / recording.Instances.Count);

    private static Policy ReadPolicy(string text)
    {
        try
        {
            return SharedOptions.ReadPolicy(text);
        }
        catch (InputException) when (File.Exists(text)
            && InputFile.ExtensionOf(text) is ".csv" or ".tsv" or ".txt" or ".arff" or ".xlsx")
        {
            throw new InputException(text, "This is not a policy file. If it is the log, name it before --policy.");
        }
    }

    private static Replay Prepare(ParseResult arguments, Recording recording)
    {
        if (arguments.GetValue(Watch) && recording.Watched.Checkpoints is [])
        {
            Messages.Warn("These runs have no features, so --watch changes nothing. See 'tailcut sample --help'.");
        }

        // Where every run ended, each call can be followed to its end, and needs no bound.
        double overhead = LogSource.OverheadOf(arguments, recording.Unit) ?? 0;
        bool isOpenEnded = recording.Solvable.Any(instance => instance.IsOpenEnded);
        return new Replay(recording)
        {
            Overhead = overhead,
            Repeats = RepeatsOf(arguments, recording),
            Seed = arguments.GetValue(Seed) ?? 1,
            Bound = arguments.GetValue(Bound)?.In(recording.Unit)
                ?? (isOpenEnded ? recording.DefaultBound(overhead) : null),
            CanResume = arguments.GetValue(Resume),
            IsWatched = arguments.GetValue(Watch),
        };
    }

    // A call's name in the log starts with its policy, so that the policies' attempts can be told apart.
    private static Replay Logged(Replay replay, string policy, RunLogWriter? log) => log is null
        ? replay
        : replay with { OnRun = (call, run) => log.Write(call with { Id = $"{policy}#{call.Id}" }, run) };
}
