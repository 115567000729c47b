namespace Tailcut.Tests.Learning;

/// <summary>Small recordings, and the cost of a schedule on them by the plain definition.</summary>
internal static class Examples
{
    public static Run[] Solved(params double[] costs) => Array.ConvertAll(costs, cost => new Run(cost, Outcome.Solved));

    public static Recording Of(params Run[][] instances)
    {
        var recording = new Recording(CostUnit.Steps);
        foreach ((int i, Run[] runs) in instances.Index())
        {
            recording.Add($"i{i}", runs);
        }

        return recording;
    }

    /// <summary>Streeter's example of why the averaged distribution misleads.</summary>
    public static Recording Streeter() => Of(Solved(1, 1000), Solved(1000));

    public static double[][] Random(SeededRandom random, int longest) =>
        [.. Enumerable.Range(0, 1 + random.Next(3))
            .Select(_ => Enumerable.Range(0, 1 + random.Next(4)).Select(_ => 1.0 + random.Next(longest)).ToArray())];

    /// <summary>Equation 1, a unit of time at a time.</summary>
    public static double Cost(double[] lengths, IEnumerable<double> cutoffs, int bound, int overhead = 0)
    {
        double cost = 0, unsolved = 1;
        int time = 0;
        foreach (double cutoff in cutoffs)
        {
            for (int t = -overhead; t < cutoff; t++, time++)
            {
                if (time == bound)
                {
                    return cost;
                }

                cost += unsolved * lengths.Count(length => length > t) / lengths.Length;
            }

            unsolved *= (double)lengths.Count(length => length > cutoff) / lengths.Length;
        }

        return cost;
    }

    /// <summary>Every list of whole cutoffs that adds up to the bound.</summary>
    public static IEnumerable<double[]> AllSchedules(int bound) => bound == 0
        ? [[]]
        : Enumerable.Range(1, bound)
            .SelectMany(first => AllSchedules(bound - first), double[] (first, rest) => [first, .. rest]);

    public static IEnumerable<double> Cutoffs(this Schedule schedule) => schedule.Moves().Select(move => move.Cutoff);
}
