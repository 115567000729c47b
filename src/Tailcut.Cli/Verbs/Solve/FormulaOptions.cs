using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>The options of <c>solve</c> that only a formula takes.</summary>
internal static class FormulaOptions
{
    private static readonly Option<string?> Proof = Flag.Output("--proof",
        "Write a DRAT proof, with which another program can check that a formula is unsatisfiable.");

    private static readonly Option<ProofFormat?> Format = Flag.Choice<ProofFormat?>("--proof-format", "F",
        "text (the default) or binary.", ("text", ProofFormat.Text), ("binary", ProofFormat.Binary));

    private static readonly Option<string[]> Solver = new("--solver")
    {
        HelpName = "NAME=SETTING",
        Description = "A look-ahead solver for the policy to choose from; give several. "
            + "SETTING is noise:H, noise-rank:F, deterministic or default.",
    };

    public static Option[] All => [Proof, Format, Solver];

    public static bool WantsProof(ParseResult arguments) => arguments.FirstGiven([Proof, Format]) is not null;

    public static ProblemRequest AddTo(ProblemRequest request, ParseResult arguments) => request with
    {
        Solvers = SolversOf(arguments),
        ProofFormat = arguments.GetValue(Format) ?? ProofFormat.Text,
        OpenProof = !WantsProof(arguments) ? null : () => arguments.GetValue(Proof) switch
        {
            null => throw new InputException("--proof-format needs --proof FILE."),
            "-" => throw new InputException("--proof: standard output takes the answer. Name a file or a pipe."),
            var path => new OutputFile(path),
        },
    };

    private static OrderedDictionary<string, LookaheadOptions> SolversOf(ParseResult arguments)
    {
        OrderedDictionary<string, LookaheadOptions> solvers = [];
        try
        {
            foreach (string text in arguments.GetValue(Solver) ?? [])
            {
                if (text.Split('=', 2) is not [{ Length: > 0 } name, var noise] || !solvers.TryAdd(name, Parse(noise)))
                {
                    throw new FormatException($"'{text}' must be a new name and its setting, such as wild=noise:60.");
                }
            }
        }
        catch (FormatException exception)
        {
            throw new InputException($"--solver: {exception.Message}");
        }

        return solvers;
    }

    private static LookaheadOptions Parse(string text) => text.Trim().ToLowerInvariant().Split(':', 2) switch
    {
        ["noise", var percent] => new() { Noise = Flag.ParseNumber(percent, 0.0, 100) },
        ["noise-rank", var fraction] => new() { NoiseRank = Flag.ParseNumber(fraction, 0.0, 1) },
        ["deterministic"] => new() { IsDeterministic = true },
        ["default"] => new(),
        _ => throw new FormatException($"'{text}' is not a setting of the look-ahead engine. "
            + "Use noise:H, noise-rank:F, deterministic or default."),
    };
}
