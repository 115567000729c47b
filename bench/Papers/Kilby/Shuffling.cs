using Tailcut.Bench.Harness;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers.Kilby;

/// <summary>
/// Table 2. Every candidate is also searched to its end, which shows what any choice would have cost.
/// </summary>
/// <param name="Original">The backtracks of a run that is no candidate, and stands for the paper's plain Satz.</param>
/// <param name="Candidates">Each one's backtracks, and its estimates after the first few.</param>
internal sealed record Shuffling(double Original, (double Cost, Look Look)[] Candidates)
{
    private const int Count = 10;
    private const int Glance = 50;

    public static Shuffling Of(ISearch<SatAnswer> search, double original)
    {
        using IRunner<SatAnswer> runner = search.CreateRunner(0);
        return new(original, [.. Enumerable.Range(2, Count).Select(seed =>
        {
            var probed = new TreeGauge { IsSurvey = true, ProbeShare = Survey.ProbeForEachBacktrack };
            var plain = new TreeGauge();
            runner.Run(new(seed, Glance) { Gauge = probed });
            runner.Run(new(seed, Glance) { Gauge = plain });
            return (runner.Run(new(seed, double.PositiveInfinity)).Cost, Look.At(plain.Latest!, probed.Latest!.Knuth));
        })]);
    }

    public static void Print(Shuffling[] formulas)
    {
        static double ByChance(Shuffling formula) =>
            formula.Candidates.Average(candidate => formula.WithGlances(candidate.Cost));
        var table = new Table($"{formulas.Length} formulas: choosing by", "mean backtracks", "saving, %", "÷ chance");
        void Row(string name, Func<Shuffling, double> cost) => table.Row(
            name,
            formulas.Average(cost),
            Estimate.Of(formulas, sample => 100 * (1 - (sample.Sum(cost) / sample.Sum(formula => formula.Original)))),
            Estimate.Ratio(formulas, cost, ByChance));

        Row("the original", formula => formula.Original);
        foreach (Estimator estimator in Enum.GetValues<Estimator>())
        {
            Row($"{estimator}", formula =>
                formula.WithGlances(formula.Candidates.MinBy(candidate => candidate.Look.Sizes[(int)estimator]).Cost));
        }

        Row("chance", ByChance);
        Row("a new seed, with no looks", formula => formula.Candidates.Average(candidate => candidate.Cost));
        Row("hindsight", formula => formula.WithGlances(formula.Candidates.Min(candidate => candidate.Cost)));
    }

    /// <summary>A glance that finds a model ends the search there and then.</summary>
    private double WithGlances(double chosen) =>
        Array.FindIndex(Candidates, candidate => candidate.Cost <= Glance) is >= 0 and var lucky
            ? (lucky * Glance) + Candidates[lucky].Cost
            : (Count * Glance) + chosen;
}
