namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Turns a conflict into a clause, and jumps back to the level where that clause forces a literal.</summary>
internal sealed class ClauseLearner(ClauseDatabase clauses, Brancher brancher, ITheory? theory, Tuning tuning)
{
    private const double RateWindow = 1000;

    private long _decisionsBefore;
    private double _decisionsPerConflict;

    public Tiers Tiers { get; } = new();

    public Reasons Reasons { get; } = new(clauses, theory);

    public Analyzer Analyzer => field ??= new(clauses, Reasons, Tiers, tuning);

    /// <summary>Learns from a false clause with a literal on the current level, which is above the root.</summary>
    public void Learn(ReadOnlySpan<Lit> conflict, int conflictClause)
    {
        Trail trail = clauses.Trail;
        _decisionsPerConflict += (brancher.Decisions - _decisionsBefore - _decisionsPerConflict) / RateWindow;
        _decisionsBefore = brancher.Decisions;
        bool involveReasons = brancher.IsStable && _decisionsPerConflict < tuning.ReasonBumpRate;
        Analyzer.Analyze(conflict, conflictClause, involveReasons);
        brancher.Bump(Analyzer.Involved);
        if (brancher.IsStable)
        {
            brancher.Phases.NoteConsistent(trail.EndOf(trail.Level - 1));
        }

        brancher.Backtrack(Analyzer.JumpLevel);
        clauses.Learn(Analyzer.Learned, Analyzer.Glue);
    }
}
