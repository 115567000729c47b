namespace Tailcut.Cli;

/// <summary><c>tailcut run</c>: restarts a command until one attempt succeeds.</summary>
internal static class RunVerb
{
    private static readonly Option<string?> Keep =
        Flag.Text("--keep", "PATH", "Where the winner's {dir} goes: a new or empty folder.");

    private static readonly Option<OutputPattern?> Minimize = CommandFlags.Pattern("--minimize",
        "Go on until --timeout or --max-attempts, and keep the attempt whose last match holds the lowest number.");

    private static readonly Option<OutputPattern?> Maximize =
        CommandFlags.Pattern("--maximize", "The same, for the highest.");

    private static readonly Option<bool> ReuseSeed = Flag.Switch("--reuse-seed",
        "First try the seed that won last time, if the command and its input files are unchanged.");

    private static readonly Option<PauseMode?> Pause = Flag.Choice<PauseMode?>("--pause", "auto|always|never",
        "Whether an attempt may be paused while others run. Default: auto, which does so where it is shown to be safe.",
        ("auto", PauseMode.Auto), ("always", PauseMode.Always), ("never", PauseMode.Never));

    private static readonly Option<int[]?> FinalExit = CommandFlags.Codes("--final-exit",
        "A failure with one of these exit codes is the answer: stop, and pass on its output and code.");

    private static readonly Option<OutputPattern?> FinalMatch =
        CommandFlags.Pattern("--final-match", "The same, for a failure with a line of output that matches.");

    private static readonly Option<bool> Live =
        Flag.Switch("--live", "Show every attempt's output as it comes, and not only the winner's at the end.");

    public static Command Create()
    {
        var verb = new Command("run", """
            Restart a command until one attempt succeeds.
            Example: tailcut run --success-exit 10,20 -- cadical --seed={seed} hard.cnf
            """) { CommandPortfolio.Command };
        verb.With([.. CommandFlags.All, CommandFlags.Horizon, FinalExit, FinalMatch, Pause, Live])
            .With(Keep, Minimize, Maximize, ReuseSeed, CommandPortfolio.Solver)
            .With(SharedOptions.OfCall).With(ClusterOptions.All).SetAction(given => Call.Run(given, Run));
        return verb;
    }

    public static void OpenOutputs(Call call)
    {
        if (call.JsonTakesOutput)
        {
            throw new InputException("--json: Here, standard output belongs to the command. Name a file.");
        }

        call.OpenOutputs([.. CommandLine.WrappedCommand, "-"]);
    }

    private static int Run(Call call)
    {
        ParseResult arguments = call.Arguments;
        CommandPortfolio portfolio = CommandPortfolio.Read(arguments);
        ScoreRule? score = ReadScore(arguments);
        var kept = new KeptFolder(call.Destination(Keep));
        OpenOutputs(call);
        using LiveOutput? live = arguments.GetValue(Live) ? new LiveOutput(namesAttempts: true) : null;
        CommandOptions running = ReadOptions(call, score) with { FolderParent = kept.Workplace };
        CommandFlags.RequireLimit(running, portfolio.Commands, isCut: call.GivenPolicy != Policy.None);
        using var search =
            new CommandSearch(portfolio.Commands, live?.Show(running) ?? running) { Solvers = portfolio.Names };
        call.Once(() => Array.ForEach(portfolio.Commands, command => CommandWarnings.Give(command)));
        RestartOptions options = call.Options(portfolio.Lineage);
        RestartResult<CommandAttempt> result = call.Race(new CommandWorkload(search), options with
        {
            Policy = arguments.GetValue(ReuseSeed) ? options.Policy.WithRememberedSeed() : options.Policy,
            KeepGoing = score is not null,
            Horizon = CommandFlags.HorizonOf(arguments),
            SeedRange = arguments.GetValue(CommandFlags.Seeds),
        });
        using CommandAttempt? attempt = result.Best;
        int exitCode = Deliver(result, search, kept, call);

        // Last, so that a fault in this file cannot cost the winner's output.
        call.WriteJson(Call.StatusOf(result.Status), search.Unit, json =>
        {
            json.WriteNumberOrNull("score", result.IsSolved ? attempt!.Score : null);
            json.WriteString("solver", result.Winner?.Solver);
            json.WriteBoolean("rescued", result.Winner?.Attempt > 1);
            json.WriteBoolean("final", attempt is { IsFinal: true });
        });
        return exitCode;
    }

    private static CommandOptions ReadOptions(Call call, ScoreRule? score)
    {
        ParseResult arguments = call.Arguments;
        PauseMode pause = arguments.GetValue(Pause) ?? PauseMode.Auto;
        return CommandFlags.Read(arguments, score) with
        {
            Final = new() { ExitCodes = arguments.GetValue(FinalExit) ?? [], Pattern = arguments.GetValue(FinalMatch) },

            // Several jobs' attempts run side by side anyway, so pausing one adds no risk.
            Pause = pause == PauseMode.Auto && call.Jobs > 1 ? PauseMode.Always : pause,
            StopsOnRepeatedFailure = arguments.GetValue(SharedOptions.MaxAttempts) is null,
            LeastWaitForSignal = score is null ? CommandFlags.WaitForSignal() : 0,
        };
    }

    /// <summary>Delivers the answer's files and output, or says why there is none. Gives the exit code.</summary>
    private static int Deliver(RestartResult<CommandAttempt> result, CommandSearch search, KeptFolder kept, Call call)
    {
        CommandFlags.WarnIfNeverMatched(call.Arguments);
        if (result.Best is not { } answer || !(result.IsSolved || answer.IsFinal))
        {
            int exitCode = RunReport.Lost(result, call.Elapsed.TotalSeconds);
            return result.IsCancelled ? throw new CallCancelledException() : exitCode;
        }

        bool isKept = kept.Keep(answer.Values.Folder, search.Folders);
        RunReport.PassOn(answer);
        if (!result.IsSolved)
        {
            return RunReport.EndedFinally(result);
        }

        RunReport.Won(result, call.Elapsed.TotalSeconds);
        return !isKept ? ExitCode.OwnError : search.Options.Success.IsByExitCode ? answer.Exit.Code : ExitCode.Success;
    }

    private static ScoreRule? ReadScore(ParseResult arguments)
    {
        ScoreRule? score = (arguments.GetValue(Minimize), arguments.GetValue(Maximize)) switch
        {
            (null, null) => null,
            ({ } lowest, null) => new ScoreRule(lowest, IsMaximized: false),
            (null, { } highest) => new ScoreRule(highest, IsMaximized: true),
            _ => throw new InputException("Give --minimize or --maximize, not both."),
        };
        bool isEndless =
            arguments.GetValue(SharedOptions.Timeout) is null && arguments.GetValue(SharedOptions.MaxAttempts) is null;
        return score is not null && isEndless
            ? throw new InputException(
                "A search for the best score never ends by itself. Add --timeout or --max-attempts.")
            : score;
    }
}
