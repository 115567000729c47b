using System.Globalization;

namespace Tailcut.Tests.Statistics;

/// <summary>Runs for the tests, written out or drawn from a law.</summary>
internal static class Draw
{
    /// <summary>From text such as "2 3c 4f": solved, cut off and failed.</summary>
    public static RunDistribution Listed(string runs) => RunDistribution.Fit([.. runs.Split(' ').Select(run => new Run(
        double.Parse(run.TrimEnd('c', 'f'), CultureInfo.InvariantCulture),
        run[^1] switch { 'c' => Outcome.CutOff, 'f' => Outcome.Failed, _ => Outcome.Solved }))]);

    public static RunDistribution From(
        Func<double, double> quantile, int runs, SeededRandom random, double limit = double.PositiveInfinity) =>
        RunDistribution.Fit([.. Enumerable.Range(0, runs).Select(_ => quantile(random.NextDouble()))
            .Select(cost => cost <= limit ? new Run(cost, Outcome.Solved) : new Run(limit, Outcome.CutOff))]);

    /// <summary>With many ties, and all three outcomes.</summary>
    public static Run[] Messy(SeededRandom random, int runs, double failing) =>
        [.. Enumerable.Range(0, runs).Select(_ => new Run(
        Math.Ceiling(4 / Math.Pow(1 - random.NextDouble(), 0.8)) / 4,
        random.NextDouble() < failing ? Outcome.Failed : random.Next(4) == 0 ? Outcome.CutOff : Outcome.Solved))];

    public static double Exponential(double share) => -Math.Log(1 - share);

    public static double Pareto(double share) => Math.Pow(1 - share, -2);
}
