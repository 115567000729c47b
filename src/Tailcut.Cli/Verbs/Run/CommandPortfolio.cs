namespace Tailcut.Cli;

/// <summary>What <c>run</c> chooses among: the command after <c>--</c>, or several with names.</summary>
/// <param name="Names">Empty for the single command.</param>
/// <param name="Commands">At least one.</param>
internal sealed record CommandPortfolio(string[] Names, CommandTemplate[] Commands)
{
    public static readonly Option<string[]> Solver = new("--solver")
    {
        HelpName = "NAME=COMMAND",
        Description =
            "In place of -- COMMAND, and once for each: a solver that the policy may choose, as a shell command.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static readonly Argument<string[]> Command = new("COMMAND")
    {
        Description = "After --: the program and its arguments. "
            + "{seed} stands for an attempt's seed, {dir} for a folder of its own.",
    };

    public static CommandPortfolio Read(ParseResult arguments) =>
        (arguments.GetValue(Command), arguments.GetValue(Solver), CommandLine.WrappedCommand) switch
        {
            ([var stray, ..], _, _) => throw new InputException(
                $"'{stray}' is no option of run. Put -- before the command: tailcut run -- {stray} ..."),
            (_, [_, ..], [_, ..]) => throw new InputException("Give --solver or a command after --, not both."),
            (_, [_, ..] bindings, _) => Bind(bindings),
            (_, _, [{ Length: > 0 }, ..] command) => new([], [new CommandTemplate(command)]),
            _ => throw new InputException(
                "There is no command. Put it after --, as in: tailcut run -- solver --seed {seed} input"),
        };

    /// <summary>Standard input is part of the instance where it is a file.</summary>
    public Lineage Lineage() => Records.Lineage.OfCommand(
        [.. Commands.SelectMany(command => command.Arguments), .. Names],
        OperatingSystem.IsLinux() ? "/proc/self/fd/0" : null);

    private static CommandPortfolio Bind(string[] bindings)
    {
        string[][] pairs = Array.ConvertAll(bindings, binding => binding.Split('=', 2) is [not "", not ""] pair
            ? pair
            : throw new InputException(
                $"--solver: '{binding}' is not NAME=COMMAND. Write it like --solver 'fast=solver -r {{seed}} input'."));
        return pairs.GroupBy(pair => pair[0]).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new InputException($"--solver: {twice.Key} is given twice.")
            : new([.. pairs.Select(pair => pair[0])], [.. pairs.Select(pair => CommandTemplate.ForShell(pair[1]))]);
    }
}
