namespace Tailcut.Cli;

/// <summary><c>tailcut run</c>: restarts a command until one attempt succeeds.</summary>
internal static class RunVerb
{
    private static readonly Option<string?> Keep =
        Flag.Text("--keep", "PATH", "Where the winner's {dir} goes: a new or empty folder.");

    private static readonly Option<bool> Replace =
        Flag.Switch("--replace", "Let --keep replace a folder that Tailcut kept earlier, if there is a new winner.");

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
            """) { CommandPortfolio.Files };
        verb.With([.. CommandFlags.All, CommandFlags.Horizon, FinalExit, FinalMatch, Pause, Live])
            .With([Keep, Replace, .. ScoreFlags.All, ReuseSeed, CommandPortfolio.Solver, Variations.Vary])
            .With([SampleInstances.List, .. LockOptions.All, SharedOptions.InOrder])
            .With(SharedOptions.OfCall).With(ClusterOptions.All).SetAction(given => Call.Run(given, Run));
        return verb;
    }

    /// <param name="call">The verb's.</param>
    /// <param name="inputs">The files that it reads besides those in the command.</param>
    public static void OpenOutputs(Call call, params IEnumerable<string?> inputs)
    {
        if (call.JsonTakesOutput)
        {
            throw new InputException("--json: Here, standard output belongs to the command. Name a file.");
        }

        call.OpenOutputs(inputs.Concat([.. CommandLine.WrappedCommand, "-"]));
    }

    /// <summary>The verb's own fields of a call's result.</summary>
    public static void WriteJson(Utf8JsonWriter json, RestartResult<CommandAttempt> result, InputPin? pin)
    {
        json.WritePropertyName("score");
        json.WriteRawValue(result.Winner?.Scored?.Score.ToString() ?? "null");
        json.WritePropertyName("target_met");
        json.WriteRawValue(result.IsTargetMet switch { true => "true", false => "false", null => "null" });
        json.WriteString("solver", result.Winner?.Solver);
        json.WriteBoolean("rescued", result.Winner?.Attempt > 1);
        json.WriteBoolean("final", result.Best is { IsFinal: true });
        json.WriteBoolean("pinned", pin?.HasWon(result) == true);
    }

    private static int Run(Call call)
    {
        ParseResult arguments = call.Arguments;
        CommandPortfolio portfolio = Variations.Apply(CommandPortfolio.Read(arguments), arguments);
        var inputs = new RunInputs(arguments);
        ScoreRule? score = ScoreFlags.Read(arguments);
        bool mayReplace = arguments.GetValue(Replace);
        if (mayReplace && arguments.GetValue(Keep) is null)
        {
            throw new InputException("--replace needs --keep PATH, the folder to replace.");
        }

        OpenOutputs(call, inputs.Files.Append(arguments.GetValue(SampleInstances.List)));
        using RunPins? pins = RunPins.Open(call, portfolio);
        var kept = new KeptFolders(call.Destination(Keep), inputs, path => new KeptFolder(path, mayReplace));
        using LiveOutput? live = OpenLive(call, inputs);
        CommandOptions running = ReadOptions(call, score, inputs) with
        {
            FolderParent = kept.Workplace,
            Copies = ShuffleOption.Open(arguments, portfolio.Commands, inputs.Files),
        };
        RestartOptions options = ReadRestarts(call, portfolio, score, running.Unit);
        CommandFlags.RequireLimit(running, portfolio.Commands, isCut: options.Policy != Policy.None
            && call.GivenPolicy != Policy.None && pins is not { IsLocked: true });
        using var search =
            new CommandSearch(portfolio.Commands, live?.Show(running) ?? running) { Solvers = portfolio.Names };
        call.Once(() => Array.ForEach(
            portfolio.Commands, one => CommandWarnings.Give(one, inputs.Files.Length, running.Copies is not null)));
        var setup = new RunSetup(call, portfolio, search, options, inputs, kept, pins);
        using RunBatch? batch = inputs.Files is [] ? null : new RunBatch(setup);
        return batch?.Run() ?? RunOnce(setup);
    }

    /// <summary>The call for a command that has no files of its own.</summary>
    private static int RunOnce(RunSetup setup)
    {
        (Call call, CommandSearch search) = (setup.Call, setup.Search);
        InputPin? pin = setup.Pins?.For(null);
        if (setup.Pins?.Refusal(pin!, null, search) is { } refusal)
        {
            Messages.Error($"The command cannot run with --locked: {refusal}");
            call.WriteJson("failed", search.Unit, json => WriteJson(json, new(null), pin));
            return ExitCode.GaveUp;
        }

        RestartOptions options = call.Recorder.Record(
            setup.Options, () => ScoreFlags.Apart(setup.Portfolio.Lineage(), call.Arguments), null);
        bool isRanked =
            search.Solvers.Count > 1 && (options.Objective is not null || search.Commands[0].Varied is not []);
        SolverRanking? ranking = isRanked ? new SolverRanking(search.Solvers) : null;
        options = ranking?.Follow(options) ?? options;
        RestartResult<CommandAttempt> result = call.Race(new CommandWorkload(search), setup.Pinned(pin, options));
        using CommandAttempt? attempt = result.Best;
        int exitCode = Deliver(result, setup, ranking);
        setup.Settle(pin, null, result);

        // Last, so that a fault in these files cannot cost the winner's output.
        call.WriteJson(RunReport.StatusOf(result), search.Unit, json => WriteJson(json, result, pin));
        setup.Pins?.Conclude([]);
        return exitCode;
    }

    private static LiveOutput? OpenLive(Call call, RunInputs inputs) => !call.Arguments.GetValue(Live) ? null
        : inputs.Files.Length > 1 && call.Jobs > 1
            ? throw new InputException("--live would mix the output of several inputs. Use --keep-logs, or one job.")
        : new LiveOutput(namesAttempts: true);

    private static RestartOptions ReadRestarts(Call call, CommandPortfolio portfolio, ScoreRule? score, CostUnit unit)
    {
        ParseResult arguments = call.Arguments;
        RestartOptions options = call.Options();
        options = options with
        {
            Policy = arguments.GetValue(ReuseSeed) ? options.Policy.WithRememberedSeed() : options.Policy,
            Timeout = SharedOptions.TimeoutOf(arguments),
            Horizon = CommandFlags.HorizonOf(arguments),
            SeedRange = arguments.GetValue(CommandFlags.Seeds),
            FirstSeed = ShuffleOption.FirstSeedOf(arguments),
        };
        int variants = portfolio.Commands[0].Varied is [] ? 0 : portfolio.Commands.Length;
        options = ScoreFlags.Apply(options, arguments, score, variants);
        return RunOrder.Apply(options, call, unit, [ReuseSeed, CommandFlags.Stall, .. ScoreFlags.Timed]);
    }

    private static CommandOptions ReadOptions(Call call, ScoreRule? score, RunInputs inputs)
    {
        ParseResult arguments = call.Arguments;
        PauseMode pause = arguments.GetValue(Pause) ?? PauseMode.Auto;
        return CommandFlags.Read(arguments, score) with
        {
            Final = new() { ExitCodes = arguments.GetValue(FinalExit) ?? [], Pattern = arguments.GetValue(FinalMatch) },

            // Several jobs' attempts on one input run side by side anyway, so pausing one adds no risk.
            Pause = pause == PauseMode.Auto && call.Jobs > 1 && inputs.Files.Length <= 1 ? PauseMode.Always : pause,
            StopsOnRepeatedFailure = arguments.GetValue(SharedOptions.MaxAttempts) is null,
            LeastWaitForSignal = score is null || score.Objective.Target is not null
                ? CommandFlags.WaitForSignal()
                : 0,
        };
    }

    /// <summary>Delivers the answer's files and output, or says why there is none. Gives the exit code.</summary>
    private static int Deliver(RestartResult<CommandAttempt> result, RunSetup setup, SolverRanking? ranking)
    {
        (Call call, CommandSearch search) = (setup.Call, setup.Search);
        CommandFlags.WarnIfNeverMatched(call.Arguments);
        if (result.Best is not { } answer || !(result.IsSolved || answer.IsFinal))
        {
            int exitCode = RunReport.Lost(result, call.Elapsed.TotalSeconds);
            return result.IsCancelled ? throw new CallCancelledException() : exitCode;
        }

        bool isKept = setup.Kept[0].Keep(answer.Values.Folder, search.Folders, RunReport.IsWon(result));
        RunReport.PassOn(answer);
        if (!result.IsSolved)
        {
            return RunReport.EndedFinally(result);
        }

        ranking?.Print();
        RunReport.Won(result, call.Elapsed.TotalSeconds);
        return !isKept ? ExitCode.OwnError
            : result.IsTargetMet == false ? (result.Cause == StopCause.Timeout ? ExitCode.OutOfTime : ExitCode.GaveUp)
            : search.Options.Success.IsByExitCode ? answer.Exit.Code
            : ExitCode.Success;
    }
}
