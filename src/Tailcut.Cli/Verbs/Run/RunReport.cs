namespace Tailcut.Cli;

/// <summary>What the user sees of a command's attempts when the call is over.</summary>
internal static class RunReport
{
    private const int ShownOfALoser = 8 << 10;

    /// <summary>The winner's two streams, each to its own place, byte for byte.</summary>
    public static void PassOn(CommandAttempt winner)
    {
        if (winner.Output.Length > 0)
        {
            using OutputFile output = OutputFile.Standard();
            winner.Output.ForEachBlock(output.Write);
        }

        ShowOnStandardError(winner.Error, long.MaxValue);
    }

    /// <summary>The last line: the seed, and the command that repeats the run without Tailcut.</summary>
    public static void Won(RestartResult<CommandAttempt> end, double seconds)
    {
        CommandAttempt winner = end.Value;
        Run run = end.Winner!.Value;
        string who = run.Solver is null ? $"seed {run.Seed}" : $"seed {run.Seed} of {run.Solver}";
        string score = winner.Score is { } value ? $" with score {value}" : "";
        Messages.Note($"{who} won{score} in {Words.Time(run.Cost)} "
            + $"({Words.Count(end.Attempts, "attempt")}, {Words.Time(seconds)} in all). Repeat it: {Repeat(winner)}");
    }

    /// <summary>Shows the last loser's own words, says why the call gave up, and gives its exit code.</summary>
    public static int GaveUp(RestartResult<CommandAttempt> end)
    {
        if (end.Best is not { } last)
        {
            Messages.Error($"Gave up after {Words.Count(end.Attempts, "attempt")}, with none of them a success.");
            return ExitCode.OwnError;
        }

        string ending = last.Failure is null ? "was cut off" : $"failed ({last.Failure})";
        Array.ForEach([last.Output, last.Error, last.CheckOutput], spool => ShowOnStandardError(spool, ShownOfALoser));
        Messages.Error(end.Cause == StopCause.Hopeless
            ? $"The command failed {FailureStreak.Limit} times running with the same output ({last.Failure}), so "
                + "another seed will not help. Check its arguments, or give --max-attempts to go on regardless."
            : $"Gave up after {Words.Count(end.Attempts, "attempt")}. The last one {ending}.");
        return last.Exit switch
        {
            { WasCut: true } => ExitCode.OutOfTime,
            { Cause: ExitCause.Signalled, Code: var signal } => 128 + signal,
            { Code: 0 } => ExitCode.GaveUp,
            { Code: var code } => code,
        };
    }

    public static int OutOfTime(RestartResult<CommandAttempt> end, double seconds)
    {
        string failure = end.Best?.Failure is { } reason ? $" The last one failed ({reason})." : "";
        Messages.Error($"Out of time after {Words.Time(seconds)}: "
            + $"none of {Words.Count(end.Attempts, "attempt")} succeeded.{failure}");
        return ExitCode.OutOfTime;
    }

    // The attempt's own folder is gone or moved, so the repeat writes to the current one.
    private static string Repeat(CommandAttempt winner)
    {
        Placeholders values = winner.Values with { Folder = "." };
        string[] arguments = winner.Command.Fill(values);
        IEnumerable<string> variables = values.All()
            .Where(placeholder =>
                arguments.Any(argument => argument.Contains(placeholder.Variable, StringComparison.Ordinal))
                || (placeholder.Mark == "{seed}" && !winner.Command.Mentions("{seed}")))
            .Select(placeholder => $"{placeholder.Variable}={placeholder.Value}");
        return Shell.Join([.. variables, .. arguments]);
    }

    private static void ShowOnStandardError(Spool spool, long lastBytes)
    {
        if (spool.Length > lastBytes)
        {
            Messages.Line($"the last {Words.Number(lastBytes)} of {Words.Number(spool.Length)} bytes:");
        }

        spool.ForEachBlock(Messages.PassOn, Math.Max(0, spool.Length - lastBytes));
    }
}
