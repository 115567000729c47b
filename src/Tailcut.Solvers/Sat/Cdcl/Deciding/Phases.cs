namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// The value to try first for each variable: the one that it last had (Pipatsrisawat and Darwiche 2007), or the one
/// that it had in the longest assignment without a conflict (Biere and Fleury 2020). 1 is true, and −1 false.
/// </summary>
internal sealed class Phases(Trail trail)
{
    private Flat<sbyte> _saved = new(0);
    private Flat<sbyte> _target = new(0);
    private Flat<sbyte> _best = new(0);
    private Flat<sbyte> _pinned = new(0);
    private int _count;
    private int _targetLength;
    private int _bestLength;

    public Flat<sbyte> Saved => _saved;

    /// <summary>The pinned phase, or else that of the longest assignment since the phases were last reset.</summary>
    public sbyte StableOf(int variable) => _pinned[variable] != 0 ? _pinned[variable] : _target[variable];

    /// <summary>Keeps the search near a solution that is to be improved on (Demirović, Chu and Stuckey 2018).</summary>
    public void Pin() => Remember(_pinned, trail.Count);

    public void Pin(Lit lit) => _pinned[lit.Var] = lit.Sign;

    public void Grow(int variables, sbyte initial)
    {
        _saved.Reserve(variables);
        _target.Reserve(variables);
        _best.Reserve(variables);
        _pinned.Reserve(variables);
        for (; _count < variables; _count++)
        {
            _saved[_count] = _target[_count] = initial;
        }
    }

    /// <summary>Notes that so many literals of the trail led to no conflict.</summary>
    public void NoteConsistent(int length)
    {
        if (length > _targetLength)
        {
            Remember(_target, _targetLength = length);
        }

        if (length > _bestLength)
        {
            Remember(_best, _bestLength = length);
        }
    }

    public void SaveAll(sbyte phase) => _saved.Slice(0, _count).Fill(phase);

    /// <summary>Takes the phases of the longest assignment since this was last done.</summary>
    public void SaveBest()
    {
        for (int variable = 0; variable < _count; variable++)
        {
            _saved[variable] = _best[variable] != 0 ? _best[variable] : _saved[variable];
        }

        _bestLength = 0;
    }

    public void AimAtSaved()
    {
        _saved.Slice(0, _count).CopyTo(_target.Slice(0, _count));
        _targetLength = 0;
    }

    private void Remember(Flat<sbyte> phases, int length)
    {
        foreach (Lit lit in trail.Slice(trail.FactCount, length))
        {
            phases[lit.Var] = lit.Sign;
        }
    }
}
