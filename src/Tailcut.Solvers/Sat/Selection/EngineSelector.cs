using Tailcut.Solvers.Problems;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// Chooses a formula's engine from the request and the formula's shape. It reads no clock, so it always says the same.
/// </summary>
internal static class EngineSelector
{
    // With so few variables, a formula that clause learning does not finish at once is a puzzle that defeats it.
    private const int FewVariables = 160;

    // Beyond this, no tree search finishes a hard random formula, and local search has the better chance with the rest.
    private const int MaxRandomVariables = 700;
    private const int MaxRandomClauseSize = 10;
    private const int MaxLiterals = 200_000;
    private const double MaxBinaryShare = 0.4;

    // Random clauses cover as many pairs of variables as chance predicts. Gates and counters keep reusing theirs.
    private const double MinPairCoverage = 0.85;

    /// <summary>The engine asked for; else the one that other settings need; else the one that suits.</summary>
    public static string Choose(ProblemRequest request, Formula formula) => request switch
    {
        { Engine: EngineNames.Lookahead, OpenProof: not null } => throw new InputException(
            "Only the cdcl engine writes proofs. Leave out --engine lookahead, or --proof."),
        { HasNoise: true, Engine: EngineNames.Cdcl } => throw NoiseClash("--engine cdcl"),
        { HasNoise: true, OpenProof: not null } => throw NoiseClash("--proof"),
        { Engine: { } asked } => asked,
        { OpenProof: not null } => EngineNames.Cdcl,
        { HasNoise: true } or { Purpose: Purpose.Estimate } => EngineNames.Lookahead,
        _ when !SuitsLookahead(formula, request.Policy) => EngineNames.Cdcl,
        { Purpose: Purpose.Solve } => EngineNames.Interleaved,
        _ => EngineNames.Lookahead,
    };

    public static InputException NoiseClash(string other) => new(
        "--noise, --noise-rank and --deterministic belong to the lookahead engine. "
        + $"Leave them out, or leave out {other}.");

    /// <summary>
    /// True for a formula that is tiny, or is small and looks random. Learned clauses are of little use there, and an
    /// <see cref="InterleavedSearch"/> is best. Any other is better left to a <see cref="CdclSearch"/>.
    /// </summary>
    public static bool PrefersLookahead(Formula formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return (formula.VariableCount <= FewVariables && formula.LiteralCount <= MaxLiterals)
            || IsSmallAndRandom(formula);
    }

    internal static bool IsSmallAndRandom(Formula formula) =>
        formula.VariableCount is >= 2 and <= MaxRandomVariables && formula.LiteralCount <= MaxLiterals
        && LooksRandom(formula);

    /// <summary>Such a formula can hardly be refuted, and local search is the best way to find it a model.</summary>
    internal static bool IsLargeAndRandom(Formula formula) =>
        formula.VariableCount > MaxRandomVariables && LooksRandom(formula);

    private static bool LooksRandom(Formula formula)
    {
        int binaries = 0;
        for (int index = 0; index < formula.ClauseCount; index++)
        {
            binaries += formula[index].Length == 2 ? 1 : 0;
            if (formula[index].Length > MaxRandomClauseSize)
            {
                return false;
            }
        }

        return binaries < MaxBinaryShare * formula.ClauseCount && PairCoverage(formula) >= MinPairCoverage;
    }

    // A policy that watches glue, or was learned in one engine's unit, settles the matter.
    private static bool SuitsLookahead(Formula formula, Policy? policy)
    {
        Formula empty = new FormulaBuilder().Build();
        bool fitsLookahead = policy?.Fits(new LookaheadSearch(empty)) != false;
        bool fitsCdcl = policy?.Fits(new CdclSearch(empty)) != false;
        return fitsLookahead == fitsCdcl ? PrefersLookahead(formula) : fitsLookahead;
    }

    /// <summary>
    /// The pairs of variables that share a clause, over the number expected if clauses were drawn at random.
    /// </summary>
    private static double PairCoverage(Formula formula)
    {
        long variables = formula.VariableCount;

        // In a large formula only the pairs whose sum is a multiple of an odd stride are sampled.
        int stride = 1 + (2 * (formula.LiteralCount / MaxLiterals));
        HashSet<long> covered = [];
        int drawn = 0;
        for (int index = 0; index < formula.ClauseCount; index++)
        {
            ReadOnlySpan<int> clause = formula[index];
            for (int place = 1; place < clause.Length; place++)
            {
                foreach (int earlier in clause[..place])
                {
                    (int first, int second) = (Math.Abs(earlier), Math.Abs(clause[place]));
                    if ((first + second) % stride == 0)
                    {
                        covered.Add((Math.Min(first, second) * variables) + Math.Max(first, second));
                        drawn++;
                    }
                }
            }
        }

        double possible = variables * (variables - 1) / 2.0 / stride;
        return covered.Count / (possible * (1 - Math.Exp(-drawn / possible)));
    }
}
