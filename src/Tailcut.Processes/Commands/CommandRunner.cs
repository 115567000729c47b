namespace Tailcut.Processes;

/// <summary>One lane's attempts of a command: fill in the placeholders, run, perhaps pause and resume, judge.</summary>
internal sealed class CommandRunner(CommandSearch search, CommandTemplate command, ILauncher launcher)
    : IRunner<CommandAttempt>
{
    private (string? Name, string Path) _program;
    private LiveAttempt? _live;

    private CommandOptions Options => search.Options;

    private bool IsAnytime => Options.Success.Score is { IsAnytime: true };

    public ValueTask<Ending<CommandAttempt>> RunAsync(Trial trial, CancellationToken stop) =>
        new(Run(trial, search.Instance, stop));

    /// <param name="trial">The seed and the cutoff.</param>
    /// <param name="instance">What <c>{instance}</c> stands for, if anything.</param>
    /// <param name="stop">Cuts the attempt.</param>
    public Ending<CommandAttempt> Run(Trial trial, string? instance, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            EndLiveAttempt();
            _live = Start(trial, instance);
        }
        else if (!search.Pauser.TryResume(_live!))
        {
            return EndLiveAttempt()!.Value with { Why = EndKind.Conflict };
        }

        LiveAttempt live = _live!;
        live.Output.Watch?.Follow(trial.Watcher);
        double cutoff = Options.Count is null ? trial.Cutoff : double.PositiveInfinity;
        Exit? exit;
        while ((exit = live.Supervisor.Run(cutoff, stop, maySpare: trial.MayResume)) is null)
        {
            // It may end by itself just as it is being paused, and then its exit is collected.
            if (search.Pauser.TryPause(live, out string? obstacle) || obstacle is not null)
            {
                return new(Outcome.CutOff, live.Cost = live.Supervisor.Cost)
                {
                    PauseObstacle = obstacle,
                    Scored = IsAnytime ? live.Output.Scores!.Scored : null,
                    Usage = live.Supervisor.UsageSoFar,
                };
            }
        }

        return Conclude(exit.Value, stop);
    }

    public void Dispose()
    {
        try
        {
            EndLiveAttempt();
        }
        finally
        {
            launcher.Dispose();
        }
    }

    private LiveAttempt Start(in Trial trial, string? instance)
    {
        long? limit = Options.Count is null ? null : CountRule.LimitFor(trial.Cutoff);
        var values = new Placeholders(trial.Seed, search.Folders.Create(), instance, limit)
        {
            IsShuffled = Options.Copies is not null,
        };
        if (values.Copy is { } copy)
        {
            Options.Copies!.Write(instance!, trial.Seed, copy);
        }

        var attempt = new CommandAttempt(command, values) { Number = trial.Attempt, IsPinned = trial.IsPinned };
        OutputCapture output = search.Capture(attempt, trial.Watcher);
        Launch launch = Prepare(command, attempt.Values, output, search.Input) with
        {
            SharesOneStream = Options.SharesOneStream,
            WantsTerminal = Options.WantsTerminal
                || (Options.MayUseTerminal && (output.Watch is not null || output.Scores is not null)),
            IsStoppedPolitely = IsAnytime,
        };
        IRunningProgram program = launcher.Start(launch);
        double stall = Options.Limits.Stall * Math.Pow(Options.StallGrowth, trial.Attempt - 1);
        var supervisor = new Supervisor(program, output, Options.Limits with { Stall = stall })
        {
            OnIdle = search.Input is null ? null : () => search.NoteIdle(attempt, program),
            OnCut = attempt.IsShown ? () => attempt.NoteLastLine(output) : null,
        };
        output.CostSoFar = Options.Limits.CountsCpu ? program.MeasureCpu : null;
        return search.Enrol(new LiveAttempt(attempt, supervisor, output));
    }

    /// <summary>Ends an attempt that was left at its cutoff, or by a fault.</summary>
    private Ending<CommandAttempt>? EndLiveAttempt()
    {
        if (_live is not { Cost: > 0 } live)
        {
            _live?.Dispose();
            _live = null;
            return null;
        }

        // The policy has given it up at this cost, even if it has just ended by itself.
        Exit exit = live.Supervisor.End() with { Cause = ExitCause.Cut, Cost = live.Cost };
        return Conclude(exit, CancellationToken.None, isGivenUp: true);
    }

    private Ending<CommandAttempt> Conclude(Exit exit, CancellationToken stop, bool isGivenUp = false)
    {
        (LiveAttempt live, CommandAttempt attempt) = (_live!, _live!.Attempt);
        _live = null;
        live.Dispose();
        if (attempt is { IsShown: true, LastLine: null })
        {
            attempt.NoteLastLine(live.Output);
        }

        if (attempt.Values.Copy is { } copy)
        {
            PrivateFolder.Remove(copy);
        }

        search.Input?.ThrowIfFaulted();
        bool isTerminated = exit.HasEndedByItself && Termination.HasReachedAll(exit, attempt.IsPinned, Options);
        attempt.Exit = isTerminated ? exit with { Cause = ExitCause.Cut } : exit;
        Outcome outcome = attempt.Exit.WasCut ? Outcome.CutOff : Judge(attempt, stop);
        RunScore? scored = outcome == Outcome.Solved ? FinalScore(live)
            : outcome == Outcome.CutOff && IsAnytime && !isGivenUp ? JudgeCut(live)
            : null;
        bool isAnswer = outcome == Outcome.Solved || scored is not null;
        outcome = outcome == Outcome.CutOff && Options.Success.Score?.Objective.IsMetBy(scored?.Score) == true
            ? Outcome.Solved
            : outcome;
        search.Book(live, outcome, isAnswer);
        EndReason? reason = outcome == Outcome.Solved ? null
            : isTerminated ? EndKind.Interrupt
            : exit.Cause == ExitCause.Stuck ? EndKind.Stuck
            : exit.Cause == ExitCause.Stalled ? EndKind.Stall
            : attempt.Failure;
        return new(outcome, attempt.Exit.Cost, isAnswer ? attempt : null)
        {
            Scored = scored,
            Reason = reason?.ToString(),
            Usage = new RunUsage(exit.Cpu, exit.Memory),
            IsHopeless = attempt.EndsCall,
        };
    }

    private Outcome Judge(CommandAttempt attempt, CancellationToken stop)
    {
        SuccessRule rule = Options.Success;
        attempt.Failure = rule.Judge(attempt);
        if (attempt.Failure is null && rule.Check is not null)
        {
            if (Check(attempt, stop) is not { WasCut: false } verdict)
            {
                return Outcome.CutOff;
            }

            attempt.Failure = SuccessRule.JudgeCheck(verdict, attempt.CheckOutput);
        }

        Options.Count?.Apply(attempt, rule, search.WarnOnce);

        // Where the call would go on for a better score, a success too can be final, by proving that there is none.
        attempt.IsFinal = (attempt.Failure is not null || attempt.Score is not null) && Options.Final.Covers(attempt);
        return attempt.Exit.WasCut ? Outcome.CutOff : attempt.Failure is null ? Outcome.Solved : Outcome.Failed;
    }

    private RunScore? FinalScore(LiveAttempt live) => live.Attempt.Score is { } score
        ? new(score, Options.Success.Score!.Objective.IsMaximized)
        {
            Trace = IsAnytime ? live.Output.Scores!.Scored?.Trace ?? [] : [],
        }
        : null;

    /// <summary>A cut attempt keeps its score if it passes every test of success but that of its exit code.</summary>
    private RunScore? JudgeCut(LiveAttempt live)
    {
        (CommandAttempt attempt, SuccessRule rule) = (live.Attempt, Options.Success);

        // The call's time may be over, but its best answer must still be checked.
        bool passes = live.Output.Scores!.Scored is not null && rule.Pattern?.IsIn(attempt) != false
            && (rule.Check is null || (Check(attempt, CancellationToken.None) is var verdict
                && SuccessRule.JudgeCheck(verdict, attempt.CheckOutput) is null));
        RunScore? scored = passes ? live.Output.Scores.Scored : null;
        attempt.Score = scored?.Score;
        return scored;
    }

    private Exit Check(CommandAttempt attempt, CancellationToken stop)
    {
        var said = new OutputCapture(attempt.CheckOutput, attempt.CheckOutput);
        Placeholders original = attempt.Values with { IsShuffled = false };
        Launch launch = Prepare(Options.Success.Check!, original, said, new SharedInput(attempt.Output));
        using var checker = new Supervisor(launcher.Start(launch), said, new Limits());
        return checker.Run(double.PositiveInfinity, stop)!.Value;
    }

    private Launch Prepare(CommandTemplate template, Placeholders values, OutputCapture output, SharedInput? input)
    {
        string[] arguments = template.Fill(values);
        if (_program.Name != arguments[0])
        {
            _program = (arguments[0], ProgramPath.Find(arguments[0]));
        }

        return new Launch(_program.Path, arguments, output)
        {
            Input = input,
            Variables = values.Variables(),
            Grace = Options.Grace,
        };
    }
}
