using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Sat;

/// <summary>Formulas in DIMACS CNF.</summary>
internal sealed class FormulaKind()
    : ProblemKind("a DIMACS CNF formula", [".cnf", ".dimacs"], [EngineNames.Lookahead, EngineNames.Cdcl])
{
    public override SolveReport Unopened => CompetitionReport.Of(null);

    public override Problem Open(ProblemRequest request)
    {
        if (request.MaxSolutions is { } wanted)
        {
            return OpenListing(request, wanted);
        }

        bool isPortfolio = request.Solvers.Count > 0;
        if (isPortfolio && request is { Engine: EngineNames.Cdcl } or { OpenProof: not null } or { HasNoise: true })
        {
            throw new InputException(
                "Each --solver is the look-ahead engine with its own noise. Leave out the other engine options.");
        }

        Formula formula = request.File.Read(Dimacs.Read);
        string engine = isPortfolio ? EngineNames.Lookahead : EngineSelector.Choose(request, formula);
        Stream? proof = request.OpenProof?.Invoke();
        ISearch<SatAnswer> search = engine switch
        {
            EngineNames.Interleaved => new InterleavedSearch(formula),
            EngineNames.Lookahead when isPortfolio => new LookaheadPortfolio(formula, request.Solvers),
            EngineNames.Lookahead => new LookaheadSearch(formula, request.Noise),
            _ => new CdclSearch(formula, new CdclOptions
            {
                Jobs = request.Jobs,
                RunsAreIndependent = request.Purpose == Purpose.Sample,
                Proof = proof,
                ProofFormat = request.ProofFormat,
            }),
        };

        // Restarts would only slow an interleaved refutation, and the other engine is there to find a model early.
        Policy? policy = engine == EngineNames.Interleaved ? Policy.None : null;
        return Problem.Of(request, engine, search, Report, policy) with { Output = proof };

        SolveReport Report(SatAnswer? answer)
        {
            // A checker may start on the proof as soon as it sees the answer.
            proof?.Dispose();
            return CompetitionReport.Of(answer);
        }
    }

    private static Problem OpenListing(ProblemRequest request, long wanted)
    {
        if (request is not { Jobs: 1, OpenProof: null, HasNoise: false, Solvers.Count: 0 }
            or { Engine: EngineNames.Lookahead })
        {
            throw new InputException(
                "-a and -n list a formula's models with one job of the cdcl engine, and write no proof. "
                + "Leave out --jobs, --proof and the options of the lookahead engine.");
        }

        Formula formula = request.File.Read(Dimacs.Read);
        TextWriter? output = request.OpenLiveOutput?.Invoke();
        var listing = new ModelListing(formula, wanted, output);
        return Problem.Of(request, EngineNames.Cdcl, listing, listing.Report) with
        {
            Status = () => listing.Status,
            Output = output,
        };
    }
}
