namespace Tailcut;

/// <summary>One worker's place in a call that several processes share.</summary>
/// <param name="Worker">From 0.</param>
/// <param name="Workers">How many there are.</param>
/// <param name="FirstAttempt">The number in the call of the first attempt that this process makes.</param>
internal readonly record struct WorkerShare(int Worker, int Workers, long FirstAttempt);

/// <summary>
/// A policy as one worker of many follows it. Workers cannot wait for each other, so each has a scheduler of its own,
/// which plays the part that the same job would have on one machine.
/// </summary>
internal sealed class WorkerPolicy(Policy policy, WorkerShare share) : Policy
{
    /// <summary>Whether the policy treats the first of several jobs differently from the others.</summary>
    public bool SetsFirstJobApart { get; init; }

    public override IReadOnlyList<string> Solvers => policy.Solvers;

    public override Scheduler Start(PolicyContext context)
    {
        // Where counted or anytime runs can be resumed, each worker has long runs of its own instead.
        bool isPaired = SetsFirstJobApart && share.Workers > 1
            && context.Search is not ({ CanResume: true, Unit.IsWhole: true } or { IsAnytime: true });
        context = context with { FirstSolver = share.Worker % Math.Max(1, context.Search.Solvers.Count) };
        Scheduler scheduler = policy.Start(isPaired ? context with { Jobs = 2, MayPause = false } : context);
        return scheduler is ListedSteps
            ? new Part(scheduler, 0) { ToSkip = share.FirstAttempt - 1, Others = share.Workers - 1 }
            : new Part(scheduler, isPaired && share.Worker > 0 ? 1 : 0);
    }

    public override string? ToString() => policy.ToString();

    private sealed class Part(Scheduler scheduler, int ownJob) : Scheduler
    {
        /// <summary>The steps of a common list that are other workers', before the next that is ours.</summary>
        public long ToSkip { get; set; }

        public int Others { get; init; }

        internal override bool IsExploring => scheduler.IsExploring;

        public override Step Next(int job)
        {
            for (; ToSkip > 0; ToSkip--)
            {
                scheduler.Next(ownJob);
            }

            ToSkip = Others;
            return scheduler.Next(ownJob);
        }

        public override void Observe(int job, in Run run) => scheduler.Observe(ownJob, run);

        public override void Finish() => scheduler.Finish();

        internal override void CannotPause(int job, string why) => scheduler.CannotPause(ownJob, why);
    }
}
