namespace Tailcut;

/// <summary>
/// Puts planned runs before the driver as one search and one policy, so that all instances share its jobs. An attempt's
/// number is its run's place in the plan, from 1, which tells the runner and the recorder which run it is.
/// </summary>
/// <param name="plan">What is measured, and how.</param>
/// <param name="nextPlace">Gives the place of the next run to make, or -1 if there is none.</param>
internal sealed class Sampler(SamplePlan plan, Func<long> nextPlace) : Policy, ISearch<bool>
{
    private long _place;

    public CostUnit Unit => plan.Instances.Unit;

    public IReadOnlyList<string> Features => plan.Instances.Features;

    /// <summary>The call's options, changed so that the driver follows the plan.</summary>
    public RestartOptions Options(RestartOptions options, Action<CallIdentity, Run> onRun) =>
        options with { Policy = this, KeepGoing = true, Numbering = _ => _place + 1, OnRun = onRun };

    public override Scheduler Start(PolicyContext context) => new PlannedSteps(this);

    public IRunner<bool> CreateRunner(int solver) =>
        plan.Instances.CreateRunner(trial => plan.At(trial.Attempt - 1).Instance);

    private Step NextStep()
    {
        if ((_place = nextPlace()) < 0)
        {
            return Step.Quit;
        }

        PlannedRun run = plan.At(_place);
        return new Step(run.Cutoff) { Seed = run.Seed };
    }

    private sealed class PlannedSteps(Sampler sampler) : Scheduler
    {
        public override Step Next(int job) => sampler.NextStep();
    }
}
