using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Statistics;

/// <summary>Holds the advice against run lengths whose truth is known.</summary>
internal sealed class AdviceBenchmark : IBenchmark
{
    private static readonly Law Exponential = new("exponential", share => -Math.Log(1 - share), 1);

    private static readonly Law[] Heavy =
    [
        Law.Pareto(0.5), Law.Pareto(0.8), Law.Pareto(1.1), Law.LogNormal(1.5), Law.LogNormal(2), Law.LogNormal(2.5),
        Law.LogNormal(3),
        new("1 + Weibull 0.4", share => 1 + (100 * Math.Pow(-Math.Log(1 - share), 2.5))),
        Law.TwoHumps(0.1, 1000, 0.5), Law.TwoHumps(0.3, 20, 0.1), Law.TwoHumps(0.9, 100, 0.3),
    ];

    public string Name => "advice";

    public string Summary => "False and missed advice, and the recommended cutoff's true cost (samples=1000, seed=1).";

    public void Run(Workbench bench)
    {
        int samples = bench.Setting("samples", 1000);
        var random = new SeededRandom(bench.Setting("seed", 1));
        double Advised(Func<RunDistribution[]> draw) =>
            100.0 * Enumerable.Range(0, samples)
                .Count(_ => Advice.For(draw(), CostUnit.Seconds).Verdict == Verdict.Restart) / samples;

        var verdicts = new Table("% told to restart", "20 runs", "100 runs", "1,000 runs", "100, a fifth cut off",
            "20 instances x 5", "5 x 50");
        foreach (Law law in (Law[])[Exponential, new("uniform", share => share),
            new("steady", share => 10 + (0.5 * Law.Normal(share))), Heavy[0], Heavy[4], Heavy[^2]])
        {
            RunDistribution[] Family(int instances, int runs) =>
                [.. Enumerable.Range(0, instances)
                    .Select(_ => law.Sample(runs, random, scale: Math.Pow(4, random.NextDouble())))];
            verdicts.Row(
                law.Name,
                Advised(() => [law.Sample(20, random)]),
                Advised(() => [law.Sample(100, random)]),
                Advised(() => [law.Sample(1000, random)]),
                Advised(() => [law.Sample(100, random, law.Quantile(0.8))]),
                Advised(() => Family(20, 5)),
                Advised(() => Family(5, 50)));
        }

        var cutoffs = new Table("from 200 runs", "% told to restart", "median cost / optimum", "90th percentile",
            "% covered", "% below", "% unbounded");
        foreach (Law law in Heavy)
        {
            // The unit is arbitrary, and must not decide how well the round cutoffs fit.
            double optimum = law.Optimum;
            (Advice Advice, double Cost)[] trials = [.. Enumerable.Range(0, samples).Select(_ =>
            {
                double scale = Math.Pow(10, random.NextDouble());
                Advice advice = Advice.For([law.Sample(200, random, scale: scale)], CostUnit.Seconds);
                return (advice, law.ExpectedCost(advice.Recommended?.Cutoff / scale ?? double.MaxValue / 2));
            })];
            (Interval Gain, double Truth)[] promises =
                [.. trials.Where(trial => trial.Advice.Verdict == Verdict.Restart)
                    .Select(trial => (trial.Advice.Gain!.Value, law.Mean / trial.Cost))];
            double Share(Func<(Interval Gain, double Truth), bool> holds) =>
                100.0 * promises.Count(holds) / promises.Length;
            cutoffs.Row(
                law.Name,
                100.0 * promises.Length / samples,
                trials.Select(trial => trial.Cost / optimum).Median(),
                trials.Select(trial => trial.Cost / optimum).Quantile(0.9),
                Share(promise => promise.Gain.Low <= promise.Truth && promise.Truth <= promise.Gain.High),
                Share(promise => promise.Truth < promise.Gain.Low),
                Share(promise => double.IsInfinity(promise.Gain.High)));
        }
    }
}
