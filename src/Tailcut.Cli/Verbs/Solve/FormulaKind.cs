using System.CommandLine;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>Formulas in DIMACS CNF.</summary>
internal sealed class FormulaKind : ProblemKind
{
    public override string Description => "a DIMACS CNF formula";

    public override IReadOnlyList<string> Extensions => [".cnf", ".dimacs"];

    public override IReadOnlyList<string> Engines => [SatEngine.Lookahead, SatEngine.Cdcl];

    public override IReadOnlyList<Option> Options => NoiseOptions.All;

    public override IReadOnlyList<Option> SolveOptions => [.. SatEngineOptions.OfProofs, LookaheadPortfolio.Solver];

    public override Problem Open(ProblemRequest request) => new FormulaProblem(request, EngineFor(request));

    public override SolveReport Unopened() => FormulaProblem.ReportOf(null);

    private static SatEngine EngineFor(ProblemRequest request)
    {
        OrderedDictionary<string, LookaheadOptions> members = LookaheadPortfolio.Members(request.Arguments);
        if (members.Count == 0)
        {
            return SatEngineOptions.Choose(request, ProblemFiles.ReadFormula(request.Path));
        }

        return request.Engine == SatEngine.Cdcl || SatEngineOptions.WantsProof(request.Arguments) || request.HasNoise
            ? throw new InputException(
                "Each --solver is the look-ahead engine with its own noise. Leave out the other engine options.")
            : new(SatEngine.Lookahead, new LookaheadPortfolio(ProblemFiles.ReadFormula(request.Path), members));
    }
}
