namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Lets the clauses and the theory, if there is one, draw consequences in turn until neither finds more.
/// </summary>
internal sealed class Inference(Trail trail, Propagator propagator, Brancher brancher, ITheory? theory)
{
    private readonly Vec<Lit> _theoryConflict = new();
    private bool _isTheoryConflict;

    public ReadOnlySpan<Lit> Conflict => _isTheoryConflict ? _theoryConflict.Span : propagator.Conflict;

    public int ConflictClause => _isTheoryConflict ? ClauseDatabase.NoClause : propagator.ConflictClause;

    /// <summary>
    /// False if there is a <see cref="Conflict"/>. The trail then ends with the level that it arose on.
    /// </summary>
    public bool Propagate()
    {
        _isTheoryConflict = false;
        while (propagator.Propagate())
        {
            if (theory is null)
            {
                return true;
            }

            if (!Consult(theory))
            {
                return false;
            }

            if (trail.Propagated == trail.Count)
            {
                return true;
            }
        }

        return false;
    }

    private bool Consult(ITheory consulted)
    {
        _theoryConflict.Clear();
        _isTheoryConflict = !consulted.Propagate(trail, trail.LowWater, _theoryConflict);
        trail.LowWater = trail.Count;
        if (_isTheoryConflict)
        {
            // A theory may notice a conflict late.
            int level = 0;
            foreach (Lit lit in _theoryConflict)
            {
                level = Math.Max(level, trail.LevelOf(lit));
            }

            brancher.Backtrack(level);
        }

        return !_isTheoryConflict;
    }
}
