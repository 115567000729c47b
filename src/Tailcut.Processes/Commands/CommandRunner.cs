namespace Tailcut.Processes;

/// <summary>One job's attempts of a command: fill in the placeholders, run, judge.</summary>
internal sealed class CommandRunner(CommandSearch search, CommandTemplate command, ILauncher launcher)
    : IRunner<CommandAttempt>
{
    private (string? Name, string Path) _program;

    public ValueTask<Ending<CommandAttempt>> RunAsync(Trial trial, CancellationToken stop) =>
        new(Run(trial, instance: null, stop));

    /// <param name="trial">The seed and the cutoff.</param>
    /// <param name="instance">What <c>{instance}</c> stands for, if anything.</param>
    /// <param name="stop">Cuts the attempt.</param>
    public Ending<CommandAttempt> Run(Trial trial, string? instance, CancellationToken stop)
    {
        var attempt = new CommandAttempt(command, new Placeholders(trial.Seed, search.Folders.Create(), instance));
        OutputWatch? watch = trial.Watcher is { } watcher ? search.Options.Watch?.StartWatch(watcher) : null;
        Launch launch = Prepare(command, attempt.Values, new(attempt.Output, attempt.Error, watch), search.Input);
        attempt.Exit = Supervisor.Run(launcher, launch, trial.Cutoff, search.Options.Stall, stop);
        search.Input?.ThrowIfFaulted();

        Outcome outcome = attempt.Exit.WasCut ? Outcome.CutOff : Judge(attempt, stop);
        search.Book(attempt, outcome);
        return new(outcome, attempt.Exit.Seconds, outcome == Outcome.Solved ? attempt : null)
        {
            Reason = (attempt.Exit.Cause == ExitCause.Stalled ? EndKind.Stall : attempt.Failure)?.ToString(),
            IsHopeless = search.IsHopeless,
        };
    }

    public void Dispose() => launcher.Dispose();

    private Outcome Judge(CommandAttempt attempt, CancellationToken stop)
    {
        SuccessRule rule = search.Options.Success;
        attempt.Failure = rule.Judge(attempt);
        if (attempt.Failure is null && rule.Check is { } check)
        {
            var said = new OutputCapture(attempt.CheckOutput, attempt.CheckOutput);
            Launch launch = Prepare(check, attempt.Values, said, new SharedInput(attempt.Output));
            Exit verdict = Supervisor.Run(launcher, launch, double.PositiveInfinity, double.PositiveInfinity, stop);
            if (verdict.WasCut)
            {
                return Outcome.CutOff;
            }

            attempt.Failure = SuccessRule.JudgeCheck(verdict, attempt.CheckOutput);
        }

        return attempt.Failure is null ? Outcome.Solved : Outcome.Failed;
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
            Grace = search.Options.Grace,
        };
    }
}
