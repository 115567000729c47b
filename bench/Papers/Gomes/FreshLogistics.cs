using Tailcut.Bench.Harness;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers.Gomes;

/// <summary>
/// Table 1's comparison on logistics problems that are hard for the deterministic search, as the paper's was. The rule
/// that selects them looks at no randomized run: they are the first seeds whose shortest plan that search does not find
/// within <see cref="Hard"/> backtracks.
/// </summary>
internal static class FreshLogistics
{
    private const int Hard = 1000, PapersCutoff = 16;

    private static readonly double[] Noises = [0, 20, 40];

    public static void Compare(Study study)
    {
        (int cap, int runs) = (study.Size("cap", 4000, 20_000), study.Size("each", 30, 150));
        var table = new Table(
            ["seed", "deterministic", "descent", .. Noises.Select(noise => $"noise {noise}: solved, cost, gain")]);
        foreach (int seed in Enumerable.InfiniteSequence(1, 1)
            .Where(seed => Deterministic(study, seed, Hard).Outcome != Outcome.Solved)
            .Take(study.Size("problems", 1, 6)))
        {
            var formula = new Lazy<Formula>(() => Planners.LargeLogistics(seed));
            LookaheadSearch Open(double noise) => new(formula.Value, new LookaheadOptions { Noise = noise });
            double descent = Descent.Counted(study, $"logistics{seed}", () => Open(Noises[1]));
            Run plain = Deterministic(study, seed, cap);
            string beyond = plain.Outcome == Outcome.Solved ? "" : "> ";
            string Restarted(double noise)
            {
                var fit = RunDistribution.Fit(
                    study.Runs($"logistics{seed}-noise{noise}", () => Open(noise), runs, PapersCutoff));
                double cost = fit.ExpectedCost(PapersCutoff, descent);
                return fit.SolvedCount == 0 ? "none" : $"{fit.SolvedCount}, {Estimate.Format(cost)}, "
                    + $"{beyond}{Estimate.Format((descent + plain.Cost) / cost)}";
            }

            table.Row([seed, beyond + Estimate.Format(plain.Cost), descent, .. Noises.Select(Restarted)]);
        }
    }

    private static Run Deterministic(Study study, int seed, int cap) => study.Runs(
        $"logistics{seed}-plain",
        () => new LookaheadSearch(Planners.LargeLogistics(seed), new LookaheadOptions { IsDeterministic = true }),
        1,
        cap)[0];
}
