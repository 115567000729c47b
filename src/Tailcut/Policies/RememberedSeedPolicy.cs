namespace Tailcut;

/// <summary>
/// Tries the seed that last won on this instance, then leaves the call to another policy, which never sees that try.
/// </summary>
internal sealed class RememberedSeedPolicy(Policy then) : Policy
{
    private const int RunsSearched = 10_000;

    public override IReadOnlyList<string> Solvers => then.Solvers;

    public override Scheduler Start(PolicyContext context)
    {
        Run? last = LastWin(context);
        Scheduler rest = then.Start(last is null ? context : context with { MaxAttempts = context.MaxAttempts - 1 });
        if (last is not { } win)
        {
            context.Explain?.Invoke("No winning seed is remembered for this command and its inputs.");
            return rest;
        }

        // The seed may no longer win, or the machine may be slower today: it gets room, but not for ever.
        double cutoff = 4 * win.Cost + 1;
        context.Explain?.Invoke(FormattableString.Invariant($"Seed {win.Seed} won last time, so it is tried first."));
        return new Repeat(
            new Step(cutoff) { Seed = win.Seed, Solver = Math.Max(0, SolverOf(win, context.Search)) }, rest);
    }

    public override string? ToString() => then.ToString();

    internal override InputException? Objection(ISearch search) => then.Objection(search);

    internal override Policy ForWorker(WorkerShare share) =>
        share.FirstAttempt == 1 ? then.ForWorker(share).WithRememberedSeed() : then.ForWorker(share);

    private static int SolverOf(Run run, ISearch search) =>
        search.Solvers.Count == 0 ? 0 : search.Solvers.ToList().IndexOf(run.Solver!);

    private static Run? LastWin(PolicyContext context)
    {
        // It is nearly always among the last few.
        foreach (int count in (ReadOnlySpan<int>)[32, RunsSearched])
        {
            IReadOnlyList<PastRun> runs = context.History?.Recall(context.Call.Family, context.Call.Unit, count) ?? [];
            foreach ((CallIdentity call, Run run) in runs.Reverse())
            {
                if (call.Instance == context.Call.Instance
                    && run is { Outcome: Outcome.Solved, Seed: > 0 } && SolverOf(run, context.Search) >= 0)
                {
                    return run;
                }
            }
        }

        return null;
    }

    private sealed class Repeat(Step repeat, Scheduler rest) : Scheduler
    {
        private bool _isTried;
        private bool _hasLost;
        private int _repeatingJob = -1;

        internal override bool IsExploring => _hasLost && rest.IsExploring;

        public override Step Next(int job)
        {
            if (_isTried)
            {
                return rest.Next(job);
            }

            (_isTried, _repeatingJob) = (true, job);
            return repeat;
        }

        public override void Observe(int job, in Run run)
        {
            if (job != _repeatingJob)
            {
                rest.Observe(job, run);
            }
            else
            {
                (_repeatingJob, _hasLost) = (-1, run.Outcome != Outcome.Solved);
            }
        }

        internal override void CannotPause(int job, string why) => rest.CannotPause(job, why);

        public override void Finish() => rest.Finish();
    }
}
