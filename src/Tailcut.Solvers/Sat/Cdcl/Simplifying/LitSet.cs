namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>A set of literals that is emptied in one step.</summary>
internal sealed class LitSet
{
    private Flat<int> _stamps = new(0);
    private int _stamp = 1;

    public void Grow(int variables) => _stamps.Reserve(2 * variables);

    public bool Contains(Lit lit) => _stamps[lit] == _stamp;

    public int CountIn(ReadOnlySpan<Lit> lits)
    {
        int count = 0;
        foreach (Lit lit in lits)
        {
            count += Contains(lit) ? 1 : 0;
        }

        return count;
    }

    public void Add(Lit lit) => _stamps[lit] = _stamp;

    public void Remove(Lit lit) => _stamps[lit] = 0;

    public void Clear()
    {
        if (++_stamp == int.MaxValue)
        {
            _stamps.Slice(0, _stamps.Length).Clear();
            _stamp = 1;
        }
    }

    public void SetTo(ReadOnlySpan<Lit> lits)
    {
        Clear();
        foreach (Lit lit in lits)
        {
            Add(lit);
        }
    }
}
