namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> where several jobs can share a tree. The first job keeps attempt 1 going. The others make short runs
/// while the <see cref="ProofBudget"/> has room, and then help with attempt 1.
/// </summary>
internal sealed class SharedTreeScheduler(AutoPlanner planner, ProofBudget proof) : AutoScheduler(planner)
{
    private readonly LongRun _longRun = planner.Call.AddLongRun(proof.Gauge);

    private int Jobs => Call.Steps.Length;

    private int ShortRunsUnderWay => Call.Steps.Count(step => step is { Cutoff: > 0, Slot: 0 });

    protected override Step Choose(int job) => job == 0 ? NextPiece() : NextShortRun();

    // A short run was charged its whole cutoff as it started.
    protected override void Ended(int job, in Step step, in Run run, double cost) =>
        proof.Spend(step.Slot == 0 ? cost - step.Cutoff : 0);

    private Step NextPiece()
    {
        // A job whose short run ends is idle until this piece ends, so pieces are short while such runs are left.
        (double least, double progress) = (Call.LeastPiece, _longRun.Progress);
        double room = proof.HasRoom(least, progress) ? proof.Room(least, progress) : 0;
        double left = room + Call.Steps.Where(step => step.Slot == 0).Sum(step => step.Cutoff);
        double piece = Math.Min(AutoTuning.PieceGrowth * progress, left > 0 ? left / (4 * Jobs) : double.MaxValue);
        return _longRun.Extend(Math.Max(least, piece)) with { Helpers = room > 0 ? 0 : Jobs - 1 - ShortRunsUnderWay };
    }

    private Step NextShortRun()
    {
        double room = proof.Room(Call.LeastPiece, _longRun.Progress);
        if (room < Call.LeastPiece || 1 + Call.Steps[0].Helpers + ShortRunsUnderWay == Jobs)
        {
            return Step.Rest;
        }

        Step step = Planner.NextFresh();
        step = step with { Cutoff = Math.Min(step.Cutoff, room) };
        proof.Spend(step.Cutoff);
        return step;
    }
}
