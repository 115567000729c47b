namespace Tailcut;

/// <summary>Asks whether the gain from restarts is still there when runs are split into classes.</summary>
/// <param name="runs">Each with the number of its instance and solver.</param>
/// <param name="unit">What they count.</param>
internal sealed class SpreadCheck((int Group, Run Run)[] runs, CostUnit unit)
{
    // The classes must account for this share of the variance of the costs' logarithms.
    private const double LeastExplained = 0.2;

    private readonly double _least = runs.Select(one => one.Run.Cost).Where(cost => cost > 0).DefaultIfEmpty(1).Min();
    private double? _gain;

    /// <summary>Whether restarts seem to help, and over half of that, on a log scale, is due to the classes.</summary>
    public bool IsExplainedBy(int[] classes)
    {
        Run[][] whole = [.. runs.GroupBy(one => one.Group, one => one.Run, (_, own) => own.ToArray())];
        Run[][] split = [.. runs.Zip(classes)
            .GroupBy(one => (one.First.Group, one.Second), one => one.First.Run, (_, own) => own.ToArray())];
        return DiffersBeyondChance(whole, split) && (_gain ??= GainOf(whole)) is > 1 and var gain
            && GainOf(split) < Math.Sqrt(gain);
    }

    /// <summary>An analysis of variance, at about the 0.1 % level, since a table may have many columns.</summary>
    private bool DiffersBeyondChance(Run[][] whole, Run[][] split)
    {
        (double added, double left) = (split.Length - whole.Length, runs.Length - split.Length);
        (double before, double after) = (whole.Sum(Squares), split.Sum(Squares));
        return added > 0 && left > 0 && before - after > LeastExplained * before
            && before - after > (1 + (8 / left)) * 2 * Gamma.Quantile(added / 2, 3.1) * after / left;
    }

    private double Squares(Run[] group)
    {
        double[] logs = Array.ConvertAll(group, run => Math.Log(Math.Max(run.Cost, _least)));
        double mean = logs.Average();
        return logs.Sum(log => (log - mean) * (log - mean));
    }

    /// <summary>By one cutoff for all or by each group's own, whichever shows more; 1 if neither is advised.</summary>
    private double GainOf(Run[][] groups)
    {
        RunDistribution[] fits = Array.ConvertAll(groups, group => RunDistribution.Fit(group));
        Advice[] own = [.. fits.Where(fit => fit.SolvedCount > 0).Select(fit => Advice.For([fit], unit))];
        double restarted = own.Sum(advice => advice.Recommended?.ExpectedCost ?? advice.UncutCost!.Value);
        return Math.Max(
            restarted > 0 ? own.Sum(advice => advice.UncutCost!.Value) / restarted : 1,
            Advice.For(fits, unit) is { Verdict: Verdict.Restart, Gain: { } shared } ? shared.Value : 1);
    }
}
