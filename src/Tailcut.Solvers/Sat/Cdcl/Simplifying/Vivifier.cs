namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Makes a clause's literals false one by one, and propagates the other clauses. If fewer than all of them already
/// give a conflict or imply another, the clause can be shorter, or can go (Luo and others 2017).
/// </summary>
internal sealed class Vivifier(ClauseDatabase clauses, Propagator propagator, Reasons reasons)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly VivifyOrder _order = new(clauses);
    private readonly Vec<Lit> _needed = new();
    private readonly Vec<int> _seen = new();
    private bool _restsOnLearned;

    /// <summary>At the root, vivifies the learned clauses with a glue in this range, or the original ones.</summary>
    public void Vivify(bool learned, int minGlue, int maxGlue, Budget budget)
    {
        if (budget.IsSpent || clauses.IsRefuted)
        {
            return;
        }

        foreach (int offset in _order.Schedule(learned, minGlue, maxGlue))
        {
            long before = propagator.Ticks;
            clauses.Arena[offset].Set(ClauseTraits.Vivified);
            Vivify(offset);
            budget.Spend(propagator.Ticks - before + clauses.Arena[offset].Size);
            if (budget.IsSpent || clauses.IsRefuted)
            {
                break;
            }
        }

        _trail.Backtrack(0);
    }

    private void Vivify(int offset)
    {
        Clause clause = clauses.Arena[offset];
        foreach (Lit lit in clause.Lits)
        {
            if (_trail.FactValue(lit) > 0)
            {
                clauses.Discard(offset);
                return;
            }

            if (_trail.IsForcedBy(lit, offset))
            {
                _trail.Backtrack(_trail.LevelOf(lit) - 1);
            }
        }

        propagator.Ignored = offset;
        bool isConsistent = Falsify(_order.Sort(clause.Lits), out Lit implied);
        FindNeeded(clause, isConsistent, implied);
        bool isImplied = !isConsistent || implied != Lit.None;
        if (!isConsistent)
        {
            _trail.Backtrack(_trail.Level - 1);
        }
        else if (!isImplied && _needed.Count == clause.Size)
        {
            TryWithoutLastDecision();
        }

        propagator.Ignored = ClauseDatabase.NoClause;
        if (_needed.Count < clause.Size)
        {
            Shorten(offset);
        }
        else if (clause.IsLearned ? implied != Lit.None : isImplied && !_restsOnLearned)
        {
            clauses.Discard(offset);
        }
    }

    /// <summary>
    /// Decides against the literals until one is true, keeping the last clause's decisions where they agree.
    /// </summary>
    private bool Falsify(ReadOnlySpan<Lit> lits, out Lit implied)
    {
        implied = Lit.None;
        int level = 0;
        foreach (Lit lit in lits)
        {
            if (_trail.Values[lit] < 0 && _trail.LevelOf(lit) <= level)
            {
                continue;
            }

            if (level < _trail.Level && _trail.DecisionOf(level + 1) == ~lit)
            {
                level++;
                continue;
            }

            _trail.Backtrack(level++);
            if (_trail.Values[lit] > 0)
            {
                implied = lit;
                return true;
            }

            _trail.Decide(~lit);
            if (!propagator.Propagate())
            {
                return false;
            }
        }

        _trail.Backtrack(level);
        return true;
    }

    /// <summary>Traces the outcome back to the decisions, and so to the literals, that it needs.</summary>
    private void FindNeeded(Clause clause, bool isConsistent, Lit implied)
    {
        _needed.Clear();
        _restsOnLearned = false;
        if (implied != Lit.None)
        {
            _needed.Add(implied);
            See([implied]);
        }
        else
        {
            NoteClause(isConsistent ? ClauseDatabase.NoClause : propagator.ConflictClause);
            See(isConsistent ? clause.Lits : propagator.Conflict);
        }

        for (int next = 0; next < _seen.Count; next++)
        {
            ref Assignment assignment = ref _trail.Assignments[_seen[next]];
            if (assignment.Cause == Cause.Decision)
            {
                _needed.Add(~_trail[assignment.Position]);
            }
            else
            {
                NoteClause(assignment.Cause == Cause.Clause ? assignment.Reason : ClauseDatabase.NoClause);
                See(reasons.Of(ref assignment));
            }
        }

        while (_seen.Count > 0)
        {
            _trail.Assignments[_seen.Pop()].Marks = Marks.None;
        }
    }

    private void NoteClause(int offset) => _restsOnLearned |=
        offset != ClauseDatabase.NoClause && clauses.Arena[offset].Has(ClauseTraits.Learned | ClauseTraits.Garbage);

    private void See(ReadOnlySpan<Lit> lits)
    {
        foreach (Lit lit in lits)
        {
            ref Assignment assignment = ref _trail.Assignments[lit.Var];
            if (assignment.Marks == Marks.None && assignment.Level > 0)
            {
                assignment.Marks = Marks.Seen;
                _seen.Add(lit.Var);
            }
        }
    }

    // With the others false the clause forces its last literal. If that gives a conflict, the others are enough.
    private void TryWithoutLastDecision()
    {
        Lit last = ~_trail.DecisionOf(_trail.Level);
        _trail.Backtrack(_trail.Level - 1);
        _trail.Decide(last);
        if (!propagator.Propagate())
        {
            int place = _needed.Span.IndexOf(last);
            _needed[place] = _needed.Pop();
        }

        _trail.Backtrack(_trail.Level - 1);
    }

    private void Shorten(int offset)
    {
        if (_needed.Count <= 2)
        {
            _trail.Backtrack(0);
            clauses.Derive(_needed.Span);
            clauses.Discard(offset);
            propagator.PropagateFacts();
            return;
        }

        // The two literals set last are watched, and must have no value.
        Span<Lit> lits = _needed.Span;
        MoveLatestToFront(lits);
        MoveLatestToFront(lits[1..]);
        _trail.Backtrack(Math.Min(LevelOrTop(lits[1]), _trail.Level + 1) - 1);
        Clause clause = clauses.Arena[offset];
        clauses.Watches.Remove(clause[0], offset);
        clauses.Watches.Remove(clause[1], offset);
        clauses.Rewrite(offset, lits);
        clauses.Watch(offset);
    }

    private void MoveLatestToFront(Span<Lit> lits)
    {
        foreach (ref Lit lit in lits)
        {
            if (LevelOrTop(lit) > LevelOrTop(lits[0]))
            {
                (lits[0], lit) = (lit, lits[0]);
            }
        }
    }

    private int LevelOrTop(Lit lit) => _trail.Values[lit] == 0 ? int.MaxValue : _trail.LevelOf(lit);
}
