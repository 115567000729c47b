namespace Tailcut.Adaptive;

/// <summary>The default policy. It picks the mode that fits the search's abilities and the call.</summary>
internal sealed class AutoPolicy : Policy
{
    internal override bool Splits => true;

    public override Scheduler Start(PolicyContext context) => context switch
    {
        { Search.DefaultPolicy: { } suited } => suited.Start(context),
        { Search.IsAnytime: true } when WantsScores(context) => Anytime(context),
        { SpareAttempts: not null, Search: { CanResume: false } or { NeedsSafeguards: true } } => Unwatched(context),
        _ => Watching.WatchingAuto.Start(context, Unwatched) ?? Unwatched(context),
    };

    public override string ToString() => "auto";

    internal override Policy ForWorker(WorkerShare share) => new WorkerPolicy(this, share) { SetsFirstJobApart = true };

    private static bool WantsScores(PolicyContext context) =>
        context is { Objective.Target: not null } or { Objective: not null, KeepsGoing: true };

    private static Scheduler Anytime(PolicyContext context) => context switch
    {
        // With nothing to divide, each attempt runs to its end.
        { Budget: null, Objective.Target: null } => None.Start(context with { MaySplit = false }),
        { Search.CanResume: true, MayPause: true } => new AnytimeScheduler(context),
        _ => new AnytimeRestarts(context),
    };

    private static Scheduler Unwatched(PolicyContext context)
    {
        ISearch search = context.Search;
        bool isEngine = search.CanResume && !search.NeedsSafeguards;
        bool wantsScores = !isEngine && WantsScores(context);
        if (wantsScores && search.Solvers.Count > 1)
        {
            return new WholeRunScheduler(context, opening: null);
        }

        long? spare = isEngine ? null : context.SpareAttempts;
        PolicyContext own = spare is null ? context : context with { MaxAttempts = null, MayPause = false };
        var planner = new AutoPlanner(own);
        Scheduler usual = search.NeedsSafeguards ? Timed(own, planner) : Counted(own, planner);
        usual = spare is null ? usual : new BestOfScheduler(usual, context, spare.Value);

        // Reaching a target is a run length, for which the history may know a cutoff that pays.
        bool isLearned = context.Objective?.Target is not null && planner.History.RestartsPay;
        return wantsScores && !isLearned ? new WholeRunScheduler(context, usual) : usual;
    }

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
