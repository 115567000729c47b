namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Orders clauses and their literals for vivification. Frequent literals come first, and clauses that begin alike
/// come together, so that they share decisions.
/// </summary>
internal sealed class VivifyOrder(ClauseDatabase clauses)
{
    private readonly RadixSorter _sorter = new();
    private readonly Vec<int> _schedule = new();
    private readonly Vec<Lit> _sorted = new();

    // By literal: first how often it occurs, and then its place when the most frequent come first.
    private readonly Vec<uint> _ranks = new();

    /// <summary>The clauses of a kind, with those not yet tried in front.</summary>
    public ReadOnlySpan<int> Schedule(bool learned, int minGlue, int maxGlue)
    {
        _schedule.Clear();
        _ranks.Resize(2 * clauses.Variables.Count).Clear();
        bool hasUntried = false;
        foreach (int offset in clauses.Arena.From(learned ? clauses.FirstLearned : 0))
        {
            Clause clause = clauses.Arena[offset];
            if (!clause.IsGarbage && clause.IsLearned == learned && clause.Glue >= minGlue && clause.Glue <= maxGlue)
            {
                _schedule.Add(offset);
                hasUntried |= !clause.Has(ClauseTraits.Vivified);
                foreach (Lit lit in clause.Lits)
                {
                    _ranks[lit.Code]++;
                }
            }
        }

        foreach (int offset in hasUntried ? [] : _schedule.Span)
        {
            clauses.Arena[offset].Unset(ClauseTraits.Vivified);
        }

        RankLiterals();
        SortSchedule(bySecond: true);
        SortSchedule(bySecond: false);
        return _schedule.Span;
    }

    public ReadOnlySpan<Lit> Sort(ReadOnlySpan<Lit> lits)
    {
        _sorter.Clear();
        foreach (Lit lit in lits)
        {
            _sorter.Add(_ranks[lit.Code], lit.Code);
        }

        _sorter.Sort();
        Span<Lit> sorted = _sorted.Resize(lits.Length);
        for (int place = 0; place < sorted.Length; place++)
        {
            sorted[place] = new Lit(_sorter[place]);
        }

        return sorted;
    }

    private void RankLiterals()
    {
        _sorter.Clear();
        for (int code = 0; code < _ranks.Count; code++)
        {
            if (_ranks[code] > 0)
            {
                _sorter.Add(~_ranks[code], code);
            }
        }

        _sorter.Sort();
        for (int place = 0; place < _sorter.Count; place++)
        {
            _ranks[_sorter[place]] = (uint)place;
        }
    }

    private void SortSchedule(bool bySecond)
    {
        _sorter.Clear();
        foreach (int offset in _schedule)
        {
            Clause clause = clauses.Arena[offset];
            (uint first, uint second) = (uint.MaxValue, uint.MaxValue);
            foreach (Lit lit in clause.Lits)
            {
                uint rank = _ranks[lit.Code];
                (first, second) = (Math.Min(first, rank), Math.Min(second, Math.Max(first, rank)));
            }

            _sorter.Add(bySecond ? second : first | (clause.Has(ClauseTraits.Vivified) ? 1u << 31 : 0), offset);
        }

        _sorter.Sort();
        for (int place = 0; place < _sorter.Count; place++)
        {
            _schedule[place] = _sorter[place];
        }
    }
}
