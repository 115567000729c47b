namespace Tailcut;

/// <summary>
/// Runs of one solver on one instance whose limits were set beforehand, such as B/j for run j. Between two
/// neighbouring costs or limits, a <i>stretch</i>, Lemma 3 sees the same two counts.
/// </summary>
internal sealed class Trace
{
    private readonly double[] _starts;
    private readonly int[] _allowed;
    private readonly int[] _outlasted;
    private readonly double[] _logFactorials;

    public Trace(Run[] runs)
    {
        // Past the greatest limit, a run that had not succeeded is taken never to. A failed run never does.
        double greatest = runs.Length > 0 ? runs.Max(run => run.Limit) : 0;
        double[] Limits(IEnumerable<Run> some) =>
            [.. some.Select(run => run.Limit).Where(limit => limit < greatest).Order()];
        Run[] solved = Array.FindAll(runs, run => run.Outcome == Outcome.Solved && run.Cost <= run.Limit);
        double[] limits = Limits(runs), limitsOfSolved = Limits(solved);
        double[] costs = [.. solved.Select(run => run.Cost).Order()];

        FirstSuccess = costs.Length > 0 ? costs[0] : double.PositiveInfinity;
        _starts = [.. costs.Concat(limits.Where(limit => limit > FirstSuccess)).Append(0).Distinct().Order()];
        _allowed = Array.ConvertAll(_starts, start => runs.Length - AtMost(limits, start));
        _outlasted =
            [.. _starts.Select((start, i) => _allowed[i] - AtMost(costs, start) + AtMost(limitsOfSolved, start))];
        _logFactorials = Gamma.LogFactorials(runs.Length);
    }

    public double FirstSuccess { get; }

    /// <summary>Whether the limits are B, B/2, B/3 and so on, give or take their rounding.</summary>
    public static bool IsHarmonic(Run[] runs, CostUnit unit)
    {
        // Most logs have one limit for all runs, and sorting a million of those would only waste memory.
        double highest = runs.Length > 0 ? runs.Max(run => run.Limit) : 0;
        if (runs.Count(run => run.Limit == highest) > 1)
        {
            return false;
        }

        double[] limits = [.. runs.Select(run => run.Limit).OrderDescending()];
        return limits is [< double.PositiveInfinity and var bound, _, _, ..]
            && limits.Index()
                .All(run => Math.Abs(run.Item - bound / (run.Index + 1))
                    <= (unit.IsWhole ? 1 : 0.01 * run.Item + 5e-4));
    }

    public int StretchOf(double cutoff) => AtMost(_starts, cutoff) - 1;

    public double StartOf(int stretch) => stretch < _starts.Length ? _starts[stretch] : double.PositiveInfinity;

    /// <summary>
    /// The factors of Lemma 3 for some runs that end in a stretch, given how many longer ones the profile has.
    /// </summary>
    public double Factors(int stretch, long longer, long runs)
    {
        int allowed = _allowed[stretch], outlasted = _outlasted[stretch];
        if (outlasted == allowed)
        {
            return 1;
        }

        // A sample that stopped short of j = B cannot be drawn from without replacement any more.
        if (longer >= allowed)
        {
            return Math.Pow((double)outlasted / allowed, runs);
        }

        (long good, long all) = (outlasted - longer, allowed - longer);
        return runs > good ? 0
            : runs == 1 ? (double)good / all
            : Math.Exp(
                _logFactorials[good] - _logFactorials[good - runs] - _logFactorials[all] + _logFactorials[all - runs]);
    }

    private static int AtMost(double[] sorted, double value)
    {
        int low = 0, high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = sorted[middle] > value ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
