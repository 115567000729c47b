using static Tailcut.Tests.Policies.Played;

namespace Tailcut.Tests.Policies;

public sealed class OnlinePolicyTests
{
    [Theory]
    [InlineData(100, 0.3813, 0.1907)]
    [InlineData(900, 0.1833, 0.0917)]
    public void Exp3_has_the_papers_parameters(int instances, double alpha, double gamma)
    {
        var bandit = new Exp3(2, instances);

        Assert.Equal(alpha, bandit.Alpha, 1e-4);
        Assert.Equal(gamma, bandit.Gamma, 1e-4);
    }

    [Fact]
    public void Exp3_updates_as_in_algorithm_1_and_keeps_its_state()
    {
        var bandit = new Exp3(2, 100);
        bandit.Reward(1, 0.8);

        double weight = Math.Pow(1 + bandit.Alpha, 0.8 * bandit.Gamma / (0.5 * 2));
        Assert.Equal((1 - bandit.Gamma) * weight / (1 + weight) + bandit.Gamma / 2, bandit.Chances[1], 12);
        Assert.Equal(bandit.Chances, new Exp3(2, 100, [.. bandit.State]).Chances);
    }

    [Fact]
    public void Exp3_1_explores_less_as_it_goes_and_finds_the_best_arm()
    {
        (var bandit, var random) = (new Exp3(3, null), new SeededRandom(1));
        double first = bandit.Gamma, earned = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            int arm = bandit.Pick(random);
            bandit.Reward(arm, arm == 2 ? 0.9 : 0.2);
            earned += arm == 2 ? 1 : 0;
        }

