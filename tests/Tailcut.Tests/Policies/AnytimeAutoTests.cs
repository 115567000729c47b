namespace Tailcut.Tests.Policies;

/// <summary><c>auto</c> where runs improve as they go. Scores are gaps to the optimum, so lower is better.</summary>
public sealed class AnytimeAutoTests
{
    private static readonly RestartOptions Options =
        new() { Objective = ScoreGoal.Minimize(), KeepGoing = true, Timeout = TimeSpan.FromSeconds(100) };

    private static readonly SimulatedCommand Improving = new((_, _) => double.PositiveInfinity)
    {
        IsAnytime = true,
        Score = (random, _, time) => (1 + random.NextDouble()) * Math.Pow(time, -0.3),
    };

    [Fact]
    public void Where_early_scores_predict_it_beats_one_run_and_equal_runs() =>
        Assert.InRange(AgainstTheBetterBaseline((luck, time) => (1 + 2 * luck) * Math.Pow(time, -0.3)), 0, 0.8);

    [Fact]
    public void Where_seeds_do_not_differ_it_loses_little_to_one_run() =>
        Assert.InRange(AgainstTheBetterBaseline((_, time) => Math.Pow(time, -0.5)), 1, 1.06);

    [Fact]
    public void Where_runs_soon_settle_it_beats_equal_runs() =>
        Assert.InRange(AgainstTheBetterBaseline((luck, time) => (0.1 + luck) * (1 + 0.3 / time)), 0, 0.8);

    [Fact]
    public void Where_quick_starters_end_worst_it_is_not_misled() =>
        Assert.InRange(AgainstTheBetterBaseline((luck, time) => Math.Pow(time / 2, -0.2 - 0.25 * luck)), 0, 1.1);

    [Fact]
    public void Without_pausing_it_still_tries_more_seeds_only_where_runs_settle()
    {
        Assert.InRange(AgainstTheBetterBaseline((_, time) => Math.Pow(time, -0.5), canResume: false), 1, 1.06);
        Assert.InRange(AgainstTheBetterBaseline((luck, _) => 1 + luck, canResume: false), 0, 1);
    }

    [Fact]
    public void The_best_score_wins_though_its_run_is_paused() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        SimulatedCommand settled = Improving with { Score = (random, _, _) => random.NextDouble() };

        (RestartResult<int> result, List<Run> runs) = settled.Call(Options with { Seed = seed });

        Assert.InRange(runs.Count, 30, 1000);
        Assert.Equal(runs.Min(run => run.Score), result.Winner?.Score);
    });

    [Fact]
    public void A_run_that_cannot_be_paused_goes_on_alone() =>
        Assert.Equal(100, Assert.Single((Improving with { UnsafeFrom = 0 }).Call(Options).Runs).Cost, 0.1);

    [Fact]
    public void While_no_run_has_a_score_one_gets_most_of_the_time() => Assert.NotNull(
        (Improving with { Score = (_, _, time) => time > 55 ? 1 : null }).Call(Options).Result.Winner?.Score);

    [Fact]
    public void Where_most_seeds_never_score_it_finds_one_that_does() => Assert.All(Enumerable.Range(1, 10), seed =>
        Assert.NotNull((Improving with { Score = (random, _, _) => random.NextDouble() < 0.2 ? 1 : null })
            .Call(Options with { Seed = seed }).Result.Winner?.Score));

    [Fact]
    public void A_slow_start_does_not_use_up_the_time_for_comparing_seeds()
    {
        SimulatedCommand command = Improving with
        {
            Score = (random, _, time) => time > 4 ? (1 + random.NextDouble()) * Math.Pow(time, -0.02) : null,
        };

        Assert.InRange(command.Call(Options).Runs.Count(run => run.Score is not null), 3, 25);
    }

    [Fact]
    public void A_solver_that_starts_slowly_gets_its_turn()
    {
        SimulatedCommand command = Improving with
        {
            Solvers = ["quick", "slow"],
            Score = (_, solver, time) => solver == 0 ? 9 : time > 8 ? 1 : null,
        };

        Assert.Equal("slow", command.Call(Options).Result.Winner?.Solver);
    }

    [Fact]
    public void A_limit_on_attempts_leaves_the_time_to_those_that_were_started()
    {
        List<Run> runs = Improving.Call(Options with { MaxAttempts = 3 }).Runs;

        Assert.Equal(3, runs.Count);
        Assert.Equal(100, runs.Sum(run => run.Cost), 1.0);
    }

    [Fact]
    public void Several_jobs_never_share_a_slot() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        RestartResult<int> result = (Improving with { Solvers = ["a", "b"] })
            .Call(Options with { Jobs = 3, Timeout = null, MaxCost = 300, Seed = seed }).Result;

        Assert.InRange(result.Winner!.Value.Score!.Value, 0, 1);
    });

    /// <summary>The mean gap under <c>auto</c>, over that of one run or of ten equal ones.</summary>
    private static double AgainstTheBetterBaseline(Func<double, double, double> gap, bool canResume = true)
    {
        Run Recorded(double luck)
        {
            ScorePoint[] trace = [.. Enumerable.Range(0, 160).Select(i => 0.05 * Math.Pow(1.05, i))
                .Select(time => new ScorePoint(time, gap(luck, time))).DistinctBy(point => point.Score)];
            return new Run(120, Outcome.CutOff) { Scored = new RunScore(trace[^1].Score) { Trace = trace } };
        }

        var recording = new Recording(CostUnit.Seconds);
        recording.Add("one", [.. Enumerable.Range(0, 200).Select(i => Recorded((i + 0.5) / 200))]);
        var replay = new ScoreReplay(recording, Budget: 100) { Repeats = 150, CanResume = canResume };
        return replay.Play(Policy.Auto).MeanScore
            / Math.Min(replay.Play(Policy.None).MeanScore, replay.Play(Policy.Fixed(10)).MeanScore);
    }
}
