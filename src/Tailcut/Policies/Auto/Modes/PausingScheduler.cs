namespace Tailcut.Adaptive;

/// <summary>
/// <c>auto</c> where cost is time and runs can be paused. Each solver has a long run that is never dropped. The long
/// runs are dealt out among the jobs, and the jobs that are left over make short runs.
/// </summary>
internal sealed class PausingScheduler : AutoScheduler
{
    private readonly CallLimits _limits;
    private readonly PausingJob[] _holders;

    public PausingScheduler(PolicyContext context, AutoPlanner planner, bool keepsOneUncut)
        : base(planner)
    {
        _limits = new CallLimits(context, planner);
        LongRun[] runs = [.. Enumerable.Range(0, planner.Solvers).Select(_ => Call.AddLongRun())];
        int holders = keepsOneUncut ? Math.Min(context.Jobs, runs.Length) : 1;
        _holders = [.. Enumerable.Range(0, holders).Select(job =>
            new PausingJob(context, planner, _limits, [.. runs.Where(run => run.Solver % holders == job)])
            {
                IsLast = job == context.Jobs - 1,
                UsesHeadStart = !keepsOneUncut || job == context.Jobs - 1,
            })];
    }

    internal override void CannotPause(int job, string why) => _holders[job].CannotPause(why);

    protected override Step Choose(int job)
    {
        if (job < _holders.Length)
        {
            return _holders[job].Next();
        }

        Planner.ForgetIfRefuted();
        return _limits.Fit(Planner.NextFresh(), isAlone: false);
    }

    protected override void Ended(int job, in Step step, in Run run, double cost) =>
        _holders.ElementAtOrDefault(job)?.Ended(step, run, cost);
}
