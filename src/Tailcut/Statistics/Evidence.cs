namespace Tailcut;

/// <summary>
/// Tests whether restarts help at all. They do exactly when answers come at a higher rate before some cutoff than
/// after it. With a constant rate they neither help nor harm, so that is the hypothesis to reject: the answers then
/// fall evenly over the total cost spent, however the runs were cut off.
/// </summary>
internal static class Evidence
{
    /// <summary>
    /// −ln of the chance that a constant rate would show a drop as marked as these runs do, at any cutoff.
    /// </summary>
    public static double Significance(RunDistribution runs, double overhead)
    {
        Tally tally = runs.Tally;
        double answers = runs.SolvedCount, total = runs.Count * overhead;
        for (int index = 0; index < tally.Length; index++)
        {
            total += tally.Total(index) * tally.Costs[index];
        }

        double best = 0, early = 0, going = runs.Count, spentByEnded = runs.Count * overhead;
        for (int index = 0; index < tally.Length - 1; index++)
        {
            early += tally.Solved[index];
            going -= tally.Total(index);
            spentByEnded += tally.Total(index) * tally.Costs[index];
            double expected = answers * (spentByEnded + (going * tally.Costs[index])) / total;
            if (tally.Solved[index] > 0 && early > expected && expected > 0)
            {
                double late = answers - early;
                best = Math.Max(best, (early * Math.Log(early / expected))
                    + (late > 0 ? late * Math.Log(late / (answers - expected)) : 0));
            }
        }

        // The likelihood ratio is the best of many cutoffs, which act like about this many separate tries.
        double tries = runs.IsComplete && answers <= 2 ? 0.25 : Math.Max(1, Math.Log(answers + 1)) * 0.55;
        return best == 0 ? 0 : Math.Max(0, best - Math.Log(tries));
    }

    /// <summary>
    /// Whether the instances' evidence together passes the level of a normal quantile (Fisher's method).
    /// </summary>
    public static bool Passes(double totalSignificance, int instances, double z) =>
        instances > 0 && totalSignificance > Gamma.Quantile(instances, z);
}
