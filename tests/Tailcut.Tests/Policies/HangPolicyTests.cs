namespace Tailcut.Tests.Policies;

public sealed class HangPolicyTests
{
    private const double Hang = 1e6;

    private readonly RestartOptions _options =
        new() { Policy = new HangPolicy(), History = new MemoryHistory(), MaxAttempts = 4 };

    [Fact]
    public void With_no_healthy_run_to_go_by_nothing_is_cut()
    {
        (SimulatedCommand.Steady(0.1) with { FailureChance = 1 }).Call(_options);

        Assert.Equal(5000, Assert.Single(SimulatedCommand.Steady(5000).Call(_options).Runs).Cost);
    }

    [Fact]
    public void Healthy_runs_are_never_cut_and_hangs_end_within_five_usual_lengths()
    {
        var step = new SimulatedCommand((share, _) => share < 0.8 ? 45 + 40 * share : Hang);
        Learn(step, calls: 10);

        List<Run>[] calls =
            [.. Enumerable.Range(100, 200).Select(seed => step.Call(_options with { Seed = seed }).Runs)];

        // The last try is left out, since it must let a slow run through.
        Run[] cut = [.. calls.SelectMany(runs => runs.Take(3)).Where(run => run.Outcome == Outcome.CutOff)];
        Assert.InRange(cut.Length, 30, 80);
        Assert.All(cut, run => Assert.InRange(run.Cost, 2 * 77, 5 * 61));
    }

    [Fact]
    public void The_margin_is_wider_while_there_are_few_runs()
    {
        Learn(SimulatedCommand.Steady(10), calls: 1);

        Assert.Single(SimulatedCommand.Steady(80).Call(_options).Runs);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void A_run_that_is_merely_slower_gets_through(double hangChance)
    {
        Learn(new SimulatedCommand((share, _) => share < hangChance ? Hang : 10), calls: 20);

        Assert.True(SimulatedCommand.Steady(150).Call(_options).Result.IsSolved);
        Assert.Single(SimulatedCommand.Steady(150).Call(_options).Runs);
    }

    [Fact]
    public void The_limit_goes_on_growing_in_the_next_call()
    {
        Learn(SimulatedCommand.Steady(10), calls: 10);
        var slower = SimulatedCommand.Steady(900);

        Assert.Equal([30, 60, 120, 480], slower.Call(_options).Runs.Select(run => run.Limit));
        Assert.Equal(960, Assert.Single(slower.Call(_options).Runs).Limit);
    }

    [Fact]
    public void A_given_policy_sets_the_first_limit_of_every_call()
    {
        RestartOptions options = _options with { Policy = new HangPolicy(Policy.Fixed(5)) };
        SimulatedCommand.Steady(Hang).Call(options);

        Assert.Equal([5, 10, 20], SimulatedCommand.Steady(12).Call(options).Runs.Select(run => run.Limit));
    }

    // Somebody stops a hang that comes before any healthy run.
    private void Learn(SimulatedCommand step, int calls)
    {
        for (int call = 0; call < calls; call++)
        {
            step.Call(_options with { Seed = call, Timeout = TimeSpan.FromHours(1) });
        }
    }
}
