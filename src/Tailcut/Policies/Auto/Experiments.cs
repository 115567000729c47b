using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>So many runs at a cutoff, made for what they may teach.</summary>
internal readonly record struct Experiment(double Cutoff, double Runs);

/// <summary>
/// Cutoffs far from the usual one that deserve a test. A belief plans for one call, so it never pays for knowledge
/// that only later calls would gain from, and it could miss a second hump for ever. Each cutoff has a credit, counted
/// in usual costs of an answer. Its successes add to that, and the runs that reached it use it up.
/// </summary>
internal sealed class Experiments
{
    private readonly CostGrid _grid;
    private readonly int _calls;
    private readonly double _overhead;
    private readonly double[] _outlasted = new double[CostGrid.Bins];
    private readonly double[] _ended = new double[CostGrid.Bins];
    private readonly double[] _solved = new double[CostGrid.Bins];

    // Successes that followed a longer run on the same instance, each worth what calls had cost until then.
    private readonly double[] _rescues = new double[CostGrid.Bins];

    public Experiments(CostGrid grid, IReadOnlyList<PastCall> calls, BinnedRuns current, double overhead)
    {
        (_grid, _calls, _overhead) = (grid, calls.Count, overhead);
        double spent = 0;
        for (int i = 0; i <= calls.Count; i++)
        {
            BinnedRuns runs = i < calls.Count ? calls[i].Runs : current;
            spent += runs.Cost(grid, overhead);
            foreach ((int bin, Outcome outcome, long count) in runs.Entries)
            {
                (outcome == Outcome.CutOff ? _outlasted : _ended)[bin] += count;
                _solved[bin] += outcome == Outcome.Solved ? count : 0;
                bool hasOutlasted = runs.LongestBin > bin || runs.LongestCutBin >= bin;
                _rescues[bin] += outcome == Outcome.Solved && hasOutlasted ? spent / (i + 1) : 0;
            }
        }

        // From here on, runs that were cut at or above a bin, and the others at or below it.
        for (int bin = 1; bin < CostGrid.Bins; bin++)
        {
            _outlasted[^(bin + 1)] += _outlasted[^bin];
            _ended[bin] += _ended[bin - 1];
            _solved[bin] += _solved[bin - 1];
            _rescues[bin] += _rescues[bin - 1];
        }
    }

    /// <summary>
    /// Where runs usually go to their end: might a rare seed be far quicker? One quick success may have been an easy
    /// instance, so it earns credit only once. One that followed a longer run on the same instance was luck.
    /// </summary>
    public Experiment? Shorter(double usualCost, double shortest)
    {
        Experiment? best = null;
        double greatestShortfall = 1.25;
        for (int bin = Math.Max(1, _grid.BinOf(shortest)); LeastShortGain * (_grid[bin] + _overhead)
            < usualCost && bin < CostGrid.Bins - 1; bin++)
        {
            double each = _grid[bin] + _overhead;
            bool isWorthTrying = _calls <= EarlyCalls && _grid[bin] >= 3 * _overhead
                && each > usualCost / MostEarlyGain && each < usualCost / LeastEarlyGain;

            // The bin below counts, since a few successes understate their spread.
            double credit = _solved[bin - 1] > 0
                ? QuickRunCredit * usualCost + _rescues[bin - 1]
                : isWorthTrying ? EarlyCredit * usualCost : 0;
            double wanted = credit / each, made = _outlasted[bin] + _ended[^1];
            if (wanted > greatestShortfall * made)
            {
                best = new Experiment(_grid[bin], Math.Ceiling(wanted - made));
                greatestShortfall = _solved[bin - 1] > 0 ? wanted / made : greatestShortfall;
            }
        }

        return best;
    }

    /// <summary>
    /// Where most runs are cut: would going on be cheaper than starting again? It is tried for as long as the effort
    /// that runs have spent beyond the usual cutoff is repaid by their successes, give or take a little.
    /// </summary>
    public Experiment? Longer(in Prospect usual)
    {
        double usualCost = 1 / usual.Rate, effort = 0;
        Experiment? longest = null;
        for (int bin = usual.Bin + 1; bin < CostGrid.Bins && _grid[bin] <= LongestExperiment * usualCost;
            bin++)
        {
            effort += (_outlasted[bin] + _ended[^1] - (_ended[bin - 1] + _ended[bin]) / 2) * _grid.Width(bin);
            double credit = (LongRunCredit + _solved[bin] - _solved[usual.Bin]) * usualCost;

            // A cutoff near the usual one would teach little.
            bool isFar = bin > usual.Bin + 3 && _grid[bin] > usualCost / 6;
            longest = isFar && credit > effort + _grid[bin] ? new Experiment(_grid[bin], 1) : longest;
        }

        return longest;
    }
}
