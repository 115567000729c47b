using Tailcut.Watching;
using static Tailcut.Tests.Policies.SimulatedCommand;

namespace Tailcut.Tests.Policies;

/// <summary>What <c>auto</c> promises where cost is time.</summary>
public sealed class TimedAutoTests
{
    private static readonly double[] Lengths = [.. Enumerable.Range(0, 30).Select(i => 0.11 * Math.Pow(1.33, i))];
    private static readonly SimulatedCommand Lucky = new((share, _) => share < 0.25 ? 0.5 + share : 1e6);

    public static TheoryData<string> Histories => ["none", "quick", "smaller", "mixed", "larger"];

    [Theory]
    [MemberData(nameof(Histories))]
    public void A_steady_command_costs_at_most_half_as_much_again(string history) => Assert.All(Lengths, length =>
    {
        (RestartResult<int> result, _) = Steady(length).Call(After(history));

        Assert.Equal(1, result.Winner?.Attempt);
        Assert.InRange(result.Cost + result.Attempts * 0.003, length, 1.43 * length + 0.31);
    });

    [Fact]
    public void A_command_known_to_be_steady_costs_hardly_more()
    {
        var command = new SimulatedCommand((share, _) => 19 + 2 * share);

        Assert.InRange(command.Time(After(command, calls: 10)), 19, 21.5);
    }

    [Fact]
    public void After_lucky_seeds_a_steady_input_loses_only_a_few_usual_calls()
    {
        Assert.InRange(Steady(10).Time(After(Lucky, calls: 30)), 10, 10 + 40);
        Assert.InRange(Steady(200).Time(After(Lucky, calls: 30)), 200, 1.43 * 200);
    }

    [Fact]
    public void Once_restarts_are_known_to_pay_the_paused_run_gets_no_share()
    {
        RestartOptions options = After(Lucky, calls: 30);

        // The best cutoff, 0.75 s, costs 2.9 s.
        Assert.InRange(Enumerable.Range(50, 200).Average(seed => Lucky.Time(options with { Seed = seed })), 2, 4);
    }

    [Fact]
    public void After_quick_calls_a_lucky_seed_is_still_found() => Assert.InRange(
        Enumerable.Range(1, 30).Average(seed => Lucky.Time(After("quick") with { Seed = seed })), 1, 40);

    [Theory]
    [MemberData(nameof(Histories))]
    public void A_command_that_cannot_be_paused_costs_no_more_than_a_first_call_that_never_pauses(string history) =>
        Assert.All(Lengths, length =>
        {
            double first = (Steady(length) with { CanResume = false }).Time(new());

            Assert.InRange((Steady(length) with { UnsafeFrom = 0 }).Time(After(history)), length, 1.03 * first);
            Assert.InRange((Steady(length) with { UnsafeFrom = 0.15 }).Time(After(history)), length, first + 0.3);
            Assert.InRange((Steady(length) with { CanResume = false }).Time(After(history)), length, 1.03 * first);
        });

