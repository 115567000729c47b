using Tailcut.Watching;

namespace Tailcut.Cli;

/// <summary>Learns a restart schedule from recorded runs, and writes it as a policy file.</summary>
internal static class LearnVerb
{
    private static readonly Option<Method?> How = Flag.Parsed<Method?>("--method", "M",
        "fixed, geometric, greedy (the default), shortest-path or dynamic.",
        text => Methods.Parse(text)).Offering(Enum.GetValues<Method>().Select(Methods.NameOf));

    private static readonly Option<string?> Output = Flag.Output("--output",
        "Write the policy file, for --policy. '-' is standard output.");

    private static readonly Option<Cost?> Bound = Flag.Amount("--bound", "B",
        "The most that an instance is charged. Default: chosen from the runs.");

    private static readonly Option<double?> Alpha = Flag.Number("--alpha", "A",
        "Keep cutoffs and their counts to powers of A, against overfitting. It costs at most A² times as much.",
        1.01, 1000.0);

    private static readonly Option<Cost?> Grain = Flag.Amount("--grain", "T",
        "The shortest cutoff of a regular or geometric schedule. Default: chosen from the runs.");

    private static readonly Option<Estimator?> EstimateBy = Flag.Choice<Estimator?>("--estimator", "E",
        "kaplan-meier or lemma3. Default: lemma3 for the runs of 'sample --harmonic'.",
        ("kaplan-meier", Estimator.KaplanMeier), ("lemma3", Estimator.Lemma3));

    private static Option[] OfSchedules => [Alpha, Grain, EstimateBy];

    public static Command Create()
    {
        var verb = new Command("learn", """
            Learn a restart schedule, or rules for watching runs, from recorded runs.
            Example: tailcut learn runs.csv --method greedy --output policy.json
            """) { LogSource.Logs };
        verb.With([How, Output, Bound, .. OfSchedules, .. DynamicFlags.All, SharedOptions.Json])
            .With([.. RecordingSource.Options, SharedOptions.Quiet]).SetAction(Run);
        return verb;
    }

    private static void Run(ParseResult arguments)
    {
        bool isDynamic = arguments.GetValue(How) == Method.Dynamic;
        if (arguments.FirstGiven(isDynamic ? OfSchedules : DynamicFlags.All) is { } stray)
        {
            throw new InputException($"{stray.Name} is {(isDynamic ? "not" : "only")} for --method dynamic.");
        }

        Outputs.RefuseClashes(arguments, LogSource.Paths(arguments));
        using JsonFile? json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));
        using OutputFile? policy = OutputFile.Named(arguments.GetValue(Output));
        using OutputFile? html = OutputFile.Named(arguments.GetValue(DynamicFlags.Html));

        (Recording recording, IReadOnlyList<string> readings) = RecordingSource.Load(arguments);
        ILessonReport report = isDynamic ? LearnRules(arguments, recording, html) : LearnSchedule(arguments, recording);
        policy?.WriteText(report.WritePolicy);
        json?.Write(report.WriteJson);
        if (!Outputs.TakeStandardOutput(arguments))
        {
            OutputFile.Print(report.WriteText);
        }

        LogSource.Explain(readings);
        report.Advise(arguments.GetValue(Output));
    }

    private static ScheduleReport LearnSchedule(ParseResult arguments, Recording recording)
    {
        CostUnit unit = recording.Unit;
        var options = new LearningOptions(arguments.GetValue(How) ?? Method.Greedy)
        {
            Bound = arguments.GetValue(Bound)?.In(unit),
            Overhead = LogSource.OverheadOf(arguments, unit) ?? 0,
            Alpha = arguments.GetValue(Alpha),
            Grain = arguments.GetValue(Grain)?.In(unit) is { } grain
                ? Math.Max(unit.RoundUp(grain), unit.LeastCutoff)
                : null,
            Estimator = arguments.GetValue(EstimateBy),
        };
        return new ScheduleReport(ScheduleTrainer.Train(recording, options, CancellationToken.None), recording);
    }

    private static RulesReport LearnRules(ParseResult arguments, Recording recording, OutputFile? html)
    {
        if (recording.Solvers.Count > 1)
        {
            throw new InputException(
                "Rules are learned for one solver, and these runs have several. Pick one with --solver.");
        }

        DynamicOptions options = DynamicFlags.Read(arguments) with
        {
            Overhead = LogSource.OverheadOf(arguments, recording.Unit),
            Bound = arguments.GetValue(Bound)?.In(recording.Unit),
        };
        TrainedRules trained = RuleTrainer.Train(recording.Watched, options, CancellationToken.None);
        html?.WriteText(page => new HtmlReport(page).Write(LogSource.NameOf(arguments), new RulesInWords(trained)));
        return new RulesReport(trained, recording);
    }
}
