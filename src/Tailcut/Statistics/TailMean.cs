namespace Tailcut;

/// <summary>
/// The mean run length if the tail goes on as it began. A sample seldom holds the rare long runs that make up much of
/// a heavy tail's mean, and no resample of it can, so this sets the upper end of a gain's interval.
/// </summary>
/// <remarks>
/// Above a threshold u, y = ln(t / u) is given the hazard a + b·y. With b = 0 that is a power law, whose mean may be
/// infinite; with b above 0 it bends down like a log-normal.
/// </remarks>
internal sealed class TailMean
{
    private const int Halvings = 10;

    private readonly double _threshold;
    private readonly double[] _logs;

    /// <summary>Prepares for distributions on these costs.</summary>
    public TailMean(double[] costs, double threshold)
    {
        _threshold = threshold;
        _logs = [.. costs.Where(cost => cost > threshold).Select(cost => Math.Log(cost / threshold))];
    }

    public double Of(RunDistribution runs)
    {
        Tally tally = runs.Tally;
        int first = tally.Length - _logs.Length;
        double endings = 0, linear = 0, square = 0;
        for (int index = 0; index < _logs.Length; index++)
        {
            endings += tally.Ended(first + index);
            linear += tally.Total(first + index) * _logs[index];
            square += tally.Total(first + index) * _logs[index] * _logs[index] / 2;
        }

        if (endings == 0)
        {
            return runs.MeanCost(runs.Longest);
        }

        // At the likelihood's maximum a·linear + b·square = endings, which leaves only b's share of them to find.
        double share = 0;
        for (double step = 0.5, halving = 0; halving < Halvings; halving++, step /= 2)
        {
            double rise = 0, trial = share + step;
            for (int index = 0; index < _logs.Length; index++)
            {
                double difference = (_logs[index] / square) - (1 / linear);
                rise += tally.Ended(first + index) * difference / ((1 / linear) + (trial * difference));
            }

            share = rise > 0 ? trial : share;
        }

        // The mean excess over u is u · ∫ exp((1 − a)·y − b·y² / 2) dy.
        double a = endings * (1 - share) / linear, rootOfB = Math.Sqrt(endings * share / square);
        double excess = rootOfB > 0 ? Mills((a - 1) / rootOfB) / rootOfB : a > 1 ? 1 / (a - 1) : double.PositiveInfinity;
        return runs.MeanCost(_threshold) + (runs.RunningAfter(_threshold) * _threshold * excess);
    }

    /// <summary>The normal tail over the normal density, by Börjesson and Sundberg's approximation, to 0.3 %.</summary>
    private static double Mills(double x) => x >= 0
        ? 1 / ((0.661 * x) + (0.339 * Math.Sqrt((x * x) + 5.51)))
        : (Math.Sqrt(2 * Math.PI) * Math.Exp(x * x / 2)) - Mills(-x);
}
