namespace Tailcut.Adaptive;

/// <summary>What one call of <c>auto</c> has under way, and what it has spent.</summary>
internal sealed class CallState(PolicyContext context)
{
    private double _lateness;
    private long _cuts;

    /// <summary>Each job's step; the default while it has none.</summary>
    public Step[] Steps { get; } = new Step[context.Jobs];

    /// <summary>The runs that are suspended rather than dropped. The one at index i has slot i + 1.</summary>
    public List<LongRun> LongRuns { get; } = [];

    public double Spent { get; private set; }

    /// <summary>What an attempt costs besides its run: starting it, and the time that it takes to stop.</summary>
    public double Overhead => context.Search.Overhead + _lateness / Math.Max(1, _cuts);

    /// <summary>The least that a long run goes on for at a time.</summary>
    public double LeastPiece => Math.Max(context.Call.Unit.DefaultCutoff, 2 * Overhead);

    public LongRun AddLongRun(TreeGauge? gauge)
    {
        LongRuns.Add(new LongRun(LongRuns.Count + 1, gauge));
        return LongRuns[^1];
    }

    /// <summary>Books the end of a step, and returns what it cost.</summary>
    public double Book(in Step step, in Run run)
    {
        double cost = step.Slot == 0 ? run.Cost + context.Search.Overhead : LongRuns[step.Slot - 1].Advance(run);
        Spent += cost;
        if (step.Slot == 0 && run.Outcome == Outcome.CutOff && run.Cost >= run.Limit)
        {
            (_cuts, _lateness) = (_cuts + 1, _lateness + (run.Cost - run.Limit));
        }

        return cost;
    }
}
