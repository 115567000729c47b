using System.Diagnostics;

namespace Tailcut.Cli;

/// <summary>Predicts a complete search from its beginning.</summary>
internal static class EstimateVerb
{
    // With no budget, it doubles its search until the one has passed, and gives up on a first leaf at the other.
    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly Argument<string> File = new("FILE")
    {
        Description = "A formula, FlatZinc model, graph or tour problem, as for solve.",
    };

    private static readonly Option<long?> Budget = Flag.Number("--budget", "N",
        "Search this many backtracks. Default: as many as take two or three seconds.", 1, long.MaxValue / 4);

    private static readonly Option<double?> Probes = Flag.Number("--probes", "F",
        "Spend F nodes on each of two kinds of random probe for each node searched. Default: 1.", 0.0, 1000);

    public static Command Create()
    {
        var verb = new Command("estimate", """
            Say how large a problem's search tree is, and how long it would take to exhaust.
            Example: tailcut estimate formula.cnf --budget 10000
            """) { File };
        verb.With([Budget, Probes, .. ProblemOptions.All])
            .With(SharedOptions.Seed, SharedOptions.Timeout, SharedOptions.Json, SharedOptions.Quiet).SetAction(Run);
        return verb;
    }

    private static int Run(ParseResult arguments)
    {
        string[] files = [arguments.GetRequiredValue(File)];
        Outputs.RefuseClashes(arguments, files);
        using JsonFile? json = JsonFile.Named(arguments.GetValue(SharedOptions.Json));
        ProblemRequest request = Read(arguments, files[0]);
        var clock = Stopwatch.StartNew();
        long seed = arguments.GetValue(SharedOptions.Seed) ?? Seeds.NewMaster();
        TimeSpan? timeout = SharedOptions.TimeoutOf(arguments);
        if (Preparation.Run(() => new Prepared(request.Open()), timeout) is not { } prepared)
        {
            json?.Write(new EstimateReport(null, null, seed, 0, clock.Elapsed.TotalSeconds).WriteFields);
            Messages.Line(Preparation.OutOfTime(clock.Elapsed));
            return ExitCode.OutOfTime;
        }

        EstimateReport report = Survey(prepared, seed, timeout - clock.Elapsed, arguments);
        if (json is not { IsStandardOutput: true })
        {
            OutputFile.Print(report.Print);
        }

        json?.Write(report.WriteFields);
        if (report.MayBeLong && request.Kind.Engines.Contains(EngineNames.Cdcl))
        {
            Messages.Note("Unless the problem is random, the cdcl engine may need far less. It cannot be estimated.");
        }

        return report.Reading is null ? ExitCode.OutOfTime : ExitCode.Success;
    }

    private static ProblemRequest Read(ParseResult arguments, string file) =>
        (InputFile.ExtensionOf(file), ProblemOptions.EngineOf(arguments)) switch
        {
            (".pddl", _) => throw new InputException(file,
                "Planning searches no single tree. Make a formula with 'tailcut generate horizon', and estimate that."),
            (_, EngineNames.Cdcl) => throw new InputException(
                "--engine: cdcl learns as it goes, so it has no tree to estimate. Leave it out."),
            _ => ProblemOptions.Read(arguments, [file], Purpose.Estimate),
        };

    private static TimeSpan LimitOf(TimeSpan? timeLeft, long? budget) => timeLeft switch
    {
        { Ticks: < 0 } => TimeSpan.Zero,
        { TotalMilliseconds: < int.MaxValue } left => left,
        null when budget is null => Patience,
        _ => Timeout.InfiniteTimeSpan,
    };

    /// <summary>Makes the start of the first run that <c>solve</c> would make with the same master seed.</summary>
    private static EstimateReport Survey(Prepared prepared, long seed, TimeSpan? timeLeft, ParseResult arguments)
    {
        using Problem problem = prepared.Problem;
        long? budget = arguments.GetValue(Budget);
        Interrupts.Listen();
        var clock = Stopwatch.StartNew();
        var gauge = new TreeGauge { ProbeShare = arguments.GetValue(Probes) ?? 1, IsSurvey = true };
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Interrupts.Token);
        using var line = new StatusLine(() =>
            $"{Words.Time(clock.Elapsed.TotalSeconds)}, {TreeWords.Progress(gauge.Reading) ?? "searching"}");
        using IRunner<object> runner = prepared.Runner;
        stop.CancelAfter(LimitOf(timeLeft, budget));
        for (var trial = new Trial(Seeds.Of(seed, 1), 1) { Gauge = gauge }; ; trial = Doubled(trial, budget))
        {
            Ending<object> ending = runner.RunAsync(trial, stop.Token).AsTask().GetAwaiter().GetResult();
            if (ending.Outcome != Outcome.CutOff || stop.IsCancellationRequested
                || (budget is null ? clock.Elapsed > Glance : ending.Cost >= budget))
            {
                return new EstimateReport(gauge.Reading, problem.Engine, seed, ending.Cost, clock.Elapsed.TotalSeconds);
            }
        }
    }

    private static Trial Doubled(Trial trial, long? budget) =>
        trial with { Cutoff = Math.Min(2 * trial.Cutoff, budget ?? long.MaxValue), IsResumed = true };

    private sealed record Prepared(Problem Problem)
    {
        public IRunner<object> Runner { get; } = Problem.Search.CreateRunner(0);
    }
}
