namespace Tailcut.Adaptive;

/// <summary>What one call of <c>auto</c> has under way, and what it has spent.</summary>
internal sealed class CallState(PolicyContext context)
{
    private double _lateness;
    private long _cuts;

    /// <summary>Each job's step; the default while it has none.</summary>
    public Step[] Steps { get; } = new Step[context.Jobs];

    /// <summary>The runs that are suspended rather than dropped. Solver s has slot s + 1.</summary>
    public List<LongRun> LongRuns { get; } = [];

    public double Spent { get; private set; }

    public long Attempts { get; private set; }

    /// <summary>The attempts that were cut for good, and those under way that may be.</summary>
    public long Risked { get; private set; }

    /// <summary>The greatest cost at which a run was cut or suspended.</summary>
    public double LongestCut { get; private set; }

    public long Failures { get; private set; }

    public double LongestFailure { get; private set; }

    public bool HasAnswer { get; private set; }

    /// <summary>What an attempt costs besides its run: starting it, and the time that it takes to stop.</summary>
    public double Overhead => context.Search.Overhead + _lateness / Math.Max(1, _cuts);

    /// <summary>The least that a long run goes on for at a time.</summary>
    public double LeastPiece => Math.Max(context.Call.Unit.DefaultCutoff, 2 * Overhead);

    /// <summary>Adds that of the next solver.</summary>
    public LongRun AddLongRun(TreeGauge? gauge = null)
    {
        LongRuns.Add(new LongRun(LongRuns.Count, gauge));
        return LongRuns[^1];
    }

    public Step Begin(int job, in Step step)
    {
        Attempts += !step.IsRest && (step.Slot == 0 || step.StartsOver) ? 1 : 0;
        Risked += IsCuttable(step) ? 1 : 0;
        return Steps[job] = step;
    }

    public void Drop(LongRun run)
    {
        Risked++;
        run.Drop();
    }

    /// <summary>Books the end of a step, and returns what it cost.</summary>
    public double Book(in Step step, in Run run)
    {
        double cost = step.Slot == 0 ? run.Cost + context.Search.Overhead : LongRuns[step.Slot - 1].Advance(run);
        Spent += cost;
        Risked -= IsCuttable(step) && run.Outcome != Outcome.CutOff ? 1 : 0;
        HasAnswer |= run.Outcome == Outcome.Solved;
        LongestCut = Math.Max(LongestCut, run.Outcome == Outcome.CutOff ? Math.Min(run.Cost, run.Limit) : 0);
        if (run.Outcome == Outcome.Failed)
        {
            (Failures, LongestFailure) = (Failures + 1, Math.Max(LongestFailure, run.Cost));
        }

        if (step.Slot == 0 && run.Outcome == Outcome.CutOff && run.Cost >= run.Limit)
        {
            (_cuts, _lateness) = (_cuts + 1, _lateness + (run.Cost - run.Limit));
        }

        return cost;
    }

    public static bool IsCuttable(in Step step) => step is { Cutoff: > 0 and < double.PositiveInfinity, Slot: 0 };
}
