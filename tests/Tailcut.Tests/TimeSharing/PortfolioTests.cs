namespace Tailcut.Tests.TimeSharing;

public sealed class PortfolioTests
{
    [Fact]
    public void Members_get_their_shares_and_the_cost_is_all_their_work()
    {
        (Counter large, Counter small) = (new(needed: 3000), new());
        RestartResult<string> result = Run(
            Policy.None, new(large) { Turn = 10, Share = () => 3 }, new(small) { Turn = 10, SetupCost = 50 });

        Assert.InRange(small.Steps, 940, 960);
        Assert.Equal(3000 + small.Steps + 50, result.Cost);
    }

    [Fact]
    public void A_member_with_a_policy_is_restarted_by_it_and_the_others_by_the_call()
    {
        (Counter follower, Counter own) = (new(), new(needed: 40));
        Run(Policy.Fixed(7), new(follower) { Turn = 5 }, new(own) { Turn = 5, Policy = Policy.Luby(10) });

        Assert.Equal([10, 10, 20, 10, 10, 20, 40], own.Runs);
        Assert.All(follower.Runs, cost => Assert.InRange(cost, 1, 7));
    }

    [Fact]
    public void A_turn_that_passes_the_cutoff_is_paid_for_by_the_next_runs()
    {
        List<double> costs = [];
        var own = new Counter(needed: 30);
        Restart.Run(
            new Portfolio([new(own) { Turn = 25, Policy = Policy.None }]),
            new() { Policy = Policy.Fixed(10), OnRun = (_, run) => costs.Add(run.Cost) });

        Assert.Equal([10, 10, 10], costs);
    }

    [Fact]
    public void A_member_whose_answer_is_not_final_is_dropped()
    {
        PortfolioMember<string> Partial() => new(new Counter(needed: 15)) { Turn = 10, IsFinal = _ => false };

        Assert.Equal(115, Run(Policy.None, Partial(), new(new Counter(needed: 100)) { Turn = 10 }).Cost);
        Assert.False(Run(Policy.None, Partial()).IsSolved);
    }

    private static RestartResult<string> Run(Policy policy, params PortfolioMember<string>[] members) =>
        Restart.Run(new Portfolio(members), new() { Policy = policy, MaxCost = 100_000 });

    private sealed class Portfolio(PortfolioMember<string>[] members) : ISearch<string>
    {
        public CostUnit Unit => CostUnit.Steps;

        public IRunner<string> CreateRunner(int solver) => new PortfolioRunner<string>(members);
    }

    /// <summary>A search that is solved by any run of so many steps.</summary>
    private sealed class Counter(double needed = double.PositiveInfinity) : ISearch<string>, IRunner<string>
    {
        public CostUnit Unit => CostUnit.Steps;

        public bool CanResume => true;

        public List<double> Runs { get; } = [];

        public double Steps => Runs.Sum();

        public IRunner<string> CreateRunner(int solver) => this;

        public ValueTask<Ending<string>> RunAsync(Trial trial, CancellationToken stop)
        {
            if (!trial.IsResumed)
            {
                Runs.Add(0);
            }

            Runs[^1] = Math.Min(trial.Cutoff, needed);
            return new(new Ending<string>(Runs[^1] == needed ? Outcome.Solved : Outcome.CutOff, Runs[^1], "done"));
        }

        public void Dispose()
        {
        }
    }
}
