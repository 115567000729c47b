namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Forgets the learned clauses that promise least: those of high glue, then the long ones.</summary>
internal sealed class Reducer(ClauseDatabase clauses, Collector collector, Tiers tiers, Tuning tuning)
{
    private readonly RadixSorter _candidates = new();
    private long _reductions;

    /// <summary>The count of conflicts at which the next reduction is due.</summary>
    public long Due { get; private set; } = tuning.ReduceInterval;

    public void Reduce(long conflicts)
    {
        tiers.Update();
        GatherCandidates();
        _candidates.Sort();
        for (int place = (int)(_candidates.Count * tuning.KeptShare); place < _candidates.Count; place++)
        {
            clauses.Discard(_candidates[place]);
        }

        collector.Collect();
        Due = conflicts + (long)(tuning.ReduceInterval * Math.Sqrt(++_reductions));
    }

    private void GatherCandidates()
    {
        Trail trail = clauses.Trail;
        _candidates.Clear();
        foreach (int offset in clauses.Arena.From(clauses.FirstLearned))
        {
            Clause clause = clauses.Arena[offset];
            if (!clause.IsLearned || clause.IsGarbage)
            {
                continue;
            }

            if (!tiers.Protects(clause) && !trail.IsForcedBy(clause[0], offset) && !trail.IsForcedBy(clause[1], offset))
            {
                _candidates.Add(((uint)clause.Glue << 16) | (uint)Math.Min(clause.Size, ushort.MaxValue), offset);
            }

            clause.Freshness -= (byte)(clause.Freshness > 0 ? 1 : 0);
        }
    }
}
