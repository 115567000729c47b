using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Resolves a conflict back to its first unique implication point, which gives the clause to learn.</summary>
internal sealed class Analyzer(ClauseDatabase clauses, Reasons reasons, Tiers tiers, Tuning tuning)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly Minimizer _minimizer = new(clauses.Trail, reasons, tuning);
    private readonly Vec<Lit> _learned = new();
    private readonly Vec<int> _seen = new();
    private Flat<long> _levelStamps = new(0);
    private long _stamp;

    /// <summary>
    /// The clause. Its first literal is the implication point's, and its second has the next level down.
    /// </summary>
    public ReadOnlySpan<Lit> Learned => _learned.Span;

    /// <summary>How many levels below the conflict's it has literals on.</summary>
    public int Glue { get; private set; }

    /// <summary>The lowest level on which the clause forces its first literal.</summary>
    public int JumpLevel => _learned.Count == 1 ? 0 : _trail.LevelOf(_learned[1]);

    /// <summary>The variables that took part.</summary>
    public ReadOnlySpan<int> Involved => _seen.Span;

    /// <summary>Analyses a false clause that has a literal on the current level, which is above the root.</summary>
    public void Analyze(ReadOnlySpan<Lit> conflict, int offset, bool involveReasons)
    {
        _levelStamps.Reserve(_trail.Level + 1);
        _seen.Clear();
        if (offset != ClauseDatabase.NoClause)
        {
            NoteUse(clauses.Arena[offset]);
        }

        Resolve(conflict);
        Glue = _minimizer.Minimize(_learned);
        if (involveReasons)
        {
            InvolveReasons();
        }

        Flat<Assignment> assignments = _trail.Assignments;
        foreach (int variable in _seen)
        {
            assignments[variable].Marks = Marks.None;
        }

        reasons.Forget();
    }

    private void Resolve(ReadOnlySpan<Lit> conflict)
    {
        Flat<Assignment> assignments = _trail.Assignments;
        int position = _trail.Count;
        _learned.Resize(1);
        int open = See(conflict);
        while (true)
        {
            Lit last = _trail[--position];
            ref Assignment assignment = ref assignments[last.Var];
            if (assignment.Marks == Marks.None)
            {
                continue;
            }

            if (--open == 0)
            {
                _learned[0] = ~last;
                return;
            }

            if (assignment.Cause == Cause.Clause)
            {
                NoteUse(clauses.Arena[assignment.Reason]);
            }

            open += See(reasons.Of(ref assignment));
        }
    }

    /// <summary>Marks a clause's new literals. Counts those of the current level, and learns the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int See(ReadOnlySpan<Lit> lits)
    {
        Flat<Assignment> assignments = _trail.Assignments;
        int open = 0;
        foreach (Lit lit in lits)
        {
            ref Assignment assignment = ref assignments[lit.Var];
            if (assignment.Marks != Marks.None || assignment.Level == 0)
            {
                continue;
            }

            assignment.Marks = Marks.Seen;
            _seen.Add(lit.Var);
            if (assignment.Level == _trail.Level)
            {
                open++;
            }
            else
            {
                _learned.Add(lit);
            }
        }

        return open;
    }

    /// <summary>Keeps a learned clause fresh, and lowers its glue if its literals now lie on fewer levels.</summary>
    private void NoteUse(Clause clause)
    {
        if (!clause.IsLearned)
        {
            return;
        }

        clause.Freshness = Tiers.Fresh;
        if (clause.Glue > 1)
        {
            Flat<Assignment> assignments = _trail.Assignments;
            Flat<long> stamps = _levelStamps;
            long stamp = stamps[0] = ++_stamp;
            int levels = 0;
            foreach (Lit lit in clause.Lits)
            {
                ref long levelStamp = ref stamps[assignments[lit.Var].Level];
                levels += levelStamp != stamp ? 1 : 0;
                levelStamp = stamp;
            }

            clause.Glue = Math.Clamp(levels - 1, 1, clause.Glue);
        }

        tiers.CountUse(clause.Glue);
    }

    // What forced the learned literals was near the conflict too (Liang and others 2016), unless they are very many.
    private void InvolveReasons()
    {
        Flat<Assignment> assignments = _trail.Assignments;
        int before = _seen.Count;
        foreach (Lit learned in _learned)
        {
            ref Assignment forced = ref assignments[learned.Var];
            if (forced.Cause is Cause.Decision or Cause.Theory)
            {
                continue;
            }

            foreach (Lit lit in reasons.Of(ref forced))
            {
                ref Assignment assignment = ref assignments[lit.Var];
                if (assignment.Marks == Marks.None && assignment.Level > 0)
                {
                    assignment.Marks = Marks.Seen;
                    _seen.Add(lit.Var);
                }
            }

            if (_seen.Count > 10L * before)
            {
                while (_seen.Count > before)
                {
                    assignments[_seen.Pop()].Marks = Marks.None;
                }

                return;
            }
        }
    }
}
