using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Processes;

namespace Tailcut.Cli.Running;

/// <summary><c>tailcut run</c>: restarts a command until one attempt succeeds.</summary>
internal static class RunVerb
{
    private static readonly Option<string?> Keep = Flag.Text("--keep", "PATH", "Where the winner's {dir} goes: a new or empty folder.");

    private static readonly Option<OutputPattern?> Minimize = CommandFlags.Pattern("--minimize",
        "Go on until --timeout or --max-attempts, and keep the attempt whose last match holds the lowest number.");

    private static readonly Option<OutputPattern?> Maximize = CommandFlags.Pattern("--maximize", "The same, for the highest.");

    private static readonly Argument<string[]> Stray = new("-- COMMAND")
    {
        Description = "The program and its arguments. {seed} stands for an attempt's seed, {dir} for a folder of its own.",
    };

    public static Command Create()
    {
        var verb = new Command("run", """
            Restarts a command until one attempt succeeds.
            Example: tailcut run --success-exit 10,20 -- cadical --seed={seed} hard.cnf
            """) { Stray };
        verb.With([.. CommandFlags.All, Keep, Minimize, Maximize, .. SharedOptions.OfCall]).SetAction(Run);
        return verb;
    }

    private static int Run(ParseResult arguments)
    {
        if (arguments.GetValue(SharedOptions.Json) == "-")
        {
            throw new InputException("--json: In run, standard output belongs to the command. Name a file.");
        }

        CommandTemplate command = ReadCommand(arguments);
        ScoreRule? score = ReadScore(arguments);
        var kept = new KeptFolder(arguments.GetValue(Keep));
        using var call = new Call(arguments);
        Interrupts.Listen();
        using var search = new CommandSearch([command], CommandFlags.Read(arguments, score) with
        {
            FolderParent = kept.Workplace,
            StopsOnRepeatedFailure = arguments.GetValue(SharedOptions.MaxAttempts) is null,
        });
        CommandWarnings.Give(command);

        RestartResult<CommandAttempt> result = call.Execute(search, call.Options() with { KeepGoing = score is not null });
        call.WriteJson(Call.StatusOf(result), result.Unit, json => Files.JsonFields.WriteNumberOrNull(json, "score", result.IsSolved ? result.Value.Score : null));
        return result.Status switch
        {
            RestartStatus.Solved => Deliver(result, search, kept, call),
            RestartStatus.TimedOut => RunReport.OutOfTime(search, result.Attempts, call.Elapsed.TotalSeconds),
            _ => RunReport.GaveUp(search, result.Attempts),
        };
    }

    private static int Deliver(RestartResult<CommandAttempt> result, CommandSearch search, KeptFolder kept, Call call)
    {
        using CommandAttempt winner = result.Value;
        bool isKept = kept.Keep(winner.Values.Folder, search.Folders);
        RunReport.PassOn(winner);
        RunReport.Won(result, call.Elapsed.TotalSeconds);
        return !isKept ? ExitCode.OwnError : search.Options.Success.IsByExitCode ? winner.Exit.Code : ExitCode.Success;
    }

    private static CommandTemplate ReadCommand(ParseResult arguments) => (arguments.GetValue(Stray), Program.WrappedCommand) switch
    {
        ([var stray, ..], _) => throw new InputException($"'{stray}' is no option of run. Put -- before the command: tailcut run -- {stray} ..."),
        (_, [{ Length: > 0 }, ..] command) => new CommandTemplate(command),
        _ => throw new InputException("There is no command. Put it after --, as in: tailcut run -- solver --seed {seed} input"),
    };

    private static ScoreRule? ReadScore(ParseResult arguments)
    {
        ScoreRule? score = (arguments.GetValue(Minimize), arguments.GetValue(Maximize)) switch
        {
            (null, null) => null,
            ({ } lowest, null) => new ScoreRule(lowest, IsMaximized: false),
            (null, { } highest) => new ScoreRule(highest, IsMaximized: true),
            _ => throw new InputException("Give --minimize or --maximize, not both."),
        };
        return score is not null && arguments.GetValue(SharedOptions.Timeout) is null && arguments.GetValue(SharedOptions.MaxAttempts) is null
            ? throw new InputException("A search for the best score never ends by itself. Add --timeout or --max-attempts.")
            : score;
    }
}
