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

    public static Command Create()
    {
        var verb = new Command("run", """
            Restart a command until one attempt succeeds.
            Example: tailcut run --success-exit 10,20 -- cadical --seed={seed} hard.cnf
            """) { CommandPortfolio.Command };
        verb.With(
            [.. CommandFlags.All, CommandFlags.Horizon, Keep, Minimize, Maximize, ReuseSeed, CommandPortfolio.Solver])
            .With(SharedOptions.OfCall).With(ClusterOptions.All).SetAction(given => Call.Run(given, Run));
        return verb;
    }

    private static int Run(Call call)
    {
        ParseResult arguments = call.Arguments;
        if (call.JsonTakesOutput)
        {
            throw new InputException("--json: In run, standard output belongs to the command. Name a file.");
        }

        CommandPortfolio portfolio = CommandPortfolio.Read(arguments);
        ScoreRule? score = ReadScore(arguments);
        var kept = new KeptFolder(call.Destination(Keep));
        call.OpenOutputs([.. CommandLine.WrappedCommand, "-"]);
        CommandOptions running = CommandFlags.Read(arguments, score) with
        {
            FolderParent = kept.Workplace,
            StopsOnRepeatedFailure = arguments.GetValue(SharedOptions.MaxAttempts) is null,
        };
        Interrupts.Listen();
        using var search = new CommandSearch(portfolio.Commands, running) { Solvers = portfolio.Names };
        call.Once(() => Array.ForEach(portfolio.Commands, command => CommandWarnings.Give(command)));
        RestartOptions options = call.Options(portfolio.Lineage);
        RestartResult<CommandAttempt> result = call.Race(new CommandWorkload(search), options with
        {
            Policy = arguments.GetValue(ReuseSeed) ? options.Policy.WithRememberedSeed() : options.Policy,
            KeepGoing = score is not null,
            Horizon = CommandFlags.HorizonOf(arguments),
        });
        using CommandAttempt? attempt = result.Best;
        int exitCode = result.IsCancelled ? throw new CallCancelledException() : Deliver(result, search, kept, call);

        // Last, so that a fault in this file cannot cost the winner's output.
        double? best = result.IsSolved ? attempt!.Score : null;
        call.WriteJson(Call.StatusOf(result.Status), search.Unit, json => json.WriteNumberOrNull("score", best));
        return exitCode;
    }

    /// <summary>Delivers the winner's files and output, or says why there is none. Gives the exit code.</summary>
    private static int Deliver(RestartResult<CommandAttempt> result, CommandSearch search, KeptFolder kept, Call call)
    {
        CommandFlags.WarnIfNeverMatched(call.Arguments);
        if (!result.IsSolved)
        {
            return result.Status == RestartStatus.TimedOut
                ? RunReport.OutOfTime(result, call.Elapsed.TotalSeconds)
                : RunReport.GaveUp(result);
        }

        CommandAttempt winner = result.Value;
        bool isKept = kept.Keep(winner.Values.Folder, search.Folders);
        RunReport.PassOn(winner);
        RunReport.Won(result, call.Elapsed.TotalSeconds);
        return !isKept ? ExitCode.OwnError : search.Options.Success.IsByExitCode ? winner.Exit.Code : ExitCode.Success;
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
