using Tailcut.Watching;

namespace Tailcut.Tests.Watching;

public sealed class RuleTrainerTests
{
    [Fact]
    public void It_finds_the_omen_and_its_horizon_and_promises_what_real_calls_then_cost()
    {
        Run[] runs = Watched.Sample(Watched.Telling, 2000);
        var recording = new Recording(CostUnit.Steps);
        recording.Add("a", runs);

        TrainedRules trained = Watched.Train(runs);

        // Nine runs of five steps, and one of about 125.
        const double Best = (9 * 5) + 124.5;
        Assert.Equal((3, "omen", 5),
            (trained.RuleSet.Tree.Count, trained.RuleSet.Tree[0].Summary.Feature, trained.RuleSet.Tree[0].Checkpoint));
        Assert.Equal(Best, trained.HeldOut!.Value, 0.05 * Best);
        Assert.Equal(Best, Watched.MeanCost(Watched.Telling, trained.ToPolicy()), 0.05 * Best);
        Assert.Equal(Best, new Replay(recording) { Repeats = 1000 }.Play(trained.ToPolicy()).MeanCost, 0.05 * Best);
        Assert.Equal([0.9, 0.9, 1, 1, 1], trained.Horizons.Select(score => Math.Round(score.Accuracy.Value, 1)));
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(25, 3)]
    public void Where_each_run_draws_an_instance_a_leaf_needs_enough_instances(int lucky, int rules)
    {
        Run[][] instances = [.. Enumerable.Range(0, 100).Select(instance => Watched.Sample(
            random => instance < lucky ? new Case(100 + random.Next(50), _ => 1) : new Case(100_000, _ => 0),
            count: 10,
            seed: instance))];

        TrainedRules trained = Watched.Train(instances, new() { Assumption = Assumption.Independent });

        Assert.Equal(rules, trained.RuleSet.Tree.Count);
    }

    [Fact]
    public void Noise_gives_the_fixed_cutoff()
    {
        static Case Blind(SeededRandom random) => new((long)(20 / Math.Pow(1 - random.NextDouble(), 2.5)), _ => 0);
        for (int seed = 1; seed <= 10; seed++)
        {
            Run[] runs = Watched.Sample(Blind, 500, seed: seed);

            RuleSet ruleSet = Watched.Train(runs).RuleSet;

            Assert.True(ruleSet.Tree.IsBlind);
            Assert.Equal(RunDistribution.Fit(runs).BestCutoff()!.Value.Cutoff, ruleSet.Plans[0][0]);
        }
    }

    [Fact]
    public void Two_checkpoints_beat_one_where_each_tells_something()
    {
        static Case Twice(SeededRandom random)
        {
            (bool early, bool late) = (random.Next(8) == 0, random.Next(8) == 0);
            return new Case(early && late ? 100 : 100_000, step => (step < 20 ? early : late) ? 1 : 0);
        }

        Run[] runs = Watched.Sample(Twice, 4000);

        TrainedRules trained = Watched.Train(runs);

        Assert.Equal([1, 20], trained.RuleSet.Tree.Checkpoints);
        Assert.True(trained.HeldOut < 0.5 * trained.Horizons.Min(score => score.Cost));
        Assert.Equal(56 + (7 * 20) + 100, Watched.MeanCost(Twice, trained.ToPolicy()), 25.0);
    }

    [Fact]
    public void The_papers_variants_come_in_its_order()
    {
        // The higher the omen, the likelier an answer, and the sooner.
        static Case Graded(SeededRandom random)
        {
            int bin = random.Next(8);
            return new Case(25 + (long)(Math.Pow(2, 10 - bin) * -Math.Log(1 - random.NextDouble())), _ => bin);
        }

        Run[] runs = Watched.Sample(Graded, 4000, cutoff: 100_000);

        double[] costs = [.. Enum.GetValues<Variant>()
            .Select(variant => Watched.Train(runs, new() { Variant = variant, Horizon = 2 }).HeldOut!.Value)];

        Assert.True(costs[0] < 0.98 * costs[1] && costs[1] < 0.9 * costs[2], string.Join(' ', costs));
    }

