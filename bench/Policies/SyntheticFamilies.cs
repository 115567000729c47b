namespace Tailcut.Bench.Policies;

/// <summary>
/// Families of 100 instances with known run-length distributions, in steps. Every attempt is charged 10.
/// </summary>
internal static class SyntheticFamilies
{
    private const int Instances = 100;
    private const int RunsEach = 1000;
    private const double Overhead = 10;
    private const double Longest = 1e8;

    /// <summary>Draws a run of instance i, whose own fixed random number from 0 to 1 is u.</summary>
    private delegate Run Sampler(SeededRandom random, int i, double u);

    /// <summary>Those on which the constants of <c>auto</c> were chosen.</summary>
    public static IEnumerable<FamilySource> Tuning =>
    [
        Make("steady", (r, _, _) => Solved(LogNormal(r, 1000, 0.1))),
        Make("exponential", (r, _, _) => Solved(Exponential(r, 1000))),
        Make("Pareto 0.4", (r, _, _) => Solved(Pareto(r, 100, 0.4))),
        Make("log-normal 2.5", (r, _, _) => Solved(LogNormal(r, 1300, 2.5))),
        Make("two humps", (r, _, _) => Solved(LogNormal(r, r.NextDouble() < 0.3 ? 100 : 10_000, 0.3))),
        Make("rare lucky seed", (r, _, _) => Solved(LogNormal(r, r.NextDouble() < 0.02 ? 50 : 100_000, 0.3))),
        Make("often failing", (r, _, _) =>
            new Run(Math.Ceiling(LogNormal(r, 500, 0.7)), r.NextDouble() < 0.7 ? Outcome.Failed : Outcome.Solved)),
        Make("steady and heavy", (r, _, u) => Solved(u < 0.5 ? LogNormal(r, 1000, 0.1) : Pareto(r, 30, 0.3))),
        Make("four decades, heavy", (r, _, u) => Solved(Pareto(r, 10 * Math.Pow(1e4, u), 0.5))),
        Make("four decades, steady", (r, _, u) => Solved(LogNormal(r, 100 * Math.Pow(1e4, u), 0.2))),
        Make("Weibull 0.4", (r, _, _) => Solved(20 + 3000 * Math.Pow(Exponential(r, 1), 1 / 0.4))),
        Make("luck varies", (r, _, u) =>
            Solved(LogNormal(r, r.NextDouble() < 0.02 * Math.Pow(30, u) ? 300 : 200_000, 0.6))),
        Make("growing", (r, i, _) => Solved(Pareto(r, 50 * Math.Pow(1.06, i), 0.4))),
        Make("machine changes", (r, i, _) =>
            Solved((i < 50 ? 1 : 5) * LogNormal(r, r.NextDouble() < 0.2 ? 100 : 20_000, 0.3))),
        Make("near humps", (r, _, _) => Solved(LogNormal(r, r.NextDouble() < 0.1 ? 200 : 1000, 0.15))),
        Make("lucky, or never", (r, _, _) => Solved(r.NextDouble() < 0.01 ? LogNormal(r, 200, 0.5) : Longest)),
        Make("slow to fail", (r, _, _) =>
            r.NextDouble() < 0.25 ? Solved(LogNormal(r, 100, 0.5)) : Failed(LogNormal(r, 3000, 0.2))),
        Make("slow steady and heavy", (r, _, u) => Solved(u < 0.5 ? LogNormal(r, 5000, 0.15) : Pareto(r, 100, 0.4))),
        Make("steady and lucky", (r, _, u) =>
            Solved(u < 0.5 ? LogNormal(r, 2000, 0.1) : LogNormal(r, r.NextDouble() < 0.25 ? 100 : 50_000, 0.5))),
        Make("steady and log-normal", (r, _, u) => Solved(LogNormal(r, 1000, u < 0.5 ? 0.1 : 2.5))),
    ];

    /// <summary>Those that played no part in that choice.</summary>
    public static IEnumerable<FamilySource> HeldOut =>
    [
        Make("set-up, then Pareto 0.7", (r, _, _) => Solved(400 + Pareto(r, 200, 0.7) - 200)),
        Make("three humps", (r, _, _) =>
            Solved(LogNormal(r, r.NextDouble() switch { < 0.04 => 60, < 0.45 => 700, _ => 50_000 }, 0.25))),
        Make("four decades, log-normal", (r, _, u) => Solved(LogNormal(r, 100 * Math.Pow(1e4, u), 1.5))),
        Make("quick to fail", (r, _, _) =>
            r.NextDouble() < 0.85 ? Failed(Exponential(r, 60)) : Solved(LogNormal(r, 2000, 0.4))),
    ];

    private static FamilySource Make(string name, Sampler sample) => new(name, seed =>
    {
        var random = new SeededRandom(seed);
        Recording played = new(CostUnit.Steps), hindsight = new(CostUnit.Steps);
        var all = new Run[Instances][];
        for (int i = 0; i < Instances; i++)
        {
            double u = random.NextDouble();
            Run[] Draw() => [.. Enumerable.Range(0, RunsEach).Select(_ => sample(random, i, u))];
            played.Add($"{i}", all[i] = Draw());
            hindsight.Add($"{i}", Draw());
        }

        double[] costs = [.. all.SelectMany(runs => runs).Select(run => run.Cost).Order()];
        return new Family(played, hindsight, costs[costs.Length / 2], Overhead, all);
    });

    private static Run Solved(double cost) =>
        cost < Longest ? new(Math.Ceiling(cost), Outcome.Solved) : new(Longest, Outcome.CutOff);

    private static Run Failed(double cost) => new(Math.Ceiling(cost), Outcome.Failed);

    private static double Exponential(SeededRandom random, double mean) => -mean * Math.Log(1 - random.NextDouble());

    private static double Pareto(SeededRandom random, double least, double index) =>
        least * Math.Exp(Exponential(random, 1 / index));

    private static double LogNormal(SeededRandom random, double median, double sigma) =>
        median * Math.Exp(sigma * Math.Sqrt(Exponential(random, 2)) * Math.Cos(Math.Tau * random.NextDouble()));
}
