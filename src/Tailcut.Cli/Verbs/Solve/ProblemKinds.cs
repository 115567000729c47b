using System.CommandLine;

namespace Tailcut.Cli;

/// <summary>The kinds of problem that the built-in engines solve, and which of them some files are.</summary>
internal static class ProblemKinds
{
    private static readonly FormulaKind Formulas = new();
    private static readonly PlanningKind Planning = new();

    public static IReadOnlyList<ProblemKind> All { get; } =
        [Formulas, new FlatZincKind(), new GraphKind(), new TourKind(), Planning];

    public static Option<string?> Engine { get; } = Flag.Parsed<string?>("--engine", "E",
        "lookahead, for small random formulas; backtrack, for constraints; or cdcl, which learns clauses. "
        + "Default: the one that suits the problem.",
        text => text.ToLowerInvariant()).Offering(All.SelectMany(kind => kind.Engines));

    /// <summary>What any verb takes that turns a file into a search.</summary>
    public static Option[] Options => [Engine, .. All.SelectMany(kind => kind.Options).Distinct()];

    public static Option[] SolveOptions => [.. All.SelectMany(kind => kind.SolveOptions).Distinct()];

    /// <summary>By the files' extensions. One file with an unknown extension is a formula, and two are PDDL.</summary>
    public static ProblemKind Of(IReadOnlyList<string> files) => files switch
    {
        [var file] when Named(file) == Planning => throw new InputException(
            file, "Planning takes two files, as in: tailcut solve domain.pddl problem.pddl"),
        [var file, ..] when InputFile.ExtensionOf(file) is ".mzn" or ".dzn" => throw new InputException(
            file, "This is a MiniZinc file. Run it with 'minizinc --solver tailcut', or compile it to FlatZinc."),
        [var file] => Named(file) ?? Formulas,
        [_, _] when files.All(file => (Named(file) ?? Planning) == Planning) => Planning,
        _ => throw new InputException(
            "Give one formula or other problem file, or a PDDL domain and problem. See 'tailcut solve --help'."),
    };

    /// <summary>The engine that counts backtracks on such a file.</summary>
    public static string TreeEngineFor(string file) =>
        (Named(file) ?? Formulas).Engines.First(engine => engine != SatEngine.Cdcl);

    public static Problem Open(ProblemRequest request) => Checked(request).Open(request);

    /// <summary>The request's kind, once it is clear that the flags suit it.</summary>
    public static ProblemKind Checked(ProblemRequest request)
    {
        ProblemKind kind = Of(request.Files);
        if (request.Engine is { } engine && !kind.Engines.Contains(engine))
        {
            throw new InputException(
                $"--engine: '{engine}' is not an engine for {kind.Description}. Use {Words.Either(kind.Engines)}.");
        }

        Option? foreign = request.Arguments.FirstGiven(All.SelectMany(OptionsOf).Except(OptionsOf(kind)));
        return foreign is null
            ? kind
            : throw new InputException($"{foreign.Name} does not apply to {kind.Description}. Leave it out.");
    }

    private static IEnumerable<Option> OptionsOf(ProblemKind kind) => kind.Options.Concat(kind.SolveOptions);

    private static ProblemKind? Named(string file) =>
        All.FirstOrDefault(kind => kind.Extensions.Contains(InputFile.ExtensionOf(file)));
}