    [Fact]
    public void A_command_that_cannot_be_paused_is_restarted_and_the_reason_is_given()
    {
        List<string> lines = [];

        Assert.InRange((Lucky with { UnsafeFrom = 0 }).Time(new() { Explain = lines.Add, Seed = 3 }), 1, 100);
        Assert.Single(lines, line => line.Contains("it writes out.txt", StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_that_opens_its_output_late_is_not_killed_for_it() => Assert.All(Lengths[8..], length =>
        Assert.Equal(1, (Steady(length) with { UnsafeFrom = 0.4 * length }).Call(new()).Result.Winner?.Attempt));

    [Fact]
    public void Pausing_starts_again_once_it_is_safe() =>
        Assert.InRange((Steady(100) with { UnsafeFrom = 0, SafeAgainFrom = 1 }).Time(new()), 100, 143);

    [Fact]
    public void Each_solver_has_a_paused_run_and_the_history_picks_the_quicker()
    {
        var command = new SimulatedCommand((_, solver) => solver == 0 ? 1e6 : 10) { Solvers = ["a", "b"] };

        (RestartResult<int> result, _) = command.Call(new());

        Assert.InRange(result.Winner!.Value.Attempt, 2, 5);
        Assert.InRange(result.Cost, 10, 1.43 * 25);
        Assert.InRange(command.Time(After(command, calls: 10)), 10, 12);
    }

    [Theory]
    [InlineData(true, double.PositiveInfinity)]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    public void Probes_use_up_neither_the_attempts_nor_the_timeout(bool canResume, double unsafeFrom) =>
        Assert.All(from length in Lengths from history in (string[])["none", "quick"] select (length, history), one =>
        {
            SimulatedCommand command = Steady(one.length) with { CanResume = canResume, UnsafeFrom = unsafeFrom };
            foreach (int attempts in (int[])[1, 3, 10])
            {
                Run only = Assert.Single(command.Call(After(one.history) with { MaxAttempts = attempts }).Runs);
                Assert.Equal(double.PositiveInfinity, only.Limit);
            }

            Assert.True(command.Call(After(one.history) with { MaxAttempts = 25 }).Result.IsSolved);
            Assert.True(
                command.Call(After(one.history) with { Timeout = TimeSpan.FromSeconds(one.length / 0.55) }).Result
                    .IsSolved);
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Where_restarts_pay_only_the_last_attempt_is_spared(bool canResume)
    {
        SimulatedCommand steady = Steady(60) with { CanResume = canResume };

        (RestartResult<int> result, _) = steady.Call(After(Lucky, calls: 30) with { MaxAttempts = 4 });

        Assert.Equal((true, 4), (result.IsSolved, result.Attempts));
    }

    [Fact]
    public void A_command_that_counts_its_own_cost_keeps_its_attempts_too() => Assert.Single(
        (Steady(1e7) with { Unit = CostUnit.Steps, CanResume = false }).Call(new() { MaxAttempts = 3 }).Runs);

    [Fact]
    public void A_remembered_seed_counts_among_the_attempts() => Assert.True(Steady(60)
        .Call(After(Lucky, 30, "same") with { Policy = Policy.Auto.WithRememberedSeed(), MaxAttempts = 4 })
        .Result.IsSolved);

    [Fact]
    public void The_only_attempt_of_a_best_of_call_is_not_cut() =>
        Assert.True(Steady(500).Call(new() { KeepGoing = true, MaxAttempts = 1 }).Result.IsSolved);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_several_jobs_few_attempts_are_all_left_whole(bool canResume)
    {
        Scheduler scheduler = Policy.Auto.Start(
            new PolicyContext(Lucky with { CanResume = canResume }, new CallIdentity("f", "i", "c", CostUnit.Seconds))
            {
                Jobs = 3,
                MaxAttempts = 3,
            });

        Assert.All(Enumerable.Range(0, 3), job => Assert.Equal(double.PositiveInfinity, scheduler.Next(job).Cutoff));
    }

    [Theory]
    [InlineData(true, double.PositiveInfinity)]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    public void After_one_failure_the_next_runs_get_the_time_to_fail(bool canResume, double unsafeFrom)
    {
        SimulatedCommand broken =
            Steady(1.5) with { FailureChance = 1, CanResume = canResume, UnsafeFrom = unsafeFrom };

        List<Run> runs = broken.Call(new() { MaxCost = 30 }).Runs[..^1];

        Assert.InRange(runs.Count(run => run.Outcome == Outcome.CutOff), 1, 7);
        Assert.InRange(runs.Count(run => run.Outcome == Outcome.Failed), 18, 20);
    }

    [Fact]
    public void Rules_that_mislead_give_way_to_a_paused_run_within_the_limits()
    {
        var options = new RestartOptions { Policy = new CutsByRules(), Timeout = TimeSpan.FromSeconds(100) };

        Assert.InRange(Steady(50).Time(options), 50, 1.43 * 50 + 5);
        Assert.InRange((Steady(50) with { UnsafeFrom = 0 }).Time(options), 50, 100);
        Assert.InRange(Steady(50).Time(options with { MaxAttempts = 3 }), 50, 53);
    }

    private static RestartOptions After(string history)
    {
        var options = new RestartOptions { History = new MemoryHistory() };
        double[] lengths = history switch
        {
            "quick" => [0.02, 0.03, 0.02, 0.04, 0.02],
            "smaller" => [0.3, 0.3, 0.35, 0.3, 0.25, 0.3],
            "mixed" => [0.01, 0.5, 0.05, 2, 0.02, 0.2, 0.01, 0.9],
            "larger" => [40, 45, 38],
            _ => [],
        };
        Array.ForEach(lengths, length => Steady(length).Call(options));
        return options;
    }

    private static RestartOptions After(SimulatedCommand command, int calls, string? instance = null)
    {
        var options = new RestartOptions { History = new MemoryHistory(), Instance = instance };
        for (int call = 0; call < calls; call++)
        {
            command.Call(options with { Seed = 1000 + call });
        }

        return options;
    }

    /// <summary><c>auto</c> with learned rules that cut every run after a second.</summary>
    private sealed class CutsByRules : Policy
    {
        public override Scheduler Start(PolicyContext context) => new DynamicScheduler(
            new RuleSet(CostUnit.Seconds, RuleTree.Blind, [[1]], [], Patience: 4, Fallback: 1), context, Auto.Start);
    }
}
