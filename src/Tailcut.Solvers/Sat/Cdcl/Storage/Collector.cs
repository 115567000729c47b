using System.Diagnostics;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Removes garbage, compacts the arena, and sets the watches to match.</summary>
internal sealed class Collector(ClauseDatabase clauses)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly ClauseArena _arena = clauses.Arena;
    private readonly WatchLists _watches = clauses.Watches;
    private readonly Vec<Lit> _lits = new();

    /// <summary>How many facts there were when the clauses were last rid of them.</summary>
    public int SweptFacts { get; private set; }

    /// <summary>Collects on any level. Garbage that is the reason of a literal stays for now.</summary>
    public void Collect()
    {
        int start = clauses.FirstGarbage;
        if (start >= _arena.End)
        {
            return;
        }

        UnwatchFrom(start);
        Compact(start);
        foreach (int offset in _arena.From(start))
        {
            clauses.Watch(offset);
        }

        _watches.Defragment();
    }

    /// <summary>At the root, removes satisfied clauses and false literals too.</summary>
    public void Sweep()
    {
        Detach();
        Attach();
    }

    /// <summary>
    /// At the root, takes all watches away. Until <see cref="Attach"/>, binary clauses are in the arena too.
    /// </summary>
    public void Detach()
    {
        Debug.Assert(_trail.Level == 0, "Only facts need no reasons.");
        _arena.Reserve(clauses.DetachedWords);
        for (int code = 0; code < 2 * clauses.Variables.Count; code++)
        {
            foreach (Lit other in _watches.Binaries(new Lit(code)))
            {
                if (code < other.Code)
                {
                    _arena.Add([new Lit(code), other]);
                }
            }
        }

        _watches.Clear();
        clauses.BinaryCount = 0;
    }

    /// <summary>Watches all clauses again. Facts found meanwhile are left to be propagated.</summary>
    public void Attach()
    {
        _trail.Propagated = SweptFacts = _trail.Count;
        foreach (int offset in _arena)
        {
            Clause clause = _arena[offset];
            if (!clause.IsGarbage && Clean(offset))
            {
                _watches.Expect(clause[0], clause.Size);
                _watches.Expect(clause[1], clause.Size);
            }
        }

        _watches.LayOut();
        foreach (int offset in _arena)
        {
            Clause clause = _arena[offset];
            if (clause.Size == 2 && !clause.IsGarbage)
            {
                clauses.WatchBinary(clause[0], clause[1]);
            }
        }

        Compact(0);
        foreach (int offset in _arena)
        {
            clauses.Watch(offset);
        }
    }

    /// <summary>Rids a clause that is not watched of facts and removed variables. False if it is garbage now.</summary>
    public bool Clean(int offset)
    {
        Clause clause = _arena[offset];
        Flat<sbyte> values = _trail.Values;
        bool hasFalse = false;
        foreach (Lit lit in clause.Lits)
        {
            if (values[lit] > 0 || (clause.IsLearned && clauses.Variables.IsRemoved(lit.Var)))
            {
                clauses.Discard(offset);
                return false;
            }

            hasFalse |= values[lit] < 0;
        }

        if (hasFalse)
        {
            _lits.Clear();
            foreach (Lit lit in clause.Lits)
            {
                if (values[lit] == 0)
                {
                    _lits.Add(lit);
                }
            }

            clauses.Rewrite(offset, _lits.Span);
        }

        return !clause.IsGarbage;
    }

    private void UnwatchFrom(int start)
    {
        for (int code = 0; code < 2 * clauses.Variables.Count; code++)
        {
            Span<Watch> watches = _watches.Watches(new Lit(code));
            int kept = 0;
            foreach (Watch watch in watches)
            {
                watches[kept] = watch;
                kept += watch.Clause < start ? 1 : 0;
            }

            _watches.DropWatches(new Lit(code), watches.Length - kept);
        }
    }

    private void Compact(int start)
    {
        int end = start;
        clauses.FirstGarbage = int.MaxValue;
        clauses.FirstLearned = clauses.FirstLearned < start ? clauses.FirstLearned : int.MaxValue;
        foreach (int offset in _arena.From(start))
        {
            Clause clause = _arena[offset];
            Lit forced = _trail.Values[clause[0]] > 0 ? clause[0] : clause[1];
            if (_trail.IsForcedBy(forced, offset))
            {
                _trail.Assignments[forced.Var].Reason = end;
                clauses.FirstGarbage = clause.IsGarbage ? Math.Min(clauses.FirstGarbage, end) : clauses.FirstGarbage;
            }
            else if (clause.IsGarbage)
            {
                clauses.DeleteFromProof(clause.Lits);
                continue;
            }

            if (clause.Size > 2)
            {
                clauses.FirstLearned = clause.IsLearned ? Math.Min(clauses.FirstLearned, end) : clauses.FirstLearned;
                end = _arena.Move(offset, end);
            }
        }

        _arena.End = end;
    }
}
