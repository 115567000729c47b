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

    public static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "Inputs, each with a call of its own. After -- come the program and its arguments, where "
            + "{seed} stands for an attempt's seed, {dir} for a folder of its own, and {instance} for the input.",
    };

    /// <summary>What settles the family in the history.</summary>
    public string[] Words => [.. Commands.SelectMany(command => command.Arguments), .. Names];

    public static CommandPortfolio Read(ParseResult arguments) =>
        (arguments.GetValue(Files), arguments.GetValue(Solver), CommandLine.WrappedCommand) switch
        {
            (_, [_, ..], [_, ..]) => throw new InputException("Give --solver or a command after --, not both."),
            (_, [_, ..] bindings, _) => Bind(bindings),
            (_, _, [_, ..]) => Single("run", null),
            var (stray, _, _) => Single("run", stray),
        };

    /// <summary>The command after <c>--</c>.</summary>
    /// <param name="verb">The verb's name.</param>
    /// <param name="strayWords">What stands before the <c>--</c> and is no option.</param>
    public static CommandPortfolio Single(string verb, string[]? strayWords) =>
        (strayWords, CommandLine.WrappedCommand) switch
        {
            ([var stray, ..], _) => throw new InputException(
                $"'{stray}' is no option of {verb}. Put -- before the command: tailcut {verb} -- {stray} ..."),
            (_, [{ Length: > 0 }, ..] command) => new([], [new CommandTemplate(command)]),
            _ => throw new InputException($"There is no command. Put it after --, as in: tailcut {verb} -- "
                + (verb == "run" ? "solver --seed {seed} input" : "make test")),
        };

    /// <summary>Standard input is part of the instance where it is a file.</summary>
    public Lineage Lineage() => Records.Lineage.OfCommand(Words, OperatingSystem.IsLinux() ? "/proc/self/fd/0" : null);

    public static CommandPortfolio Bind(string[] bindings)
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
