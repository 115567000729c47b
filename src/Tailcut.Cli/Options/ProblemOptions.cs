using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Sat;
using static Tailcut.Solvers.Problems.ProblemKind;

namespace Tailcut.Cli;

/// <summary>The options of the built-in engines, which <c>solve</c>, <c>sample</c> and <c>estimate</c> take.</summary>
internal static class ProblemOptions
{
    private static readonly Option<string?> Engine = Flag.Parsed<string?>("--engine", "E",
        "lookahead, for small random formulas; backtrack, for constraints; or cdcl, which learns clauses. "
        + "Default: the one that suits the problem.",
        text => text.ToLowerInvariant()).Offering(ProblemKind.All.SelectMany(kind => kind.Engines));

    private static readonly Option<double?> Noise = Flag.Number("--noise", "H",
        "Branch on any variable within H % of the best score; 0 only breaks ties. "
        + "Default: what suits the problem.", 0.0, 100);

    private static readonly Option<double?> NoiseRank = Flag.Number("--noise-rank", "F",
        "Branch on any variable in this top fraction of the ranking, such as 0.4.", 0.0, 1);

    private static readonly Option<bool> Deterministic = Flag.Switch("--deterministic",
        "Always branch on the best variable. No seed matters then, so by default nothing is restarted.");

    private static readonly Option<string?> Rule = Flag.Word("--branching", "B",
        "Branch by first-fail, brelaz or dom-wdeg, whatever the model asks for.",
        "auto", "first-fail", "brelaz", "dom-wdeg");

    private static readonly Option<int?> Colours = Flag.Number("--colors", "K",
        "Graphs: use at most K colours. Default: find the fewest.", 1, int.MaxValue);

    public static Option[] All => [Engine, Noise, NoiseRank, Deterministic, Rule, FlatZincOptions.Free, Colours];

    /// <summary>The kinds of problem that each option applies to.</summary>
    private static (Option[] Options, ProblemKind[] Kinds)[] Scopes =>
    [
        ([Noise, NoiseRank, Deterministic], [ProblemKind.Formula, FlatZinc, ProblemKind.Graph, Planning]),
        (FormulaOptions.All, [ProblemKind.Formula]),
        ([Rule], [FlatZinc, ProblemKind.Graph]),
        (FlatZincOptions.OfListing, [ProblemKind.Formula, FlatZinc]),
        ([FlatZincOptions.Free, .. FlatZincOptions.OfSolve.Except(FlatZincOptions.OfListing)], [FlatZinc]),
        ([Colours], [ProblemKind.Graph]),
    ];

    /// <summary>The request for these files, once it is clear that the options suit their kind.</summary>
    public static ProblemRequest Read(ParseResult arguments, IEnumerable<string> files, Purpose purpose)
    {
        var request = new ProblemRequest([.. files.Select(FileAt)], purpose)
        {
            Engine = EngineOf(arguments),
            Noise = NoiseOf(arguments),
            Branching = arguments.GetValue(Rule) switch
            {
                "first-fail" => Branching.FirstFail,
                "brelaz" => Branching.Brelaz,
                "dom-wdeg" => Branching.DomOverWdeg,
                _ => null,
            },
            IsFreeSearch = arguments.GetValue(FlatZincOptions.Free),
            Colours = arguments.GetValue(Colours),
        };
        ProblemKind kind = request.Kind;
        if (request.Engine is { } engine && !kind.Engines.Contains(engine))
        {
            throw new InputException(
                $"--engine: '{engine}' is not an engine for {kind.Description}. Use {Words.Either(kind.Engines)}.");
        }

        return arguments.FirstGiven(Scopes.SelectMany(scope => scope.Kinds.Contains(kind) ? [] : scope.Options))
            is { } stray
            ? throw new InputException($"{stray.Name} does not apply to {kind.Description}. Leave it out.")
            : request;
    }

    public static string? EngineOf(ParseResult arguments) =>
        arguments.GetValue(Engine) is not "auto" and var name ? name : null;

    public static ProblemFile FileAt(string path) =>
        new(InputFile.NameOf(path), InputFile.ExtensionOf(path), () => InputFile.Open(path), Messages.Warn);

    private static LookaheadOptions NoiseOf(ParseResult arguments) =>
        (arguments.GetValue(Noise), arguments.GetValue(NoiseRank), arguments.GetValue(Deterministic)) switch
        {
            (var percent, null, false) => new() { Noise = percent },
            (null, var fraction, false) => new() { NoiseRank = fraction },
            (null, null, true) => new() { IsDeterministic = true },
            _ => throw new InputException(
                "--noise, --noise-rank and --deterministic are three rules for one choice. Give only one."),
        };
}
