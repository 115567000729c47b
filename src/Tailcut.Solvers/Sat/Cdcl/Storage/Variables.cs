namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Which variables the search still has, and which of them simplification should look at.</summary>
internal sealed class Variables
{
    private Flat<States> _states = new(0);

    [Flags]
    private enum States : byte
    {
        Removed = 1,
        Frozen = 2,
        Tried = 4,
        Compared = 8,
    }

    public int Count { get; private set; }

    public int RemovedCount { get; private set; }

    public void Grow(int count) => _states.Reserve(Count = count);

    /// <summary>Whether it was eliminated or replaced by an equivalent one. If so, it is in no clause.</summary>
    public bool IsRemoved(int variable) => (_states[variable] & States.Removed) != 0;

    /// <summary>Whether it must stay, since it is assumed or a theory speaks of it.</summary>
    public bool IsFrozen(int variable) => (_states[variable] & States.Frozen) != 0;

    /// <summary>Whether it may be eliminated, and has lost a clause since that was last tried.</summary>
    public bool IsWorthTrying(int variable) => (_states[variable] & ~States.Compared) == 0;

    /// <summary>
    /// Whether it is in a clause that is new or shorter since clauses were last compared for subsumption.
    /// </summary>
    public bool IsInNewClause(int variable) => (_states[variable] & States.Compared) == 0;

    public void MarkInNewClause(ReadOnlySpan<Lit> lits)
    {
        foreach (Lit lit in lits)
        {
            _states[lit.Var] &= ~States.Compared;
        }
    }

    public void MarkAllCompared()
    {
        foreach (ref States state in _states.Slice(0, Count))
        {
            state |= States.Compared;
        }
    }

    public void Freeze(int variable) => _states[variable] |= States.Frozen;

    public void MarkTried(int variable) => _states[variable] |= States.Tried;

    public void MarkChanged(int variable) => _states[variable] &= ~States.Tried;

    public void Remove(int variable)
    {
        _states[variable] |= States.Removed;
        RemovedCount++;
    }

    public void Restore(int variable)
    {
        _states[variable] &= ~States.Removed;
        RemovedCount--;
    }
}
