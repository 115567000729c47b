namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// The clauses that went with removed variables. They give those variables their values in a model (Järvisalo and
/// Biere 2010), and come back if a later clause or assumption needs the variable (Fazekas, Biere and Scholl 2019).
/// </summary>
internal sealed class RemovedClauses(Variables variables)
{
    // Each clause has the removed variable's literal first.
    private readonly Vec<Lit> _lits = new();
    private readonly Vec<int> _ends = new();

    public void Add(Lit removed, ReadOnlySpan<Lit> clause)
    {
        _lits.Add(removed);
        foreach (Lit lit in clause)
        {
            if (lit != removed)
            {
                _lits.Add(lit);
            }
        }

        _ends.Add(_lits.Count);
    }

    /// <summary>Turns a model of the remaining clauses, by variable, into one of all.</summary>
    public void Extend(Span<bool> model)
    {
        for (int clause = _ends.Count - 1; clause >= 0; clause--)
        {
            ReadOnlySpan<Lit> lits = _lits.Span[(clause == 0 ? 0 : _ends[clause - 1]).._ends[clause]];
            bool holds = false;
            foreach (Lit lit in lits)
            {
                holds |= model[lit.Var] == lit.Sign > 0;
            }

            model[lits[0].Var] ^= !holds;
        }
    }

    /// <summary>Gives back the clauses of the variables that have been restored.</summary>
    /// <param name="add">Takes each. It restores their other variables, whose own clauses lie further on.</param>
    public void GiveBack(Action<ReadOnlySpan<Lit>> add)
    {
        int start = 0;
        int keptLits = 0;
        int kept = 0;
        foreach (int end in _ends)
        {
            Span<Lit> lits = _lits.Span[start..end];
            start = end;
            if (variables.IsRemoved(lits[0].Var))
            {
                lits.CopyTo(_lits.Span[keptLits..]);
                _ends[kept++] = keptLits += lits.Length;
            }
            else
            {
                add(lits);
            }
        }

        _lits.Resize(keptLits);
        _ends.Resize(kept);
    }
}
