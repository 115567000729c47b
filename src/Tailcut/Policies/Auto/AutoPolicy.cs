namespace Tailcut.Adaptive;

/// <summary>The default policy. It picks the mode that fits the search's abilities and the call.</summary>
internal sealed class AutoPolicy : Policy
{
    internal override bool Splits => true;

    public override Scheduler Start(PolicyContext context) => context switch
    {
        { Search.DefaultPolicy: { } suited } => suited.Start(context),
        { SpareAttempts: { } spare, Search: var search } when !search.CanResume || IsTimed(search) =>
            new BestOfScheduler(Unwatched(context with { MaxAttempts = null, MayPause = false }), context, spare),
        _ => Watching.WatchingAuto.Start(context, Unwatched) ?? Unwatched(context),
    };

    public override string ToString() => "auto";

    internal override Policy ForWorker(WorkerShare share) => new WorkerPolicy(this, share) { SetsFirstJobApart = true };

    // A search that can split its tree is treated as an engine, whatever its unit.
    private static bool IsTimed(ISearch search) => search is { Unit.IsWhole: false, CanSplit: false };

    private static AutoScheduler Unwatched(PolicyContext context) =>
        IsTimed(context.Search) ? Timed(context, new AutoPlanner(context)) : Counted(context, new AutoPlanner(context));

    private static AutoScheduler Timed(PolicyContext context, AutoPlanner planner)
    {
        bool keepsOneUncut = context.Jobs > 1 && !(planner.History.RestartsPay && planner.IsSureOfRestarts);
        bool pauses = context is { Search.CanResume: true, MayPause: true };
        planner.Explainer?.Jobs(keepsOneUncut);
        if (pauses && (!keepsOneUncut || planner.Solvers > 1))
        {
            planner.Explainer?.Pauses(planner.History.HeadStart);
            return new PausingScheduler(context, planner, keepsOneUncut);
        }

        return new TimedScheduler(context, planner, keepsOneUncut);
    }

    private static AutoScheduler Counted(PolicyContext context, AutoPlanner planner)
    {
        (ISearch search, bool isParallel) = (context.Search, context.Jobs > 1);
        bool mayProve = search is { CanSplit: true, CanResume: true, Solvers.Count: <= 1 }
            && (!isParallel || context.MaySplit);
        bool isInDoubt = (isParallel || mayProve) && !planner.IsSureOfRestarts;
        ProofBudget? proof = mayProve && isInDoubt ? new ProofBudget(planner.Explainer) : null;
        bool keepsOneUncut = isParallel && isInDoubt;
        planner.Explainer?.Jobs(keepsOneUncut);
        if (search.CanResume && !keepsOneUncut)
        {
            planner.Explainer?.Suspends();
            return new ResumingScheduler(planner, proof);
        }

        return proof is null
            ? new RestartingScheduler(planner, keepsOneUncut)
            : new SharedTreeScheduler(planner, proof);
    }
}
