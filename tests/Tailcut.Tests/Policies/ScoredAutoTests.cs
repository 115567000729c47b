using static Tailcut.Tests.Policies.SimulatedCommand;

namespace Tailcut.Tests.Policies;

/// <summary>Policies where only finished runs have scores.</summary>
public sealed class ScoredAutoTests
{
    private static readonly string[] Six = ["a", "b", "c", "d", "e", "f"];

    private static readonly SimulatedCommand Router =
        new((share, _) => 1.6 + share) { Score = (random, _, _) => random.NextDouble() };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Within_a_timeout_no_run_of_a_steady_program_is_cut_but_the_last(bool canResume)
    {
        List<Run> runs = (Router with { CanResume = canResume }).Call(Best(seconds: 60)).Runs;

        Assert.Single(runs, run => run.Outcome == Outcome.CutOff);
        Assert.InRange(runs.Count, 25, 35);
    }

    [Fact]
    public void A_target_costs_exactly_what_a_plain_loop_does() => Assert.All(Enumerable.Range(1, 30), seed =>
    {
        var options = new RestartOptions { Objective = ScoreGoal.Maximize(6.0 / 7), Seed = seed };

        Assert.Equal(Router.Time(options with { Policy = Policy.None }), Router.Time(options));
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Runs_that_hang_are_still_cut(bool canResume) => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        SimulatedCommand command =
            Router with { Length = (share, _) => share < 0.5 ? 0.2 : 1e6, CanResume = canResume };

        List<Run> runs = command.Call(Best(seconds: 300) with { Seed = seed }).Runs;

        Assert.True(runs.Count(run => run.Outcome == Outcome.Solved) > 50 || (!canResume && runs.Count <= 3));
    });

    [Fact]
    public void The_better_of_two_solvers_wins_and_gets_most_runs()
    {
        SimulatedCommand command = Steady(1) with { Solvers = ["a", "b"], Score = (_, solver, _) => 1 + 8 * solver };

        (RestartResult<int> result, List<Run> runs) = command.Call(Best(seconds: 10));

        Assert.Equal(9, result.Winner?.Score);
        Assert.Equal(2, runs.Count(run => run.Solver == "a"));
    }

    [Fact]
    public void Of_six_option_sets_one_that_is_better_by_two_deviations_nearly_always_wins()
    {
        int wins = Enumerable.Range(1, 600).Count(seed =>
        {
            SimulatedCommand command = Steady(1) with
            {
                Solvers = Six,
                Score = (random, solver, _) =>
                    Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) + (solver == seed % 6 ? 2 : 0),
            };
            return command.Call(Best(seconds: 18.5) with { Seed = seed }).Result.Winner?.Solver == Six[seed % 6];
        });

        Assert.InRange(wins, 570, 600);
    }

    [Fact]
    public void With_one_attempt_for_each_solver_each_runs_once_to_its_end()
    {
        SimulatedCommand command = Router with { Solvers = Six, Length = (_, solver) => Math.Pow(20, solver) };

        List<Run> runs = command.Call(Best(seconds: null) with { MaxAttempts = 6 }).Runs;

        Assert.Equal(Six, runs.Where(run => run.Outcome == Outcome.Solved).Select(run => run.Solver));
    }

    [Fact]
    public void A_solver_that_hangs_leaves_the_others_most_of_the_time()
    {
        SimulatedCommand command = Router with { Solvers = Six[..3], Length = (_, solver) => solver == 0 ? 1e6 : 1 };

        Assert.InRange(command.Call(Best(seconds: 100)).Runs.Count(run => run.Outcome == Outcome.Solved), 60, 100);
    }

    [Fact]
    public void With_no_time_for_every_solver_one_still_finishes() =>
        Assert.True((Router with { Solvers = Six }).Call(Best(seconds: 5)).Result.IsSolved);

    [Theory]
    [InlineData("none")]
    [InlineData("fixed:5")]
    [InlineData("luby:5")]
    public void Under_a_fixed_schedule_solvers_take_turns(string policy)
    {
        RestartOptions options = Best(seconds: null) with { Policy = Policy.Parse(policy), MaxAttempts = 12 };

        Assert.Equal([.. Six, .. Six], (Router with { Solvers = Six }).Call(options).Runs.Select(run => run.Solver));
    }

    private static RestartOptions Best(double? seconds) => new()
    {
        Objective = ScoreGoal.Maximize(),
        KeepGoing = true,
        Timeout = seconds is { } limit ? TimeSpan.FromSeconds(limit) : null,
    };
}
