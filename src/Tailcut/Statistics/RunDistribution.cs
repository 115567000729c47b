namespace Tailcut;

/// <summary>A cutoff, and the expected cost of an answer when every run is restarted there.</summary>
/// <param name="Cutoff">Above 0; infinite for none.</param>
/// <param name="ExpectedCost">Of all runs up to the first answer, their overhead included.</param>
public readonly record struct CutoffCost(double Cutoff, double ExpectedCost);

/// <summary>
/// The distribution of a search's run length, estimated from runs of which some were cut off or failed: Aalen and
/// Johansen's estimator, which is Kaplan and Meier's when none failed. At a tie, endings come before cut-off runs.
/// </summary>
/// <remarks>
/// Nothing is known past <see cref="Longest"/> unless <see cref="IsComplete"/>. There, the functions assume that runs
/// still going never end, so the chances of ending are lower bounds and the costs are upper bounds.
/// </remarks>
public sealed class RunDistribution
{
    private readonly double[] _costs;
    private readonly double[] _running;
    private readonly double[] _solved;
    private readonly double[] _meanCost;

    internal RunDistribution(Tally tally)
    {
        Tally = tally;
        _costs = tally.Costs;
        _running = new double[tally.Length];
        _solved = new double[tally.Length];
        _meanCost = new double[tally.Length];
        Refit();
    }

    /// <summary>The number of runs.</summary>
    public int Count => SolvedCount + FailedCount + CutOffCount;

    /// <summary>The number of runs that gave an answer.</summary>
    public int SolvedCount { get; private set; }

    /// <summary>The number of runs that ended with no answer.</summary>
    public int FailedCount { get; private set; }

    /// <summary>The number of runs that were stopped.</summary>
    public int CutOffCount { get; private set; }

    /// <summary>The distinct costs seen, in rising order. The chances change only at these.</summary>
    public ReadOnlySpan<double> Costs => _costs;

    /// <summary>The largest cost seen; 0 with no runs.</summary>
    public double Longest => _costs.Length > 0 ? _costs[^1] : 0;

    /// <summary>Whether the longest runs ended by themselves, so that the estimate covers every cost.</summary>
    public bool IsComplete => _costs.Length > 0 && _running[^1] == 0;

    internal Tally Tally { get; }

    /// <summary>
    /// The chance of a run whose end was never seen. One run that ends just as the others are stopped makes the
    /// estimate complete, but tells nothing of them.
    /// </summary>
    internal double Unseen => CutOffCount > 0 && Array.FindLastIndex(Tally.CutOff, count => count > 0) is var last
        && _costs[last] >= 0.98 * Longest
        ? _running[last]
        : RunningAfter(Longest);

    /// <summary>Estimates the distribution from independent runs of one search.</summary>
    public static RunDistribution Fit(ReadOnlySpan<Run> runs) => new(Tally.Of(runs));

    /// <summary>F(T): the chance that a run is solved at this cost or less.</summary>
    public double SolvedBy(double cost) => SolvedAt(IndexAt(cost));

    /// <summary>The chance that a run has failed at this cost or less.</summary>
    public double FailedBy(double cost) => FailedCount == 0 ? 0 : Math.Max(0, 1 - SolvedBy(cost) - RunningAfter(cost));

    /// <summary>S(T): the chance that a run is still going after this cost.</summary>
    public double RunningAfter(double cost) => RunningAt(IndexAt(cost));

    /// <summary>L(T): the mean cost of a run that is cut at this cutoff.</summary>
    public double MeanCost(double cutoff) => MeanCostAt(IndexAt(cutoff), cutoff);

    /// <summary>
    /// E(T) = (overhead + L(T)) / F(T): the expected cost of an answer when every run is restarted at this cutoff.
    /// Infinite if no run was solved by then.
    /// </summary>
    public double ExpectedCost(double cutoff, double overhead = 0) => ExpectedCostAt(IndexAt(cutoff), cutoff, overhead);