    [Fact]
    public void Dependent_runs_learn_which_kind_of_instance_they_have_met()
    {
        // The paper's example: all of an instance's runs take 30 steps, or all take 3000.
        static Func<SeededRandom, Case> Instance(int number) => _ =>
            new Case(number % 2 == 0 ? 30 : 3000, _ => number % 2);
        Run[][] instances =
            [.. Enumerable.Range(0, 40).Select(number => Watched.Sample(Instance(number), 10, 5000, number))];

        Policy dependent = Watched.Train(instances).ToPolicy();
        Policy independent = Watched.Train(instances, new() { Assumption = Assumption.Independent }).ToPolicy();

        Assert.Equal(30, Watched.MeanCost(Instance(0), dependent, 10));
        Assert.InRange(Watched.MeanCost(Instance(1), dependent, 10), 3000, 3100);

        // These rules cut each run of a hard instance, which only the unwatched runs in between can solve.
        Assert.InRange(Watched.MeanCost(Instance(1), independent, 10), 10_000, 1_000_000);
    }

    [Fact]
    public void Dependent_runs_are_still_cut_by_their_omens()
    {
        static Func<SeededRandom, Case> Instance(int number) => random =>
            Watched.Telling(random) is var made && number % 2 == 1 ? made with { Length = 8 * made.Length } : made;
        TrainedRules trained = Watched.Train(
            [.. Enumerable.Range(0, 30).Select(number => Watched.Sample(Instance(number), 60, 2000, number))]);

        Assert.Equal(Assumption.Dependent, trained.Options.Assumption);
        Assert.True(trained.Ratio?.High < 0.5);
        Assert.InRange(Watched.MeanCost(Instance(0), trained.ToPolicy(), 200), 140, 200);
        Assert.InRange(Watched.MeanCost(Instance(1), trained.ToPolicy(), 200), 1000, 1500);
    }

    [Fact]
    public void Auto_learns_to_watch_from_its_own_history()
    {
        double LateCost(int horizon)
        {
            var history = new MemoryHistory();
            double[] costs = [.. Enumerable.Range(0, 300).Select(call => Watched.Call(
                Watched.Telling,
                Watched.Options with { History = history, Instance = $"{call}", Seed = call, Horizon = horizon })
                .Cost)];
            return costs[100..].Average();
        }

        Assert.InRange(LateCost(horizon: 20) / LateCost(horizon: 0), 0, 0.4);
    }

    [Fact]
    public void Runs_that_cannot_teach_are_refused_with_the_reason()
    {
        static string Refusal(Run[] runs, DynamicOptions? options = null) =>
            Assert.Throws<InputException>(() => Watched.Train(runs, options)).Message;

        Assert.Contains("no features", Refusal([new(1, Outcome.Solved)]), StringComparison.Ordinal);
        Assert.Contains(
            "No run was solved", Refusal(Watched.Sample(Watched.Telling, 50, 30)), StringComparison.Ordinal);
        Assert.Contains(
            "1, 2, 5, 10, 20", Refusal(Watched.Sample(Watched.Telling, 50), new() { Horizon = 7 }),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Any_log_gives_a_policy_that_can_be_read_and_played_or_else_a_message()
    {
        string[] names = ["run.cost@1", "a@1", "run.cost@3", "a.mean@3", "b"];
        float[] odd = [0, 0, 1, 2, 3, 50, -1, 1e30f, -1e30f, 1e-30f, float.NaN, float.PositiveInfinity];
        var random = new SeededRandom(1);
        Run Draw(int instance)
        {
            float[] values = [.. names.Select(_ => odd[random.Next(odd.Length)])];
            return new Run(random.Next(3) * (values[1] > 1 ? 1 : 40) * (1 + instance), (Outcome)random.Next(3))
            {
                Features = random.Next(10) == 0 ? null : new RunFeatures(names, values),
            };
        }

        int learned = 0;
        for (int trial = 0; trial < 36; trial++)
        {
            int runs = 1 + random.Next(1 << random.Next(9));
            var recording = new Recording(trial % 2 == 0 ? CostUnit.Steps : CostUnit.Seconds);
            for (int instance = random.Next(4); instance >= 0; instance--)
            {
                recording.Add($"{instance}", [.. Enumerable.Repeat(instance, runs).Select(Draw)]);
            }

            TrainedRules trained;
            try
            {
                trained = RuleTrainer.Train(recording.Watched, new() { Variant = (Variant)(trial % 3) });
            }
            catch (InputException)
            {
                continue;
            }

            Assert.InRange(new Replay(recording) { Repeats = 5 }.Play(trained.ToPolicy()).MeanCost, 0, 1e6);
            learned++;
        }

        Assert.InRange(learned, 24, 36);
    }
}
