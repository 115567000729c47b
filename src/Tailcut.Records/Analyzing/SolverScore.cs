namespace Tailcut.Records;

/// <summary>What a solver does on one instance within the limit.</summary>
/// <param name="Chance">That a run is solved.</param>
/// <param name="Par2">The mean cost of a run, where one with no answer counts as twice the limit.</param>
/// <param name="Variance">Of that mean, from the scatter of the runs.</param>
/// <param name="Runs">Their distribution; null for a schedule.</param>
internal readonly record struct InstanceResult(double Chance, double Par2, double Variance, RunDistribution? Runs);

/// <summary>A row of a <see cref="Comparison"/>. Its intervals are at 95 %.</summary>
internal sealed class SolverScore(string name, InstanceResult[] results, Func<double, double>? solvedBy = null)
{
    /// <summary>With fewer, their scatter says too little, and the intervals cover only other seeds on these.</summary>
    public const int EnoughInstances = 5;

    public string Name => name;

    public InstanceResult[] Results => results;

    public Interval Par2 { get; } = Mean(results, one => one.Par2, one => one.Variance, 0, double.PositiveInfinity);

    /// <summary>The number of instances that one run on each would solve.</summary>
    public Interval Solved
    {
        get
        {
            (double share, double low, double high) = Mean(
                results, one => one.Chance, one => one.Chance * (1 - one.Chance) / one.Runs?.Count ?? 0, 0, 1);
            return new(share * results.Length, low * results.Length, high * results.Length);
        }
    }

    public static SolverScore Of(string name, RunDistribution[] instances, double limit, double overhead) =>
        new(name, Array.ConvertAll(instances, runs =>
        {
            double chance = runs.SolvedBy(limit), penalty = (2 * limit) + overhead;
            (double mean, double squares) = ((1 - chance) * penalty, (1 - chance) * penalty * penalty);
            for (int index = runs.IndexAt(limit); index >= 0; index--)
            {
                double share = runs.SolvedAt(index) - runs.SolvedAt(index - 1), cost = overhead + runs.Costs[index];
                (mean, squares) = (mean + (share * cost), squares + (share * cost * cost));
            }

            double variance = runs.Count > 1 ? Math.Max(0, squares - (mean * mean)) / (runs.Count - 1) : double.NaN;
            return new InstanceResult(chance, mean, variance, runs);
        }));

    /// <summary>An unsolved call has already been charged the limit once.</summary>
    public static SolverScore Of(ScheduleForecast forecast, double limit) => new(
        "learned portfolio",
        [.. forecast.Within(forecast.CostModel.Bound).Select(call =>
            new InstanceResult(1 - call.Unsolved, call.Cost + (call.Unsolved * limit), double.NaN, null))],
        cost => forecast.Within(cost + forecast.CostModel.Overhead).Sum(call => 1 - call.Unsolved));

    public static SolverScore BestOf(SolverScore[] solvers) => new(
        "virtual best",
        [.. solvers[0].Results.Select((_, at) => solvers.Select(one => one.Results[at]).MinBy(one => one.Par2))]);

    /// <summary>The number of instances that are solved at this cost or less.</summary>
    public double SolvedBy(double cost) => solvedBy?.Invoke(cost) ?? results.Sum(one => one.Runs!.SolvedBy(cost));

    /// <summary>The difference in PAR2, instance by instance.</summary>
    public Interval Minus(SolverScore other) => Mean(
        [.. results.Zip(other.Results, (own, its) => own with
        {
            Par2 = own.Par2 - its.Par2,
            Variance = own.Variance + its.Variance,
        })],
        one => one.Par2, one => one.Variance, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The ends are NaN where the runs give no interval.</summary>
    private static Interval Mean(
        InstanceResult[] all, Func<InstanceResult, double> value, Func<InstanceResult, double> variance, double least,
        double most)
    {
        double mean = all.Average(value);
        int freedom = all.Sum(one => one.Runs?.Count - 1 ?? 0);
        double margin = all.Length >= EnoughInstances ? Student.Margin([.. all.Select(value)])!.Value
            : freedom > 0 ? Student.Quantile(freedom) * Math.Sqrt(all.Sum(variance)) / all.Length
            : double.NaN;
        return new Interval(mean, Math.Max(least, mean - margin), Math.Min(most, mean + margin));
    }
}
