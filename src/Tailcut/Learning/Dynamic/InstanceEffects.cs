namespace Tailcut.Watching;

/// <summary>Tests of whether two runs on one instance are more alike than two on different ones.</summary>
internal static class InstanceEffects
{
    /// <summary>Whether there are enough runs that share an instance to tell anything.</summary>
    public static bool CanBeSeen(WatchedRuns all) => all.Count - all.Instances.Count(runs => runs.Length > 0) >= 20;

    /// <summary>
    /// Each instance's hardness: the answers that average runs would give, divided by its own. Null if the instances do
    /// not clearly differ. They may differ only in how soon their answers come, so the quickest answers are also tested
    /// alone.
    /// </summary>
    public static double[]? Hardness(WatchedRuns all)
    {
        RunDistribution pooled = all.SegmentsAt(new Rule(0)).Fit([.. Enumerable.Range(0, all.Count)]);
        double everSolved = pooled.SolvedBy(pooled.Longest);
        (double Found, double Expected)[] clearest = ((double[])[0.25, 0.5, 1])
            .Select(share => Answers(all, pooled, Labelling.LongestShort(pooled, share * everSolved)))
            .MaxBy(Scatter)!;
        return Scatter(clearest) > 1 + Math.Sqrt(32.0 / all.Instances.Count(runs => runs.Length > 0))
            ? Array.ConvertAll(clearest, own => (own.Expected + 1) / (own.Found + 1))
            : null;
    }

    /// <summary>
    /// Whether the instance settles much of a summary's variance, so that a new seed would not change it.
    /// </summary>
    public static bool Settles(WatchedRuns all, BinnedColumn column)
    {
        double[] costs = all.CostsAt(column.Summary.Checkpoint);
        double runs = 0, instances = 0, sum = 0, squares = 0, between = 0;
        foreach (int[] own in all.Instances)
        {
            double count = 0, ownSum = 0;
            foreach (int run in own)
            {
                if (!double.IsNaN(costs[run]))
                {
                    int bin = column.OfRun[run];
                    (count, ownSum, squares) = (count + 1, ownSum + bin, squares + (bin * bin));
                }
            }

            (runs, sum, instances) = (runs + count, sum + ownSum, instances + Math.Min(1, count));
            between += count > 0 ? ownSum * ownSum / count : 0;
        }

        return !((squares - between) / (runs - instances) > 0.7 * (squares - (sum * sum / runs)) / (runs - 1));
    }

    /// <summary>
    /// By instance: its answers up to a cost, and those expected, which is its runs' cumulative hazard.
    /// </summary>
    private static (double Found, double Expected)[] Answers(WatchedRuns all, RunDistribution pooled, double limit)
    {
        double[] hazard = new double[pooled.Costs.Length + 1];
        for (int index = 0; index < pooled.Costs.Length; index++)
        {
            double solved = pooled.SolvedAt(index) - pooled.SolvedAt(index - 1);
            hazard[index + 1] = hazard[index] + (solved > 0 ? solved / pooled.RunningAt(index - 1) : 0);
        }

        return Array.ConvertAll(all.Instances, runs => (
            (double)runs.Count(run => all[run].Outcome == Outcome.Solved && all[run].Cost <= limit),
            runs.Sum(run => hazard[pooled.IndexAt(Math.Min(limit, all[run].Cost)) + 1])));
    }

    /// <summary>
    /// About 1 if the instances are alike. Then each one's answers scatter around their expected number with that as
    /// the variance, however its runs were cut, and even if it stopped at its first answer.
    /// </summary>
    private static double Scatter((double Found, double Expected)[] answers) =>
        answers.Sum(own => Math.Pow(own.Found - own.Expected, 2)) / answers.Sum(own => own.Expected);
}
