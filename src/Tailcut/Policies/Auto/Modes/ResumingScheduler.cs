using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> where runs can be suspended. The first job never drops attempt 1, and starts a short run only if its
/// short runs, with all of that cutoff, will have cost no more than attempt 1 has. So a call costs at most twice what
/// attempt 1 would alone. Further jobs make short runs only.
/// </summary>
internal sealed class ResumingScheduler(AutoPlanner planner, ProofBudget? proof) : AutoScheduler(planner)
{
    private readonly LongRun _longRun = planner.Call.AddLongRun(proof?.Gauge);

    // What the long run has cost beyond the first job's short runs, and the short run that waits for that to grow.
    private double _lead;
    private Step? _waiting;

    protected override Step Choose(int job)
    {
        if (job > 0)
        {
            return Planner.NextFresh();
        }

        if (_longRun.Suspended is not { Cost: var progress })
        {
            return _longRun.Extend(Call.LeastPiece);
        }

        _waiting ??= Planner.ProposeBeside(_longRun);
        if (_waiting is not { } step || proof?.HasRoom(step.Cutoff + Call.Overhead, progress) == false)
        {
            return _longRun.Extend(Math.Max(PieceGrowth * progress, Planner.Grid[0]));
        }

        if (step.Cutoff + Call.Overhead - _lead is > 0 and var lacking)
        {
            return _longRun.Extend(Math.Max(lacking, LeastPieceGrowth * progress));
        }

        _waiting = null;
        return Planner.Take(step);
    }

    protected override void Ended(int job, in Step step, in Run run, double cost)
    {
        _lead += step.Slot != 0 ? cost : job == 0 ? -cost : 0;
        proof?.Spend(step.Slot == 0 ? cost : 0);
    }
}
