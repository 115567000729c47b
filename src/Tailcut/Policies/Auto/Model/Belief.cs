namespace Tailcut.Adaptive;

/// <summary>
/// A cutoff, with the chance that a run is solved by then and the run's mean cost, overhead included.
/// </summary>
internal readonly record struct Prospect(int Bin, double Chance, double Cost)
{
    public double Rate => Chance / Cost;
}

/// <summary>The posterior over one solver's run length on this instance, and the cutoff that follows from it.</summary>
internal sealed class Belief
{
    private readonly Failures _failures = new();
    private readonly PolicyContext _context;
    private readonly CostGrid _grid;
    private readonly int _lowestBin;

    // Empty until the first update, which a call that is over at once never needs.
    private float[] _prior = [];
    private float[] _weights = [];
    private float[] _scratch = [];
    private BestCosts? _bestCosts;
    private double _overhead;
    private long _failed;
    private long _failedWhenEstimated;

    public Belief(PolicyContext context, string? solver)
    {
        _context = context;
        _grid = CostGrid.Of(context.Call.Unit);
        Memory = new FamilyMemory(context.Search.RunsAreIndependent ? context.History : null, context.Call, solver);
        _lowestBin =
            _grid.BinOf(Math.Min(context.Call.Unit.DefaultCutoff, context.Expected / 4 ?? double.PositiveInfinity));
        _lowestBin = Math.Min(_lowestBin, Memory.ShortestProvenBin(_lowestBin));
    }

    /// <summary>
    /// No cutoff is below this: 100 ms or one step, unless the user or the runs have shown that less pays. Cutting a
    /// command has side effects, and its start-up alone can jitter by tens of milliseconds.
    /// </summary>
    public double Shortest => _grid[_lowestBin];

    public FamilyMemory Memory { get; }

    /// <summary>This call's runs that have ended.</summary>
    public BinnedRuns Runs { get; } = new();

    private BestCosts Known => _bestCosts ??= BestCosts.Of(_grid, _overhead, _failures);

    public void Observe(in Run run)
    {
        Runs.Add(_grid, run);
        _failed += run.Outcome == Outcome.Failed ? 1 : 0;
    }

    /// <summary>Goes back to what is believed of a search that has never been seen, before this call's runs.</summary>
    public void Forget()
    {
        _prior = FirstPrior.Create(_context.Call.Unit, _context.Expected);
        (_weights, _scratch) = (new float[_prior.Length], new float[_prior.Length]);
    }

    /// <summary>Brings the posterior up to date, supposing that the runs under way will be cut at these bins.</summary>
    public void Update(ReadOnlySpan<int> underWay, double overhead)
    {
        if (_prior.Length == 0)
        {
            Forget();
            FamilyPrior.Learn(_prior, Memory.Calls, FamilyMemory.Hash(_context.Call.Instance));
            _failures.Estimate(Memory.Calls, Runs);
        }

        if (_failed > AutoTuning.RefreshRatio * _failedWhenEstimated)
        {
            _failures.Estimate(Memory.Calls, Runs);
            (_failedWhenEstimated, _bestCosts) = (_failed, null);
        }

        if (overhead > AutoTuning.RefreshRatio * _overhead || overhead < _overhead / AutoTuning.RefreshRatio)
        {
            (_overhead, _bestCosts) = (overhead, null);
        }

        Array.Clear(_weights);
        Runs.AddEvidence(_weights);
        foreach (int bin in underWay)
        {
            Weights.Blend(_weights, 1, Shapes.LogOutlasts(bin), 1);
        }

        Weights.Exponentiate(_weights);
        Weights.Scale(_weights, 1 / Weights.Multiply(_weights, _prior));
    }

    /// <summary>
    /// The cutoff with the least regret for each success. A run's regret is its cost, less what its chance of success
    /// would have cost someone who knew the true hypothesis. Plain cost per success, the greedy rule, would keep
    /// cutting a steady search whose length is unknown, for it does not see that the work must be done again.
    /// </summary>
    public Prospect LeastRegret(double longest)
    {
        Known.Restarted.CopyTo(_scratch);
        Weights.Multiply(_scratch, _weights);
        var run = new Prospect(-1, 0, _overhead);
        Prospect best = default;
        double least = double.PositiveInfinity, solved = 0, valued = 0, worth = 0;
        for (int bin = 0, last = Math.Max(_lowestBin, _grid.BinOf(longest)); bin <= last; bin++)
        {
            run = Extend(run, ref solved, _weights);
            double before = valued;
            valued = Weights.Dot(_scratch, Shapes.SolvedBy(bin));
            worth += (valued - before) * _failures.SparedIn(bin);
            double regret = (run.Cost - worth) / run.Chance;
            if (bin == _lowestBin || (bin > _lowestBin && regret < least))
            {
                (least, best) = (regret, run);
            }
        }

        return best;
    }

    /// <summary>
    /// Where a run has been suspended after a bin, no work is lost and the greedy rule is right: the best rates of
    /// success of going on with it, and of a fresh run that is no longer than it. The posterior must not count it yet.
    /// </summary>
    public (Prospect Resumed, Prospect Fresh) BestRates(int passed, int horizon)
    {
        Prospect resumed = BestRate(_weights, passed, Math.Min(passed + horizon, CostGrid.Bins - 1), 0);
        _weights.CopyTo(_scratch, 0);
        Weights.Scale(_scratch, 1 / Math.Max(Weights.Multiply(_scratch, Shapes.SolvedBy(passed), -1, 1), 1e-12f));
        return (resumed, BestRate(_scratch, -1, passed, _overhead));
    }

    /// <summary>The fresh run with the best rate of success, among those that go no further than a bin.</summary>
    public Prospect BestRate(int last) => BestRate(_weights, -1, last, _overhead);

    /// <summary>The chance that this is an instance on which the best cutoff saves a third or more.</summary>
    public double ChanceThatRestartsHelp()
    {
        double chance = 0;
        ReadOnlySpan<float> uncut = Known.Uncut, restarted = Known.Restarted;
        for (int h = 0; h < Shapes.Hypotheses; h++)
        {
            chance += uncut[h] > AutoTuning.HelpfulGain * restarted[h] ? _weights[h] : 0;
        }

        return chance;
    }

    private Prospect BestRate(float[] weights, int passed, int last, double overhead)
    {
        double solved = passed < 0 ? 0 : Weights.Dot(weights, Shapes.SolvedBy(passed));
        Prospect run = new(passed, 0, overhead), best = new(Math.Max(last, _lowestBin), 0, 1);
        while (run.Bin < Math.Max(last, _lowestBin))
        {
            run = Extend(run, ref solved, weights);
            best = run.Bin >= _lowestBin && run.Rate >= best.Rate ? run : best;
        }

        return best;
    }

    /// <summary>Lets a run go on through one more bin.</summary>
    private Prospect Extend(in Prospect run, ref double solved, float[] weights)
    {
        int bin = run.Bin + 1;
        double before = solved, spared = _failures.SparedIn(bin);
        solved = Weights.Dot(weights, Shapes.SolvedBy(bin));
        double running = Math.Max(1 - (before + solved) / 2, 1e-6) * spared;
        return new Prospect(bin, run.Chance + (solved - before) * spared, run.Cost + running * _grid.Width(bin));
    }
}
