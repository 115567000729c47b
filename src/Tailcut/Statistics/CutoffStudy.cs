namespace Tailcut;

/// <summary>
/// Chooses one safe cutoff for some instances, and finds by resampling what it will really cost and gain. Each
/// resample chooses its own cutoff and is then scored on the original runs, which measures how much a choice flatters
/// the runs that it was made on.
/// </summary>
internal sealed class CutoffStudy
{
    // A cutoff is charged its estimate plus this many standard errors, so one that rests on few answers loses.
    private const double Caution = 0.8;
    private const int MostResamples = 300;
    private const int FewestResamples = 40;
    private const double WorkAllowed = 3e7;

    private readonly IReadOnlyList<RunDistribution> _instances;
    private readonly Tally[] _coarse;
    private readonly double[] _grid;
    private readonly double[] _costs;
    private readonly double[] _charges;
    private readonly double _overhead;
    private readonly int _first;
    private readonly bool _areComplete;

    // Buffers by length, which the instances share since there may be very many.
    private readonly Dictionary<int, RunDistribution> _copies = [];
    private int _last;

    /// <param name="instances">Each has a solved run.</param>
    /// <param name="overhead">What each run costs to start.</param>
    /// <param name="floor">The least cutoff that may be chosen; above 0.</param>
    /// <param name="wholeNumbers">Whether cost is counted.</param>
    public CutoffStudy(IReadOnlyList<RunDistribution> instances, double overhead, double floor, bool wholeNumbers)
    {
        (_instances, _overhead) = (instances, overhead);
        _areComplete = instances.All(runs => runs.Unseen == 0);
        double least = instances.Min(runs => runs.Costs[0] > 0 ? runs.Costs[0] : floor);
        _grid = CutoffGrid.Spanning(
            Math.Min(least, floor), Math.Max(floor, instances.Max(runs => runs.Longest)), wholeNumbers);
        _first = Array.FindIndex(_grid, cutoff => cutoff >= floor);
        _last = _grid.Length - 1;
        _coarse = [.. instances.Select(runs => CutoffGrid.Coarsen(runs.Tally, _grid))];
        (_costs, _charges) = (new double[_grid.Length], new double[_grid.Length]);
    }

    /// <summary>The cutoff, the sum of the instances' expected costs with it, and the gain over no cutoff.</summary>
    public (double Cutoff, double Cost, Interval Gain) Run()
    {
        foreach (RunDistribution runs in _instances)
        {
            Charge(runs);
        }

        int chosen = Cheapest();
        double cost = _costs[chosen];
        if (cost == 0)
        {
            return (_grid[chosen], 0, new Interval(1, 1, 1));
        }

        // No resample will choose a cutoff that costs several times the best.
        _last = Array.FindLastIndex(_costs, other => other <= 3 * _charges[chosen]);
        Resample[] resamples = Draw(chosen);
        double Quantile(double share, Func<Resample, double> figure) =>
            resamples.Select(figure).Order().ElementAt((int)Math.Round(share * (resamples.Length - 1)));

        // Where a cutoff rests on few answers the error is lopsided, and only the second form of the low end sees that.
        double correction = Math.Max(1, Quantile(0.5, resample => resample.Optimism));
        double low = Math.Min(
            Quantile(Interval.TailChance, resample => resample.Uncut / resample.Optimism),
            Quantile(Interval.TailChance, resample => resample.Uncut / resample.Cost)
                / Quantile(0.5, resample => resample.Uncut / resample.Cost) / correction);
        double high = _areComplete
            ? Quantile(1 - Interval.TailChance, resample => resample.UncutWithTail / resample.Optimism)
            : double.PositiveInfinity;
        double plain = _instances.Sum(runs => runs.UncutCost(_overhead)) / cost, gain = plain / correction;
        return (_grid[chosen], cost * correction,
            new Interval(gain, Math.Min(gain, plain * low), Math.Max(gain, plain * high)));
    }

    private static double Weight(double runs, SeededRandom? random) =>
        runs == 0 || random is null ? runs : Gamma.Draw(runs, random);