        Assert.True(bandit.Gamma < first / 4);
        Assert.InRange(earned, 4000, 5000);
    }

    [Fact]
    public void Gambler_starts_with_Luby_alone_and_comes_to_prefer_its_model()
    {
        List<List<Run>> calls = new Replay(Family(60, (_, _) => 1000)) { Repeats = 1 }.Calls(Policy.Gambler(10));

        Assert.Equal([20, 20, 30, 20, 20, 30, 50], calls[0].Take(7).Select(run => run.Limit));
        Assert.All(calls.Skip(1), runs => Assert.Equal(1000, runs[^1].Limit));
        Assert.InRange(calls.Skip(40).Average(runs => runs.Count), 1, 1.9);
    }

    [Fact]
    public void Gambler_finds_the_solver_that_works()
    {
        var recording = new Recording(CostUnit.Steps);
        for (int i = 0; i < 80; i++)
        {
            recording.Add($"{i}", [new Run(1e7, Outcome.Solved)], "slow");
            recording.Add($"{i}", [new Run(50, Outcome.Solved)], "quick");
        }

        List<List<Run>> calls = new Replay(recording) { Repeats = 1 }.Calls(Policy.Gambler());

        Assert.InRange(calls.Skip(50).SelectMany(runs => runs).Average(run => run.Solver == "quick" ? 1.0 : 0), 0.6, 1);
    }

    [Fact]
    public void Online_learns_the_best_of_a_given_set_and_still_ends_with_a_hopeless_one()
    {
        List<List<Run>> calls = new Replay(Family(400, (_, share) => share < 0.5 ? 100 : 1e8)) { Repeats = 1 }
            .Calls(Policy.Parse("online:2000:fixed:50+fixed:100+none"));

        Assert.All(calls, runs => Assert.Equal(Outcome.Solved, runs[^1].Outcome));
        Assert.InRange(calls.Skip(200).Count(runs => runs[0].Limit == 100), 110, 200);
    }

    [Theory]
    [InlineData("online")]
    [InlineData("online:path")]
    [InlineData("online:auto+luby:10")]
    public void With_no_bound_it_follows_the_scale_of_the_family(string policy)
    {
        var replay = new Replay(Family(60, (i, share) => Steady(i, share) * (i < 5 ? 1 : 100)))
        {
            Repeats = 1,
            CanResume = true,
        };

        Assert.Equal(0, replay.Play(Policy.Parse(policy)).GivenUp);
    }

    [Theory]
    [InlineData("online", 3)]
    [InlineData("online:path", 10)]
    public void With_no_bound_it_does_not_run_away_where_one_run_in_a_hundred_is_lucky(string policy, double most)
    {
        var recording = new Recording(CostUnit.Steps);
        for (int instance = 0; instance < 100; instance++)
        {
            recording.Add($"{instance}", [.. Enumerable.Repeat(new Run(1e12, Outcome.Solved), 99), new(200, default)]);
        }

        var replay = new Replay(recording) { Repeats = 2 };

        Assert.InRange(replay.Play(Policy.Parse(policy)).MeanCost / replay.Play(Policy.Luby(100)).MeanCost, 0.1, most);
    }

    [Fact]
    public void The_path_learner_explores_with_harmonic_limits_past_its_answer_and_learns_from_that()
    {
        List<List<Run>> calls =
            new Replay(Family(300, (_, share) => share < 0.5 ? 20 : 1e8)) { Repeats = 1 }.Calls(Policy.OnlinePath(640));
        ILookup<bool, List<Run>> byKind = calls.ToLookup(runs => runs.Count(run => run.Outcome == Outcome.Solved) > 1);

        Assert.InRange(byKind[true].Count(), 10, 80);
        Assert.All(byKind[true], runs =>
            Assert.Equal(Enumerable.Range(1, 64).Select(j => Math.Ceiling(640.0 / j)), runs.Select(run => run.Limit)));
        Assert.InRange(byKind[false].TakeLast(100).Average(runs => runs.Sum(run => run.Cost)), 30, 100);
    }

    [Fact]
    public void Paths_are_drawn_in_proportion_to_their_exponential_weights()
    {
        var terms = new CostModel(4, 0);
        ProfileGraph graph = ProfileGraph.Build([new(0, 1), new(0, 2)], terms, null, 1000)!;
        var start = new DistributionState(Learning.Examples.Of(Learning.Examples.Solved(2, 9)).Instances[0], terms);
        double[] weights = new double[graph.Edges];
        graph.Weigh(start, 1, weights);
        var random = new SeededRandom(1);

        IGrouping<string, Schedule>[] drawn = [.. Enumerable.Range(0, 20_000)
            .Select(_ => graph.DrawPath(weights, 1, random)).GroupBy(path => string.Concat(path.Blocks))];

        Assert.Equal(8, drawn.Length);
        Assert.Equal(Math.Log(8), graph.LogSums(weights, 0)[0], 9);
        double total = drawn.Sum(same => Math.Exp(-start.CostOf(same.First().Blocks)));
        Assert.All(drawn, same =>
            Assert.Equal(Math.Exp(-start.CostOf(same.First().Blocks)) / total, same.Count() / 20_000.0, 0.01));
    }

    [Fact]
    public void A_remembered_seed_is_tried_first_and_is_not_a_new_sample()
    {
        var options = new RestartOptions
        {
            Policy = Policy.Auto.WithRememberedSeed(),
            History = new MemoryHistory(
            1_000_000),
            Instance = "same"
        };
        static double Lucky(double share) => share < 0.01 ? 50 : 1e12;
        RestartResult<int?> first = Call(Lucky, options with { Seed = 1 });

        RestartResult<int?> again = Call(Lucky, options with { Seed = 2 });

        Assert.Equal((first.Seed, 1), (again.Seed, again.Attempts));
        Assert.Equal(first.Attempts, options.History.Recall("default", CostUnit.Steps, int.MaxValue).Count);
        Assert.NotEqual(first.Seed, Call(Lucky, options with { Seed = 3, Instance = "other" }).Seed);
        Assert.True(Call(share => Lucky(1 - share), options with { Seed = 4 }).Attempts > 1);
    }

    [Fact]
    public void Portable_exponentials_and_logarithms_agree_with_the_platforms()
    {
        for (double x = -600; x < 600; x += 7.31)
        {
            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-12);
            Assert.Equal(x, PortableMath.Log(Math.Exp(x)), 1e-12);
        }
    }
}
