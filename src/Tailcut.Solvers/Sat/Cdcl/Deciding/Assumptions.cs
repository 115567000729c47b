namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Literals that must hold in one search. They are its first decisions, one to a level.</summary>
internal sealed class Assumptions(Trail trail, Reasons reasons)
{
    private readonly Vec<Lit> _lits = new();
    private readonly Vec<Lit> _failed = new();

    public int Count => _lits.Count;

    public bool AreDecided => trail.Level >= _lits.Count;

    /// <summary>Once <see cref="DecideNext"/> has failed: assumptions that the clauses do not allow together.</summary>
    public ReadOnlySpan<Lit> Failed => _failed.Span;

    public void Set(ReadOnlySpan<Lit> lits)
    {
        _failed.Clear();
        _lits.Clear();
        _lits.AddRange(lits);
    }

    /// <summary>False if the next assumption is false already.</summary>
    public bool DecideNext()
    {
        Lit next = _lits[trail.Level];
        switch (trail.Values[next])
        {
            case 0:
                trail.Decide(next);
                return true;
            case > 0:
                trail.OpenLevel();
                return true;
            default:
                Blame(next);
                return false;
        }
    }

    private void Blame(Lit refused)
    {
        _failed.Clear();
        _failed.Add(refused);
        See([refused]);
        for (int position = trail.Count - 1; position >= trail.FactCount; position--)
        {
            ref Assignment assignment = ref trail.Assignments[trail[position].Var];
            if (assignment.Marks == Marks.None)
            {
                continue;
            }

            if (assignment.Cause == Cause.Decision)
            {
                _failed.Add(trail[position]);
            }
            else
            {
                See(reasons.Of(ref assignment));
            }

            assignment.Marks = Marks.None;
        }

        reasons.Forget();
    }

    private void See(ReadOnlySpan<Lit> lits)
    {
        foreach (Lit lit in lits)
        {
            trail.Assignments[lit.Var].Marks = trail.LevelOf(lit) > 0 ? Marks.Seen : Marks.None;
        }
    }
}
