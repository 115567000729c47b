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

    public static Command Create()
    {
        var verb = new Command("replay", """
            Play policies against recorded runs, and compare their costs.
            Example: tailcut replay runs.csv --policy auto luby:1s policy.json
            """) { LogSource.Logs };
        verb.With(Policies, Repeats, Seed, Bound, Resume, Watch, SharedOptions.Log, SharedOptions.Json)
            .With([.. RecordingSource.Options, SharedOptions.Quiet]).SetAction(Run);
        return verb;
    }

    private static void Run(ParseResult arguments)
    {
        string[] names = arguments.GetValue(Policies) is { Length: > 0 } given ? given : ["auto", "none", "luby"];
        Policy[] policies = Array.ConvertAll(names, ReadPolicy);
        Outputs.RefuseClashes(arguments, [.. LogSource.Paths(arguments), .. names]);
        using JsonFile? json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));

        (Recording recording, IReadOnlyList<string> readings) = RecordingSource.Load(arguments);
        Replay replay = Prepare(arguments, recording);
        using RunLogWriter? log = Recorder.OpenLog(arguments.GetValue(SharedOptions.Log));
        (string, ReplayScore)[] scores =
            [.. names.Zip(policies, (name, policy) => (name, Logged(replay, name, log).Play(policy)))];
        var best = (FixedPolicy)replay.BestFixed();
        var report = new ReplayReport(replay, scores, best, replay.Play(best), replay.PlayBestForEach());
        json?.Write(report.WriteJson);
        if (!Outputs.TakeStandardOutput(arguments))
        {
            OutputFile.Print(report.WriteText);
        }

        LogSource.Explain(readings);
        report.Warn();
    }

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
            Repeats = arguments.GetValue(Repeats) ?? Math.Max(5, CallsByDefault / recording.Instances.Count),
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
