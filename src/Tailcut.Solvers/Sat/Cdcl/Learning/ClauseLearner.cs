namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Turns a conflict into a clause, and jumps back to the level where that clause forces a literal.</summary>
internal sealed class ClauseLearner
{
    private const double RateWindow = 1000;

    private readonly ClauseDatabase _clauses;
    private readonly Brancher _brancher;
    private readonly Tuning _tuning;
    private long _decisionsBefore;
    private double _decisionsPerConflict;

    public ClauseLearner(ClauseDatabase clauses, Brancher brancher, ITheory? theory, Tuning tuning)
    {
        (_clauses, _brancher, _tuning) = (clauses, brancher, tuning);
        Reasons = new Reasons(clauses, theory);
        Analyzer = new Analyzer(clauses, Reasons, Tiers, tuning);
    }

    public Tiers Tiers { get; } = new();

    public Reasons Reasons { get; }

    public Analyzer Analyzer { get; }

    /// <summary>Learns from a false clause with a literal on the current level, which is above the root.</summary>
    public void Learn(ReadOnlySpan<Lit> conflict, int conflictClause)
    {
        Trail trail = _clauses.Trail;
        _decisionsPerConflict += (_brancher.Decisions - _decisionsBefore - _decisionsPerConflict) / RateWindow;
        _decisionsBefore = _brancher.Decisions;
        bool involveReasons = _brancher.IsStable && _decisionsPerConflict < _tuning.ReasonBumpRate;
        Analyzer.Analyze(conflict, conflictClause, involveReasons);
        _brancher.Bump(Analyzer.Involved);
        if (_brancher.IsStable)
        {
            _brancher.Phases.NoteConsistent(trail.EndOf(trail.Level - 1));
        }

        ReadOnlySpan<Lit> learned = Analyzer.Learned;
        _brancher.Backtrack(learned.Length == 1 ? 0 : trail.LevelOf(learned[1]));
        int offset = _clauses.Derive(learned);
        if (learned.Length == 2)
        {
            trail.Assign(learned[0], Cause.Binary, learned[1].Code);
        }
        else if (learned.Length > 2)
        {
            _clauses.MarkLearned(offset, Analyzer.Glue);
            trail.Assign(learned[0], Cause.Clause, offset);
        }
    }
}
