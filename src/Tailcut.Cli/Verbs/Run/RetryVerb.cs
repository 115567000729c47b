namespace Tailcut.Cli;

/// <summary><c>tailcut retry</c>: runs a step once, and again only if it hangs.</summary>
internal static class RetryVerb
{
    private const int DefaultAttempts = 4;
    private const int LongestLineShown = 200;

    private static readonly Argument<string[]> Command = new("COMMAND")
    {
        Description = "After --: the program and its arguments.",
    };

    private static readonly Option<string?> Policy = Flag.Text("--policy", "P",
        "When a run counts as hung, such as fixed:5m. Default: far beyond the step's earlier runs.")
        .Offering(SharedOptions.PolicyNames);

    private static readonly Option<long?> MaxAttempts = Flag.Number("--max-attempts", "N",
        $"Give up after this many hangs. Default: {DefaultAttempts}, which is three retries.", 1, long.MaxValue);

    public static Command Create()
    {
        var verb = new Command("retry", """
            Run a step with live output, and run it again only if it hangs.
            Example: tailcut retry --stall 2m -- make test
            """) { Command };
        verb.With(CommandFlags.Stall, Policy, SharedOptions.Expect, MaxAttempts, SharedOptions.Timeout)
            .With(CommandFlags.Grace, CommandFlags.KeepLogs, SharedOptions.Explain, SharedOptions.Log)
            .With(SharedOptions.Json, SharedOptions.History, SharedOptions.NoHistory, SharedOptions.Family)
            .With(SharedOptions.Quiet).SetAction(given => Call.Run(given, Run));
        return verb;
    }

    private static int Run(Call call)
    {
        ParseResult arguments = call.Arguments;
        CommandPortfolio step = CommandPortfolio.Single("retry", arguments.GetValue(Command));
        RunVerb.OpenOutputs(call);
        using var live = new LiveOutput(namesAttempts: false);
        List<CommandAttempt> hangs = [];
        CommandOptions running = live.Show(CommandFlags.Read(arguments)) with
        {
            Final = new FinalRule { CoversAll = true },
            Pause = PauseMode.Never,

            // A run that was only silent for longer than usual must get through on a later try.
            StallGrowth = 2,
            OnLoss = (attempt, _) => NoteHang(attempt, hangs, call),
        };
        using var search = new CommandSearch(step.Commands, running);
        RestartResult<CommandAttempt> result = call.Race(new CommandWorkload(search), OptionsFor(call, step));
        using CommandAttempt? last = result.Best;
        if (last is not null)
        {
            new KeptFolder(null).Keep(last.Values.Folder, search.Folders);
        }

        int exitCode = result.IsCancelled ? throw new CallCancelledException() : Conclude(result, hangs, call);
        call.WriteJson(Call.StatusOf(result.Status), search.Unit, json =>
        {
            json.WriteBoolean("rescued", result.IsSolved && hangs.Count > 0);
            json.WriteNumber("hangs", hangs.Count);
        });
        return exitCode;
    }

    private static RestartOptions OptionsFor(Call call, CommandPortfolio step)
    {
        // With --stall, silence is the only sign of a hang, unless a policy gives another.
        Policy? given = call.Arguments.GetValue(Policy) is { } text ? SharedOptions.ReadPolicy(text) : null;
        given = given == Tailcut.Policy.Auto ? null
            : given ?? (call.Arguments.GetValue(CommandFlags.Stall) is null ? null : Tailcut.Policy.None);

        // The short runs that `run` makes of the same command say nothing of its hangs.
        static Lineage Apart(Lineage lineage) => lineage with { Family = $"retry-{lineage.Family}" };
        return call.Options(() => Apart(step.Lineage())) with
        {
            Policy = new HangPolicy(given),
            MaxAttempts = call.Arguments.GetValue(MaxAttempts) ?? DefaultAttempts,
        };
    }

    private static void NoteHang(CommandAttempt attempt, List<CommandAttempt> hangs, Call call)
    {
        if (attempt.Exit.WasCut && call.TimeLeft != TimeSpan.Zero && !Interrupts.Token.IsCancellationRequested)
        {
            hangs.Add(attempt);
            Messages.Line($"attempt {attempt.Number} seems to hang, and was ended after "
                + $"{Words.Time(attempt.Exit.Seconds)}. {WhereItStopped(attempt)}");
        }
    }

    /// <summary>A step that never hung adds nothing to its own output.</summary>
    private static int Conclude(RestartResult<CommandAttempt> result, List<CommandAttempt> hangs, Call call)
    {
        CommandAttempt? last = result.Best;
        string hung = hangs is [.., var latest]
            ? $"The step hung {(hangs.Count == 1 ? "once" : $"{hangs.Count} times")}. {WhereItStopped(latest)}"
            : last is null ? "" : WhereItStopped(last);
        if (last is { Exit.WasCut: false })
        {
            if (hangs.Count > 0)
            {
                Messages.Warn($"Attempt {result.Attempts} {(result.IsSolved ? "passed" : "failed")}. {hung}");
            }

            return last.Exit.ShellCode;
        }

        Messages.Error(result.Status == RestartStatus.TimedOut
            ? $"Out of time after {Words.Time(call.Elapsed.TotalSeconds)}. {hung}"
            : $"Gave up. {hung}");
        return ExitCode.OutOfTime;
    }

    private static string WhereItStopped(CommandAttempt attempt) => attempt.LastLine is { } line
        ? $"Its output stopped after {Words.Time(attempt.LastHeard)}, at: "
            + string.Concat(line.Take(LongestLineShown).Select(letter => char.IsControl(letter) ? ' ' : letter))
        : "It had printed nothing.";
}
