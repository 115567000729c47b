namespace Tailcut.Cli;

/// <summary>
/// A policy as one worker of many follows it. Workers cannot wait for each other, so each has a scheduler of its own,
/// which plays the part that the same job would have on one machine.
/// </summary>
/// <param name="policy">The call's.</param>
/// <param name="worker">From 0.</param>
/// <param name="workers">How many there are.</param>
/// <param name="firstAttempt">The number in the call of this life's first attempt.</param>
internal sealed class Seat(Policy policy, int worker, int workers, long firstAttempt) : Policy
{
    public override IReadOnlyList<string> Solvers => policy.Solvers;

    public override Scheduler Start(PolicyContext context)
    {
        // With several jobs, auto keeps the first uncut. Where runs can be resumed, each worker has a long run instead.
        bool isPaired = policy == Auto && workers > 1 && !context.Search.CanResume;
        Scheduler scheduler = policy.Start(isPaired ? context with { Jobs = 2 } : context);
        return scheduler is ListedSteps
            ? new Part(scheduler, 0) { ToSkip = firstAttempt - 1, Others = workers - 1 }
            : new Part(scheduler, isPaired && worker > 0 ? 1 : 0);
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
    }
}
