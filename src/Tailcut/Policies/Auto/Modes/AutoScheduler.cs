namespace Tailcut.Adaptive;

/// <summary>
/// What the modes of <c>auto</c> share. The <see cref="AutoPlanner"/> proposes cutoffs, and each mode adds the promises
/// that must hold even when the planner's beliefs are wrong.
/// </summary>
internal abstract class AutoScheduler(AutoPlanner planner) : Scheduler
{
    protected AutoPlanner Planner => planner;

    protected CallState Call => planner.Call;

    public sealed override Step Next(int job) => Call.Begin(job, Choose(job));

    public sealed override void Observe(int job, in Run run)
    {
        Step step = Call.Steps[job];
        Call.Steps[job] = default;
        double cost = Call.Book(step, run);
        if (step.Slot == 0 || !run.IsResumable)
        {
            planner.Learn(step.Solver, run);
        }

        Ended(job, step, run, cost);
    }

    public sealed override void Finish() => planner.Finish();

    protected abstract Step Choose(int job);

    /// <summary>Sees what a step cost, its overhead included.</summary>
    protected virtual void Ended(int job, in Step step, in Run run, double cost)
    {
    }
}
