using System.CommandLine;
using Tailcut.Processes;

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
            .With(SharedOptions.OfCall).With(ClusterOptions.All).SetAction(Run);
        return verb;
    }

    private static int Run(ParseResult arguments)
    {
        if (arguments.GetValue(SharedOptions.Json) == "-")
        {
            throw new InputException("--json: In run, standard output belongs to the command. Name a file.");
        }

        CommandPortfolio portfolio = CommandPortfolio.Read(arguments);
        ScoreRule? score = ReadScore(arguments);
        Worker? worker = Worker.Current;
        var kept = new KeptFolder(worker is null ? arguments.GetValue(Keep) : null);
        using var call = new Call(arguments, CommandLine.WrappedCommand.Append("-"));
        CommandOptions running = CommandFlags.Read(arguments, score) with
        {
            FolderParent = kept.Workplace,
            StopsOnRepeatedFailure = arguments.GetValue(SharedOptions.MaxAttempts) is null,
            Input = worker is null ? null : InputRelay.Receive(worker.Folder),
        };
        Interrupts.Listen();
        using var search = new CommandSearch(portfolio.Commands, running) { Solvers = portfolio.Names };
        if (Submitter.IsFirst)
        {
            Array.ForEach(portfolio.Commands, CommandWarnings.Give);
        }

        Racer? racer = worker is null ? null : new Racer(worker, arguments);
        RestartOptions options = call.Options(portfolio.Lineage);
        Policy policy = racer?.SeatFor(options.Policy) ?? options.Policy;
        options = options with
        {
            Policy = arguments.GetValue(ReuseSeed) && racer?.Leads != false ? policy.WithRememberedSeed() : policy,
            KeepGoing = score is not null,
            Horizon = CommandFlags.HorizonOf(arguments),
        };
        if (worker is not null)
        {
            ClusterRun.Work(worker, racer!, search, options);
            return ExitCode.Success;
        }

        using Submitter? submitter = call.IsOnCluster ? new Submitter(arguments, call.Elapsed) : null;
        RunEnd? end = submitter is null
            ? RunHere(arguments, call, search, options)
            : ClusterRun.Follow(call, submitter, portfolio, search, options);
        if (end is null)
        {
            return submitter!.ExitCodeOfLeaving;
        }

        int exitCode = Report(end, search, kept, call);
        submitter?.Release();

        // Last, so that a fault in this file cannot cost the winner's output.
        double? best = end.Winner is null ? null : end.Attempt!.Score;
        call.WriteJson(Call.StatusOf(end.Status), search.Unit, json => json.WriteNumberOrNull("score", best));
        return exitCode;
    }

    private static RunEnd RunHere(ParseResult arguments, Call call, CommandSearch search, RestartOptions options)
    {
        RestartResult<CommandAttempt> result = call.Execute(search, options);
        CommandFlags.WarnIfNeverMatched(arguments);
        return new RunEnd(
            result.Status, result.Attempts, result.Winner, result.IsSolved ? result.Value : search.LastLoss)
        {
            IsHopeless = search.IsHopeless,
        };
    }

    /// <summary>Delivers the winner's files and output, or says why there is none. Gives the exit code.</summary>
    private static int Report(RunEnd end, CommandSearch search, KeptFolder kept, Call call)
    {
        using CommandAttempt? attempt = end.Attempt;
        if (end.Status != RestartStatus.Solved)
        {
            return end.Status == RestartStatus.TimedOut
                ? RunReport.OutOfTime(end, call.Elapsed.TotalSeconds)
                : RunReport.GaveUp(end);
        }

        bool isKept = kept.Keep(attempt!.Values.Folder, search.Folders);
        RunReport.PassOn(attempt);
        RunReport.Won(end, call.Elapsed.TotalSeconds);
        return !isKept ? ExitCode.OwnError : search.Options.Success.IsByExitCode ? attempt.Exit.Code : ExitCode.Success;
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
