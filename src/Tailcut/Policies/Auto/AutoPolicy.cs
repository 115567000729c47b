namespace Tailcut.Adaptive;

/// <summary>The default policy. It picks the mode that fits the search's abilities and the call.</summary>
internal sealed class AutoPolicy : Policy
{
    internal override bool Splits => true;

    public override Scheduler Start(PolicyContext context) => context switch
    {
        { Search.DefaultPolicy: { } suited } => suited.Start(context),
        { SpareAttempts: { } spare, Search.CanResume: false } =>
            new BestOfScheduler(Unwatched(context), context, spare),
        _ => Watching.WatchingAuto.Start(context, () => Unwatched(context with { MaySplit = false }))
            ?? Unwatched(context),
    };

    public override string ToString() => "auto";

    internal override Policy ForWorker(WorkerShare share) => new WorkerPolicy(this, share) { SetsFirstJobApart = true };

    private static AutoScheduler Unwatched(PolicyContext context)
    {
        var planner = new AutoPlanner(context);
        (ISearch search, bool isParallel) = (context.Search, context.Jobs > 1);
        bool mayProve = search is { CanSplit: true, CanResume: true, Solvers.Count: <= 1 }
            && (!isParallel || context.MaySplit);
        bool isInDoubt = (isParallel || mayProve) && !planner.IsSureOfRestarts;
        ProofBudget? proof = mayProve && isInDoubt ? new ProofBudget(planner.Explainer) : null;
        bool keepsOneUncut = isParallel && isInDoubt;
        planner.Explainer?.Mode(keepsOneUncut);
        return (keepsOneUncut, proof) switch
        {
            (true, not null) => new SharedTreeScheduler(planner, proof),
            (false, _) when search.CanResume => new ResumingScheduler(planner, proof),
            _ => new RestartingScheduler(planner, keepsOneUncut),
        };
    }
}
