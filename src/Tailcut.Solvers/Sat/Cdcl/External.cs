namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>An engine as its user sees it: variables, clauses and assumptions go in, and a model comes out.</summary>
internal sealed class External(
    ClauseDatabase clauses, Brancher brancher, RemovedClauses removed, Assumptions assumptions, Tuning tuning)
{
    private readonly ClauseLoader _loader = new(clauses);
    private bool _hasRestored;

    public Assumptions Assumptions => assumptions;

    public int VariableCount => clauses.Variables.Count;

    /// <summary>Makes sure that there are this many variables.</summary>
    public void Grow(int variables)
    {
        if (variables > VariableCount)
        {
            clauses.Grow(variables);
            brancher.Grow(variables, tuning.Shuffles);
        }
    }

    /// <summary>
    /// Fills an empty problem. If it is stopped, clauses are missing, and the engine must not be run.
    /// </summary>
    public void Load(Formula formula, CancellationToken stop)
    {
        Grow(formula.VariableCount);
        _loader.Load(formula, stop);
    }

    public void Add(ReadOnlySpan<Lit> lits)
    {
        brancher.Backtrack(0);
        foreach (Lit lit in lits)
        {
            if (clauses.Variables.IsRemoved(lit.Var))
            {
                Freeze(lit.Var);
            }
        }

        clauses.Variables.MarkInNewClause(lits);
        _loader.Add(lits);
    }

    /// <summary>Keeps a variable from being simplified away, and brings it back if it has been.</summary>
    public void Freeze(int variable)
    {
        clauses.Variables.Freeze(variable);
        if (clauses.Variables.IsRemoved(variable))
        {
            clauses.Variables.Restore(variable);
            brancher.Admit(variable);
            _hasRestored = true;
        }
    }

    /// <summary>Must come between any change and the next run, also when nothing is assumed.</summary>
    public void Assume(ReadOnlySpan<Lit> lits)
    {
        brancher.Backtrack(0);
        foreach (Lit lit in lits)
        {
            Freeze(lit.Var);
        }

        if (_hasRestored)
        {
            removed.GiveBack(Add);
            _hasRestored = false;
        }

        assumptions.Set(lits);
    }

    /// <summary>After a satisfiable verdict, the values of all variables, removed ones included.</summary>
    public SatAnswer Model()
    {
        bool[] model = new bool[VariableCount];
        foreach (Lit lit in clauses.Trail.Slice(0, clauses.Trail.Count))
        {
            model[lit.Var] = lit.Sign > 0;
        }

        removed.Extend(model);
        return SatAnswer.Satisfiable(model);
    }
}
