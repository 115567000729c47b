namespace Tailcut.Cli;

/// <summary>What the user sees of a command's attempts when the call is over.</summary>
internal static class RunReport
{
    private const int ShownOfALoser = 8 << 10;

    /// <summary>
    /// An attempt's two streams, each to its own place, byte for byte and in the order that they came.
    /// </summary>
    public static void PassOn(CommandAttempt attempt)
    {
        if (!attempt.IsShown)
        {
            using OutputFile? output = attempt.Output.Length > 0 ? OutputFile.Standard() : null;
            attempt.Replay((isError, block) => Messages.PassOn(block, isError ? null : output));
        }
    }

    /// <summary>The end of what an attempt that lost has said, all on standard error.</summary>
    public static void Quote(CommandAttempt loser)
    {
        bool isWhole = loser.Output.Length + loser.Error.Length <= ShownOfALoser;
        if (isWhole && !loser.IsShown)
        {
            loser.Replay((_, block) => Messages.PassOn(block));
        }

        Spool[] rest = isWhole || loser.IsShown ? [loser.CheckOutput] : [loser.Output, loser.Error, loser.CheckOutput];
        foreach (Spool spool in rest)
        {
            if (spool.Length > ShownOfALoser)
            {
                Messages.Line($"the last {Words.Number(ShownOfALoser)} of {Words.Number(spool.Length)} bytes:");
            }

            Messages.PassOn(spool.Tail(ShownOfALoser));
        }
    }

    /// <summary>Whether the call has an answer, and one that meets any target.</summary>
    public static bool IsWon(RestartResult<CommandAttempt> result) =>
        result is { IsSolved: true, IsTargetMet: not false };

    /// <summary>For the JSON result. A call that missed its target has not solved its problem.</summary>
    public static string StatusOf(RestartResult<CommandAttempt> result) =>
        Call.StatusOf(result.Cause.Status(IsWon(result) ? result.Winner : null));

    /// <summary>The last line: the seed, and the command that repeats the run without Tailcut.</summary>
    public static void Won(RestartResult<CommandAttempt> result, double seconds)
    {
        Run run = result.Winner!.Value;
        string who = run.Solver is null ? $"seed {run.Seed}" : $"seed {run.Seed} of {run.Solver}";
        string score = result.Value.Score is { } value ? $" with score {value}" : "";
        string cost = Words.Cost(run.Cost, result.Unit);
        string rest = $"{score} {(result.Value.Exit.WasCut ? "when it was stopped after" : "in")} {cost} "
            + $"({Words.Count(result.Attempts, "attempt")}, {Words.Time(seconds)} in all). "
            + $"Repeat it: {result.Value.Command.ToRepeat(result.Value.Values)}";
        if (IsWon(result))
        {
            Messages.Note($"{who} won{rest}");
        }
        else
        {
            Messages.Error($"The target of {result.Objective!.ExactTarget} was missed. The best was {who}{rest}");
        }
    }

    /// <summary>Says that a final failure has ended the call, and gives its exit code.</summary>
    public static int EndedFinally(RestartResult<CommandAttempt> result)
    {
        CommandAttempt last = result.Best!;
        Messages.Note($"seed {last.Values.Seed} gave a final answer ({last.Failure}), so no other is tried "
            + $"({Words.Count(result.Attempts, "attempt")}). Repeat it: {last.Command.ToRepeat(last.Values)}");
        return last.Exit.ShellCode;
    }

    /// <summary>Shows the most telling attempt, says why there is no winner, and gives the exit code.</summary>
    public static int Lost(RestartResult<CommandAttempt> result, double seconds, string lead = "")
    {
        CommandAttempt? shown = result.Best;
        if (shown is not null)
        {
            Quote(shown);
        }

        string attempts = Words.Count(result.Attempts, "attempt");
        string counts = $"{Words.Number(result.Failures)} failed and {Cut(result.Attempts - result.Failures)}.";
        string source = shown is null || (!shown.HasOutput && shown.Failure is null) ? ""
            : $" {(shown.HasOutput ? "The output above is from seed" : "There was no output from seed")} "
                + $"{shown.Values.Seed}, which {(shown.Failure is null ? "was cut" : $"failed ({shown.Failure})")}.";
        Messages.Error(lead + result.Cause switch
        {
            StopCause.Interrupt => $"Stopped after {attempts} with no success: {counts}{source}",
            StopCause.Timeout => $"Out of time after {Words.Time(seconds)}: none of {attempts} succeeded. "
                + $"Of those, {counts}{source}",
            StopCause.Hopeless => $"The command failed {FailureStreak.Limit} times running with the same output "
                + $"({shown?.Failure}), so another seed will not help. Check its arguments, or give --max-attempts to "
                + $"go on regardless. Of {attempts}, {counts}",
            _ => $"Gave up after {attempts}: {counts}{source}",
        });
        return result.Status == RestartStatus.TimedOut ? ExitCode.OutOfTime : ExitCodeOf(shown);
    }

    private static string Cut(long count) => $"{Words.Number(count)} {(count == 1 ? "was" : "were")} cut";

    private static int ExitCodeOf(CommandAttempt? loser) => loser?.Exit switch
    {
        null => ExitCode.OwnError,
        { WasCut: true } => ExitCode.OutOfTime,
        { ShellCode: 0 } => ExitCode.GaveUp,
        { ShellCode: var code } => code,
    };
}
