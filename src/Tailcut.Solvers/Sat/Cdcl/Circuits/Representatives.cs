namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Classes of literals that have been proved equivalent. Binary clauses tie each literal to the representative of its
/// class, and <see cref="Equivalences"/> later replaces it.
/// </summary>
internal sealed class Representatives(ClauseDatabase clauses, Propagator propagator)
{
    private readonly Lit[] _parents = [.. Enumerable.Range(0, clauses.Variables.Count).Select(Lit.Positive)];

    public int Merges { get; private set; }

    public Lit Of(Lit lit)
    {
        Lit root = lit;
        while (_parents[root.Var].Var != root.Var)
        {
            root = _parents[root.Var].Times(root);
        }

        _parents[lit.Var] = root.Times(lit);
        return root;
    }

    /// <summary>At the root, adds an implication that unit propagation proves, unless it is known.</summary>
    public void AddImplication(Lit from, Lit to)
    {
        Flat<sbyte> values = clauses.Trail.Values;
        if (values[from] < 0 || values[to] > 0 || clauses.IsRefuted)
        {
            return;
        }

        if (from == ~to || values[from] > 0 || values[to] < 0)
        {
            AddFact(values[from] > 0 ? to : ~from);
        }
        else if (!clauses.HasBinary(~from, to))
        {
            clauses.Derive([~from, to]);
        }
    }

    /// <summary>At the root, adds a fact that unit propagation proves.</summary>
    public void AddFact(Lit fact)
    {
        clauses.Derive([fact]);
        propagator.PropagateFacts();
    }

    /// <summary>Joins two classes, whose representatives imply each other by binary clauses.</summary>
    public void Merge(Lit replaced, Lit kept)
    {
        _parents[replaced.Var] = kept.Times(replaced);
        Merges++;
    }
}
