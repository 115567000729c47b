namespace Tailcut.Cli;

/// <summary><c>--vary</c>: makes a named solver of each combination of values.</summary>
internal static class Variations
{
    private const int MostVariants = 1000;

    public static readonly Option<string[]> Vary = new("--vary")
    {
        HelpName = "NAME=a,b,c",
        Description = "{NAME} takes these values, and the policy chooses among them. Repeat it to try combinations.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static CommandPortfolio Apply(CommandPortfolio portfolio, ParseResult arguments)
    {
        foreach ((string name, string[] values) in (arguments.GetValue(Vary) ?? []).Select(Parse))
        {
            if (portfolio.Commands[0].Varied.Any(earlier => earlier.Name == name))
            {
                throw new InputException($"--vary: {name} is given twice. List all its values in one place.");
            }

            if (!portfolio.Commands.Any(
                command => command.Uses($"{{{name}}}") || command.MayRead($"TAILCUT_VARY_{name}")))
            {
                throw new InputException($"--vary: The command never uses {{{name}}}. Put it where the value belongs.");
            }

            if ((long)portfolio.Commands.Length * values.Length > MostVariants)
            {
                throw new InputException(
                    $"--vary: These are over {Words.Number(MostVariants)} combinations. Give fewer.");
            }

            string[] before = portfolio.Names is [] ? [""] : [.. portfolio.Names.Select(solver => $"{solver} ")];
            portfolio = new CommandPortfolio(
                [.. before.SelectMany(solver => values.Select(value => $"{solver}{name}={value}"))],
                [.. portfolio.Commands.SelectMany(command => values.Select(value => command.With(name, value)))]);
        }

        return portfolio;
    }

    private static (string Name, string[] Values) Parse(string text) => text.Split('=', 2) switch
    {
        ["seed" or "dir" or "instance" or "limit", _] => throw new InputException(
            $"--vary: {{{text.Split('=')[0]}}} is Tailcut's own placeholder. Choose another name."),
        [[var first, ..] name, { Length: > 0 } values]
            when !char.IsAsciiDigit(first) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') =>
            (name, [.. values.Split(',').Distinct()]),
        _ => throw new InputException($"--vary: '{text}' is not NAME=a,b,c. Write it like --vary placer=heap,sa."),
    };
}