    /// <summary>
    /// The cutoff with the least <see cref="ExpectedCost"/>, the larger one at a tie; null if no run was solved. It
    /// flatters itself, since one lucky short run makes a tiny cutoff look best.
    /// </summary>
    /// <param name="overhead">What each run costs to start.</param>
    /// <param name="minCutoff">The least cutoff allowed. By default it is the least cost seen that is above 0.</param>
    public CutoffCost? BestCutoff(double overhead = 0, double minCutoff = 0)
    {
        if (minCutoff <= 0)
        {
            int firstPositive = IndexAt(0) + 1;
            minCutoff = firstPositive < _costs.Length ? _costs[firstPositive] : double.PositiveInfinity;
        }

        int first = IndexAt(minCutoff);
        var best = new CutoffCost(minCutoff, ExpectedCostAt(first, minCutoff, overhead));
        for (int index = first + 1; index < _costs.Length; index++)
        {
            if (Tally.Solved[index] > 0 && (overhead + _meanCost[index]) / _solved[index] is var cost
                && cost <= best.ExpectedCost)
            {
                best = new CutoffCost(_costs[index], cost);
            }
        }

        return double.IsFinite(best.ExpectedCost) ? best : null;
    }

    /// <summary>The least cost by which this share of runs is solved; null if the runs seen do not reach it.</summary>
    public double? Quantile(double share)
    {
        // The sums carry rounding errors, and half of ten runs must still be reached at the fifth.
        double wanted = Math.Max(share - 1e-12, double.Epsilon);
        int index = Array.FindIndex(_solved, solved => solved >= wanted);
        return index < 0 ? null : _costs[index];
    }

    /// <summary>The place in <see cref="Costs"/> of the last one that is at most this; −1 if there is none.</summary>
    internal int IndexAt(double cost) =>
        _costs.AsSpan().BinarySearch(cost) is var found && found >= 0 ? found : ~found - 1;

    internal double SolvedAt(int index) => index < 0 ? 0 : _solved[index];

    internal double RunningAt(int index) => index < 0 ? 1 : _running[index];

    internal double MeanCostAt(int index, double cutoff) =>
        index < 0 ? cutoff
        : _running[index] == 0 ? _meanCost[index]
        : _meanCost[index] + (_running[index] * (cutoff - _costs[index]));

    internal double ExpectedCostAt(int index, double cutoff, double overhead) =>
        SolvedAt(index) > 0 ? (overhead + MeanCostAt(index, cutoff)) / _solved[index] : double.PositiveInfinity;

    /// <summary>
    /// The expected cost of an answer with no cutoff, where only a failure starts another run. Unless the estimate is
    /// complete this is a lower bound: the runs still going are taken to be solved the moment they were stopped.
    /// </summary>
    internal double UncutCost(double overhead) => (overhead + _meanCost[^1]) / (_solved[^1] + _running[^1]);

    /// <summary>Estimates from the tally's present counts, in place, so that resampling allocates nothing.</summary>
    internal void Refit()
    {
        (double[] solved, double[] failed, double[] cutOff) = (Tally.Solved, Tally.Failed, Tally.CutOff);

        // First, the runs that go on past each cost. Summing from the end makes the last of them exactly 0.
        double later = 0, allSolved = 0, allFailed = 0, allCutOff = 0;
        for (int index = _costs.Length - 1; index >= 0; index--)
        {
            _running[index] = later + cutOff[index];
            later = _running[index] + solved[index] + failed[index];
            allSolved += solved[index];
            allFailed += failed[index];
            allCutOff += cutOff[index];
        }

        (SolvedCount, FailedCount, CutOffCount) = ((int)allSolved, (int)allFailed, (int)allCutOff);
        double running = 1, solvedSoFar = 0, area = 0, lastCost = 0;
        for (int index = 0; index < _costs.Length; index++)
        {
            area += running * (_costs[index] - lastCost);
            lastCost = _costs[index];
            double ended = solved[index] + failed[index];
            if (ended > 0)
            {
                double chanceOfEach = running / (_running[index] + ended);
                solvedSoFar = Math.Min(1, solvedSoFar + (chanceOfEach * solved[index]));
                running = chanceOfEach * _running[index];
            }

            (_running[index], _solved[index], _meanCost[index]) = (running, solvedSoFar, area);
        }
    }
}
