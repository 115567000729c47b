namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Literals that imply each other through binary clauses are equivalent, and one stands in for the rest. They are the
/// strongly connected components of the implications, found by Tarjan's method without recursion.
/// </summary>
internal sealed class Equivalences(ClauseDatabase clauses, Collector collector, RemovedClauses removed)
{
    private const int Finished = int.MaxValue;

    private readonly ClauseLoader _loader = new(clauses);
    private readonly Vec<Lit> _standIns = new();
    private readonly Vec<int> _lowLinks = new();
    private readonly Vec<Visit> _path = new();
    private readonly Vec<Lit> _open = new();
    private readonly Vec<Lit> _replaced = new();
    private readonly Vec<Lit> _lits = new();
    private int _visits;

    /// <summary>At the root, with all facts propagated. True if the clauses changed.</summary>
    public bool Substitute()
    {
        int literals = 2 * clauses.Variables.Count;
        _lowLinks.Resize(literals).Clear();
        _standIns.Resize(literals);
        _replaced.Clear();
        _visits = 0;
        for (int code = 0; code < literals; code++)
        {
            _standIns[code] = new Lit(code);
        }

        for (int code = 0; code < literals && !clauses.IsRefuted; code++)
        {
            if (_lowLinks[code] == 0 && clauses.IsFree(code >> 1))
            {
                Explore(new Lit(code));
            }
        }

        if (_replaced.Count == 0 || clauses.IsRefuted)
        {
            return false;
        }

        Replace();
        return true;
    }

    private void Explore(Lit start)
    {
        Enter(start);
        while (_path.Count > 0)
        {
            ref Visit visit = ref _path[_path.Count - 1];
            ref int lowLink = ref _lowLinks[visit.Lit.Code];
            ReadOnlySpan<Lit> implied = clauses.Watches.Binaries(~visit.Lit);
            for (; visit.Next < implied.Length; visit.Next++)
            {
                Lit next = implied[visit.Next];
                if (clauses.Trail.Values[next] == 0)
                {
                    if (_lowLinks[next.Code] == 0)
                    {
                        break;
                    }

                    lowLink = Math.Min(lowLink, _lowLinks[next.Code]);
                }
            }

            if (visit.Next < implied.Length)
            {
                Enter(implied[visit.Next]);
            }
            else if (_path.Pop().Number == lowLink)
            {
                CloseComponent(visit.Lit);
            }
        }
    }

    private void Enter(Lit lit)
    {
        _lowLinks[lit.Code] = ++_visits;
        _path.Add(new Visit { Lit = lit, Number = _visits });
        _open.Add(lit);
    }

    private void CloseComponent(Lit root)
    {
        int start = _open.Span.LastIndexOf(root);
        ReadOnlySpan<Lit> members = _open.Span[start..];
        Lit standIn = root;
        foreach (Lit lit in members)
        {
            _lowLinks[lit.Code] = Finished;
            standIn = Precedence(lit) < Precedence(standIn) ? lit : standIn;
        }

        if (members.Length > 1 && members.Contains(~root) && !clauses.IsRefuted)
        {
            clauses.Proof?.Add([root]);
            clauses.Refute();
        }

        foreach (Lit lit in members)
        {
            if (lit != standIn && !clauses.Variables.IsFrozen(lit.Var))
            {
                _standIns[lit.Code] = standIn;
                _replaced.Add(lit);
            }
        }

        _open.Resize(start);
    }

    // It depends on the variable alone, so a component and its negation choose alike.
    private int Precedence(Lit lit) => clauses.Variables.IsFrozen(lit.Var) ? lit.Var - int.MaxValue : lit.Var;

    private void Replace()
    {
        // Both signs of a variable are listed, so each gives one half of its equivalence.
        foreach (Lit lit in _replaced)
        {
            ReadOnlySpan<Lit> half = [lit, ~_standIns[lit.Code]];
            clauses.Proof?.Add(half);
            removed.Add(lit, half);
        }

        collector.Detach();
        foreach (int offset in clauses.Arena)
        {
            if (!clauses.Arena[offset].IsGarbage)
            {
                ReplaceIn(offset);
            }
        }

        foreach (Lit lit in _replaced)
        {
            clauses.DeleteFromProof([lit, ~_standIns[lit.Code]]);
            if (lit.Sign > 0)
            {
                clauses.Variables.Remove(lit.Var);
                clauses.Variables.MarkChanged(_standIns[lit.Code].Var);
            }
        }

        collector.Attach();
    }

    private void ReplaceIn(int offset)
    {
        ReadOnlySpan<Lit> before = clauses.Arena[offset].Lits;
        Span<Lit> after = _lits.Resize(before.Length);
        bool differs = false;
        for (int place = 0; place < before.Length; place++)
        {
            after[place] = _standIns[before[place].Code];
            differs |= after[place] != before[place];
        }

        if (!differs)
        {
            return;
        }

        if (_loader.Normalize(after))
        {
            clauses.Rewrite(offset, _loader.Normalized);
        }
        else
        {
            clauses.Discard(offset);
        }
    }

    private struct Visit
    {
        public Lit Lit;
        public int Number;
        public int Next;
    }
}
