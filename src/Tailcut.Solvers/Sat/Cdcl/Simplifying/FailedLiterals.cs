namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Tries literals one at a time. One that leads to a conflict gives a fact.</summary>
internal sealed class FailedLiterals(ClauseDatabase clauses, Propagator propagator, Analyzer analyzer)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly LitSet _others = new();

    // By literal: 1 more than the count of facts when it was last true in a probe that did not fail.
    private Flat<int> _passedAt = new(0);
    private int _next;

    /// <summary>At the root. Goes on from where the last call stopped.</summary>
    public void Probe(Budget budget)
    {
        int literals = 2 * clauses.Variables.Count;
        _passedAt.Reserve(literals);
        for (int tried = 0; tried < literals && !budget.IsSpent && !clauses.IsRefuted; tried++)
        {
            var lit = new Lit(_next = (_next + 1) % literals);
            if (_trail.Values[lit] == 0 && _passedAt[lit] <= _trail.Count && !clauses.Watches.Binaries(~lit).IsEmpty)
            {
                long before = propagator.Ticks;
                Try(lit);
                budget.Spend(propagator.Ticks - before);
            }
        }
    }

    /// <summary>At the root, finds in one pass each fact x for which there are clauses (x y) and (x ¬y).</summary>
    public void ResolveBinaries()
    {
        _others.Grow(clauses.Variables.Count);
        for (var lit = new Lit(0); lit.Var < clauses.Variables.Count && !clauses.IsRefuted; lit = new(lit.Code + 1))
        {
            if (_trail.Values[lit] == 0 && HasOpposites(clauses.Watches.Binaries(lit)))
            {
                clauses.Derive([lit]);
                propagator.PropagateFacts();
            }
        }
    }

    private bool HasOpposites(ReadOnlySpan<Lit> lits)
    {
        _others.Clear();
        foreach (Lit lit in lits)
        {
            if (_others.Contains(~lit))
            {
                return true;
            }

            _others.Add(lit);
        }

        return false;
    }

    private void Try(Lit lit)
    {
        int facts = _trail.Count;
        _trail.Decide(lit);
        if (propagator.Propagate())
        {
            // What a literal implies can fail only if it does.
            foreach (Lit implied in _trail.Slice(facts, _trail.Count))
            {
                _passedAt[implied] = facts + 1;
            }

            _trail.Backtrack(0);
            return;
        }

        analyzer.Analyze(propagator.Conflict, propagator.ConflictClause, involveReasons: false);
        _trail.Backtrack(0);
        clauses.Derive(analyzer.Learned);
        propagator.PropagateFacts();
    }
}