    /// <summary>Rubin's Bayesian bootstrap, which drops no run and so leaves no instance unsolved.</summary>
    private Resample[] Draw(int chosen)
    {
        TailMean?[] tails = [.. _instances.Select((runs, instance) => TailOf(runs, _coarse[instance]))];
        double uncut = Reweigh(tails, null).Uncut;
        double[] original = [.. _costs];

        double work = _coarse.Sum(tally => (4.0 * tally.Length) + _last - _first);
        var resamples = new Resample[(int)Math.Clamp(WorkAllowed / work, FewestResamples, MostResamples)];
        var random = new SeededRandom(1);
        foreach (ref Resample resample in resamples.AsSpan())
        {
            (double uncutAgain, double withTails) = Reweigh(tails, random);
            int own = Cheapest();
            resample = new Resample(
                uncutAgain / uncut, withTails / uncut, _costs[chosen] / original[chosen], original[own] / _costs[own]);
        }

        return resamples;
    }

    /// <summary>Null where the tail is light, or was cut off.</summary>
    private TailMean? TailOf(RunDistribution runs, Tally coarse)
    {
        if (!_areComplete || Tails.Right(runs) is not { IsHeavy: not false } tail)
        {
            return null;
        }

        double? median = runs.Quantile(runs.SolvedBy(runs.Longest) / 2);
        return new TailMean(coarse, median > 0 ? median.Value : tail.Threshold);
    }

    /// <summary>
    /// Gives each run a random weight, or with null its own, and sums the costs. Returns that with no cutoff, as seen
    /// and with the tails drawn out.
    /// </summary>
    private (double Uncut, double WithTails) Reweigh(TailMean?[] tails, SeededRandom? random)
    {
        Array.Clear(_costs);
        Array.Clear(_charges);
        double uncut = 0, withTails = 0;
        for (int instance = 0; instance < _coarse.Length; instance++)
        {
            RunDistribution runs = Reweighed(_coarse[instance], random);
            Charge(runs);
            uncut += runs.UncutCost(_overhead);
            withTails += Math.Max(
                runs.UncutCost(_overhead), (_overhead + tails[instance]?.Of(runs)) / runs.SolvedBy(runs.Longest) ?? 0);
        }

        return (uncut, withTails);
    }

    /// <summary>The result is valid only until the next call.</summary>
    private RunDistribution Reweighed(Tally from, SeededRandom? random)
    {
        RunDistribution copy = _copies.GetValueOrDefault(from.Length)
            ?? (_copies[from.Length] = new RunDistribution(new Tally(new double[from.Length])));
        Tally to = copy.Tally;
        for (int index = 0; index < from.Length; index++)
        {
            to.Costs[index] = from.Costs[index];
            to.Solved[index] = Weight(from.Solved[index], random);
            to.Failed[index] = Weight(from.Failed[index], random);
            to.CutOff[index] = Weight(from.CutOff[index], random);
        }

        copy.Refit();
        return copy;
    }

    /// <summary>Adds an instance's E(T) at each cutoff to the costs, and with its margin to the charges.</summary>
    private void Charge(RunDistribution runs)
    {
        Tally tally = runs.Tally;
        double answers = 0;
        for (int cell = _first, index = -1; cell <= _last; cell++)
        {
            for (; index + 1 < tally.Length && tally.Costs[index + 1] <= _grid[cell]; index++)
            {
                answers += tally.Solved[index + 1];
            }

            double cost = runs.ExpectedCostAt(index, _grid[cell], _overhead);
            _costs[cell] += cost;
            _charges[cell] += cost * (1 + (Caution * Math.Sqrt((1 - runs.SolvedAt(index)) / answers)));
        }
    }

    private int Cheapest()
    {
        int best = _first;
        for (int cell = _first + 1; cell <= _last; cell++)
        {
            best = _charges[cell] < _charges[best] ? cell : best;
        }

        return best;
    }

    /// <summary>Each figure is a ratio between a resample and the original, so that coarsening cancels out.</summary>
    /// <param name="Uncut">The cost with no cutoff.</param>
    /// <param name="UncutWithTail">The same, with the tail drawn out.</param>
    /// <param name="Cost">The cost of the original's cutoff.</param>
    /// <param name="Optimism">What the resample's own cutoff costs on the original, over what it promised.</param>
    private readonly record struct Resample(double Uncut, double UncutWithTail, double Cost, double Optimism);
}
