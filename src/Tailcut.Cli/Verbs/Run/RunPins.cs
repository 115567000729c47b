using System.CommandLine.Parsing;

namespace Tailcut.Cli;

/// <summary>What <c>run</c> does and says about its lock file.</summary>
internal sealed class RunPins : IDisposable
{
    private readonly ParseResult _arguments;
    private readonly CommandPins _pins;
    private int _changed;

    private RunPins(ParseResult arguments, CommandPins pins) => (_arguments, _pins) = (arguments, pins);

    /// <summary>Whether only pins run.</summary>
    public bool IsLocked => _arguments.GetValue(LockOptions.Locked);

    /// <summary>Null without <c>--lock</c>.</summary>
    public static RunPins? Open(Call call, CommandPortfolio portfolio)
    {
        if (LockOptions.Open(call.Arguments, delivers: call.Destination(LockOptions.Lock) is not null) is not { } file)
        {
            return null;
        }

        // The names of the solvers are part of the command, and their scripts may name files as any shell line does.
        string[] words = CommandLine.WrappedCommand is [_, ..] command
            ? command
            : ["--solver", .. call.Arguments.GetValue(CommandPortfolio.Solver)!];
        words = [.. ShuffleOption.WordsOf(call.Arguments), .. words];
        IEnumerable<string> programs = portfolio.Commands.SelectMany(ProgramPath.AllOf).Distinct();
        return new RunPins(call.Arguments, new CommandPins(file, words, programs));
    }

    public InputPin For(FileDigest? input) => new(_pins, input);

    /// <summary>What the file says that an input costs, if anything.</summary>
    public double? CostOf(string input) => _pins.File.Find(_pins.KeyOf(input))?.Cost?.Value;

    /// <summary>Under <c>--locked</c>, why there is no pin to run and what to do; null if there is one.</summary>
    public string? Refusal(InputPin pin, string? input, ISearch search) =>
        IsLocked && pin.Obstacle(search, _arguments.GetValue(CommandFlags.Seeds)) is { } obstacle
            ? $"{PlainText.Safe(obstacle)} {Repin(input)}"
            : null;

    /// <summary>Pins the winner of a call, or says why its pin did not win.</summary>
    public void Settle(InputPin pin, string? input, RestartResult<CommandAttempt> result)
    {
        if (pin.Held is { } held && !pin.HasWon(result) && result is { Attempts: > 0, IsCancelled: false })
        {
            string loss = PlainText.Safe(
                $"The pinned seed {held.Seed}{(input is null ? "" : $" of {input}")} did not succeed. {pin.Changes()}");
            (IsLocked ? Messages.Error : (Action<string>)Messages.Note)(IsLocked ? $"{loss} {Repin(input)}" : loss);
        }

        if (!IsLocked && result is { Winner: { } winner, IsTargetMet: not false } && pin.Update(winner, result.Unit))
        {
            _changed++;
        }
    }

    /// <summary>Writes the file, if anything has changed.</summary>
    public void Conclude(string[] inputs)
    {
        int pruned = 0;
        if (_arguments.GetValue(LockOptions.Prune))
        {
            HashSet<PinKey> used = inputs is [] ? [_pins.KeyOf(null)] : [.. inputs.Select(_pins.KeyOf)];
            pruned = _pins.File.Prune(used.Contains);
        }

        _pins.File.Flush();
        if (_changed + pruned > 0)
        {
            Messages.Note($"{_pins.File.Name} has changed: {Words.Count(_changed, "pin")} written"
                + (pruned > 0 ? $" and {Words.Number(pruned)} removed" : ""));
        }
    }

    public void Dispose() => _pins.File.Dispose();

    private string Repin(string? input)
    {
        Option[] leftOut = [LockOptions.Locked, SampleInstances.List, SharedOptions.Json, ClusterOptions.Detach];
        IEnumerable<string> options = _arguments.CommandResult.Children.OfType<OptionResult>()
            .Where(given => !given.Implicit && !leftOut.Contains(given.Option))
            .SelectMany(given => given.Tokens.Count == 0
                ? [given.Option.Name]
                : given.Tokens.SelectMany(token => (string[])[given.Option.Name, token.Value]));
        string[] command = CommandLine.WrappedCommand is [_, ..] words ? ["--", .. words] : [];
        string[] file = input is null ? [] : [input];
        return $"To pin it: tailcut run {Shell.Join([.. options, .. file, .. command])}";
    }
}
