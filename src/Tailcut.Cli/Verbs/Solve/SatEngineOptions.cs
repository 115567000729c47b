using System.CommandLine;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>Turns <c>--engine</c>, <c>--proof</c> and the formula into a search.</summary>
internal static class SatEngineOptions
{
    private static readonly Option<string?> Proof = Flag.Output("--proof",
        "Write a DRAT proof, with which another program can check that a formula is unsatisfiable.");

    private static readonly Option<ProofFormat?> ProofFormatOption = Flag.Choice<ProofFormat?>("--proof-format", "F",
        "text (the default) or binary.", ("text", ProofFormat.Text), ("binary", ProofFormat.Binary));

    public static Option[] OfProofs => [Proof, ProofFormatOption];

    public static bool WantsProof(ParseResult arguments) =>
        (arguments.GetValue(Proof), arguments.GetValue(ProofFormatOption)) != (null, null);

    /// <summary>
    /// The engine named; else the one that the other options need; else the one that suits the formula.
    /// </summary>
    public static SatEngine Choose(ProblemRequest request, Formula formula)
    {
        (ParseResult arguments, bool independentRuns) = (request.Arguments, request.Purpose == Purpose.Sample);
        LookaheadOptions lookahead = request.Noise;
        bool hasNoise = lookahead != new LookaheadOptions();
        string name = request.Engine
            ?? (WantsProof(arguments) ? SatEngine.Cdcl
                : hasNoise ? SatEngine.Lookahead
                : request.Purpose == Purpose.Estimate ? SatEngine.Lookahead
                : Select(formula, request.Policy));
        if (name == SatEngine.Lookahead && request.Engine is null && !hasNoise && request.Purpose == Purpose.Solve)
        {
            // Restarts would only slow a refutation, and the other engine is there to find a model early.
            return new SatEngine(SatEngine.Interleaved, new InterleavedSearch(formula), Policy.None);
        }

        if (name == SatEngine.Lookahead)
        {
            return WantsProof(arguments)
                ? throw new InputException(
                    "Only the cdcl engine writes proofs. Leave out --engine lookahead, or --proof.")
                : new SatEngine(name, new LookaheadSearch(formula, lookahead));
        }

        if (hasNoise)
        {
            throw NoiseOptions.ClashWith(request.Engine is null ? "--proof" : "--engine cdcl");
        }

        if (!independentRuns && arguments.GetValue(SharedOptions.Log) is not null)
        {
            Messages.Hint(
                "These runs keep what earlier ones learned, so they are not samples. To analyze runs, use sample.");
        }

        var options = new CdclOptions
        {
            Jobs = request.Jobs,
            RunsAreIndependent = independentRuns,
            Proof = OpenProof(arguments),
            ProofFormat = arguments.GetValue(ProofFormatOption) ?? ProofFormat.Text,
        };
        return new SatEngine(
            name, new CdclSearch(formula, options), independentRuns ? null : Policy.Glue, options.Proof);
    }

    // A policy that watches glue, or was learned in one engine's unit, settles the matter.
    private static string Select(Formula formula, Policy? policy)
    {
        Formula empty = new FormulaBuilder().Build();
        bool fitsLookahead = policy?.Fits(new LookaheadSearch(empty)) != false;
        bool isLookahead = fitsLookahead == (policy?.Fits(new CdclSearch(empty)) != false)
            ? EngineSelector.PrefersLookahead(formula)
            : fitsLookahead;
        return isLookahead ? SatEngine.Lookahead : SatEngine.Cdcl;
    }

    private static OutputFile? OpenProof(ParseResult arguments) => arguments.GetValue(Proof) switch
    {
        null when WantsProof(arguments) => throw new InputException("--proof-format needs --proof FILE."),
        null => null,
        "-" => throw new InputException("--proof: standard output takes the answer. Name a file or a pipe."),
        var path => new OutputFile(path),
    };
}
