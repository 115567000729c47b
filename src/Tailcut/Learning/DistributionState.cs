using System.Numerics;

namespace Tailcut;

/// <summary>An instance's state, worked out from each solver's estimated distribution of run lengths.</summary>
/// <remarks>
/// Exact where no run fails. A failed run ends early, which makes the clock random; it is then advanced by the mean
/// cost of an unsuccessful run, which errs only near the bound.
/// </remarks>
internal sealed class DistributionState(RecordedInstance instance, CostModel costModel) : InstanceState(costModel)
{
    private readonly Cache _cache = new();

    public override double Take(Block block)
    {
        (Move move, long runs) = block;
        RunDistribution runLength = instance.Distribution(move.Solver);
        double span = runLength.IsComplete ? Math.Min(move.Cutoff, runLength.Longest) : move.Cutoff;
        double cost = 0;
        while (runs > 0 && !IsSettled)
        {
            double start = Math.Min(CostModel.Overhead, Left), length = Math.Min(move.Cutoff, Left - start);
            int index = runLength.IndexAt(length);
            double chance = runLength.SolvedAt(index), mean = runLength.MeanCostAt(index, length);
            double wasted = runLength.FailedCount == 0 || chance > 1 - 1e-9
                ? length
                : Math.Max((mean - SolvedArea(move.Solver, index)) / (1 - chance), 1e-9 * CostModel.Bound);

            // All the runs that the bound does not shorten are alike, and sum as a geometric series.
            double alike =
                Math.Clamp(1 + Math.Floor((Left - start - span) / (start + wasted)), 1, Math.Min(runs, 1e15));
            double missed = alike == 1 ? 1 - chance : Math.Pow(1 - chance, alike);
            cost += Unsolved * (start + mean) * (chance > 0 ? (1 - missed) / chance : alike);
            Unsolved *= missed;
            Clock += alike * (start + wasted);
            runs -= (long)alike;
        }

        return cost;
    }

    public override void AddGains(Move[] moves, Span<double> gains)
    {
        double[] chances =
            _cache.Chances ??= [.. moves.Select(move => instance.Distribution(move.Solver).SolvedBy(move.Cutoff))];
        int i = 0;
        for (; i <= gains.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(gains[i..]) + new Vector<double>(chances, i) * Unsolved).CopyTo(gains[i..]);
        }

        for (; i < gains.Length; i++)
        {
            gains[i] += chances[i] * Unsolved;
        }
    }

    public override InstanceState Copy() => (InstanceState)MemberwiseClone();

    /// <summary>The part of a run's mean cost that comes from runs solved up to an index of the distribution.</summary>
    private double SolvedArea(int solver, int index)
    {
        if (!_cache.SolvedAreas.TryGetValue(solver, out double[]? areas))
        {
            RunDistribution runLength = instance.Distribution(solver);
            _cache.SolvedAreas[solver] = areas = new double[runLength.Costs.Length + 1];
            for (int i = 0; i < runLength.Costs.Length; i++)
            {
                areas[i + 1] = areas[i] + runLength.Costs[i] * (runLength.SolvedAt(i) - runLength.SolvedAt(i - 1));
            }
        }

        return areas[index + 1];
    }

    /// <summary>All copies share this cache, so they must all be asked about the same list of moves.</summary>
    private sealed class Cache
    {
        public double[]? Chances { get; set; }

        public Dictionary<int, double[]> SolvedAreas => field ??= [];
    }
}
