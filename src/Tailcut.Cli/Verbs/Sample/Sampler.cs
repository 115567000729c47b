using System.CommandLine;

namespace Tailcut.Cli;

/// <summary>
/// Puts planned runs before the driver as one search and one policy, so that all instances share its jobs. An attempt's
/// number is its run's place in the plan, from 1, which tells the runner and the recorder which run it is.
/// </summary>
/// <param name="specimens">What is measured.</param>
/// <param name="plan">How.</param>
/// <param name="nextPlace">Gives the place of the next run to make.</param>
internal sealed class Sampler(ISpecimens specimens, SamplePlan plan, Func<long> nextPlace) : Policy, ISearch<bool>
{
    private long _dealt;

    public CostUnit Unit => specimens.Unit;

    public IReadOnlyList<string> Features => specimens.Features;

    public RestartOptions Options(ParseResult arguments) => new()
    {
        Policy = this,
        KeepGoing = true,
        Numbering = _ => _dealt + 1,
        Horizon = CommandFlags.HorizonOf(arguments),
    };

    public override Scheduler Start(PolicyContext context) => new Dealer(this);

    public IRunner<bool> CreateRunner(int solver) =>
        specimens.CreateRunner(trial => plan.At(trial.Attempt - 1).Instance);

    private Step Deal()
    {
        PlannedRun run = plan.At(_dealt = nextPlace());
        return new Step(run.Cutoff) { Seed = run.Seed };
    }

    private sealed class Dealer(Sampler sampler) : Scheduler
    {
        public override Step Next(int job) => sampler.Deal();
    }
}
