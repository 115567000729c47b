using static Tailcut.Tests.Learning.Examples;

namespace Tailcut.Tests.Learning;

public sealed class ScheduleTrainerTests
{
    private const int Bound = 10;

    [Fact]
    public void A_schedule_that_loses_to_a_fixed_cutoff_is_known_to()
    {
        // Cutting at 12 solves the most for its cutoff, but costs 15.6 where waiting costs 13.
        Run[] easy = Solved(10, 10, 10, 10, 10, 11, 12, 14, 18, 25);
        Recording recording = Of(easy, easy, easy);

        (Method method, double cost, double own) = ScheduleTrainer.Train(recording, new(Method.Greedy)).Better!.Value;

        Assert.Equal(Method.Fixed, method);
        Assert.Equal(13, cost, 9);
        Assert.InRange(own, 14, 21);
        Assert.Null(ScheduleTrainer.Train(recording, new(Method.Fixed)).Better);
    }

    [Fact]
    public void Greedy_on_the_papers_example_is_nine_short_runs_then_a_long_one()
    {
        TrainedSchedule trained = ScheduleTrainer.Train(Streeter(), new(Method.Greedy) { Bound = 5000 });

        Assert.Equal([new Block(new Move(0, 1), 9), new Block(new Move(0, 1000), 1)], trained.Result.Schedule.Blocks);
        Assert.Equal((2.9736 + 1009) / 2, trained.Result.Training, 3);
        Assert.Equal((2.1656 + 5000) / 2, trained.Luby.Cost, 3);
        Assert.Equal((500.5 + 1000) / 2, trained.NoRestarts.Cost, 9);
        Assert.Equal((500.5 + 1000) / 2, trained.BestFixed.Training, 9);
    }

    [Fact]
    public void Always_one_never_solves_the_steady_instance()
    {
        Block[] ones = [new(new Move(0, 1), 1_000_000)];
        double[] costs = [.. Streeter().Instances.Select(
            instance => new DistributionState(instance, new CostModel(5000, 0)).CostOf(ones))];

        Assert.Equal(2, costs[0], 9);
        Assert.Equal(5000, costs[1], 9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_learners_keep_their_guarantees_against_every_schedule(int overhead)
    {
        var random = new SeededRandom(overhead);
        double[][] schedules = [.. AllSchedules(Bound)];
        for (int trial = 0; trial < 60; trial++)
        {
            double[][] lengths = [.. Examples.Random(random, 12), [1 + random.Next(8), 12]];
            double CostOf(IEnumerable<double> cutoffs) => lengths.Average(own => Cost(own, cutoffs, Bound, overhead));
            double Learn(Method method, double? alpha = null)
            {
                var options =
                    new LearningOptions(method) { Bound = Bound, Overhead = overhead, Alpha = alpha, Grain = 1 };
                Learned learned = ScheduleTrainer.Train(Of([.. lengths.Select(Solved)]), options).Result;
                Assert.Equal(CostOf(learned.Schedule.Cutoffs()
                    .Take(Bound).TakeWhile(double.IsInteger).Append(Bound)), learned.Training, TailOf(learned));
                return learned.Training;
            }

            double best = schedules.Min(CostOf);
            Assert.Equal(best, Learn(Method.ShortestPath), 1e-7);
            Assert.InRange(Learn(Method.Greedy), best - 1e-9, 4 * best);
            Assert.InRange(Learn(Method.ShortestPath, alpha: 1.5), best - 1e-9, 2.25 * best);
            Assert.Equal(Enumerable.Range(1, Bound)
                .Min(cutoff => CostOf(Enumerable.Repeat((double)cutoff, Bound))), Learn(Method.Fixed), 1e-9);
        }

        // The plain definition knows whole cutoffs only, and a schedule's growing tail has others.
        static double TailOf(Learned learned) =>
            learned.Schedule.Blocks.Sum(block => block.Runs * block.Move.Cutoff) >= Bound ? 1e-9 : 1e-5;
    }

    [Fact]
    public void The_regular_path_is_the_best_regular_schedule()
    {
        var random = new SeededRandom(5);
        double[][] regular = [.. AllSchedules(8).Select(
            cutoffs =>
                (double[])[.. cutoffs[..^1], Math.Pow(2, Math.Ceiling(Math.Log2(cutoffs[^1])))]).Where(IsRegular)];
        for (int trial = 0; trial < 60; trial++)
        {
            double[][] lengths = Examples.Random(random, 8);
            var options = new LearningOptions(Method.ShortestPath) { Bound = 8, Alpha = 2, Grain = 1 };

            double found = ScheduleTrainer.Train(Of([.. lengths.Select(Solved)]), options).Result.Training;

            Assert.Equal(regular.Min(cutoffs => lengths.Average(own => Cost(own, cutoffs, 8))), found, 1e-7);
        }
    }

    [Fact]
    public void Rounding_gives_a_regular_schedule_within_alpha_squared()
    {
        var random = new SeededRandom(6);
        for (int trial = 0; trial < 200; trial++)
        {
            var schedule = new Schedule(
                [.. Enumerable.Range(0, 400).Select(
                    _ => new Block(new Move(0, 1 + random.Next(9)), 1 + random.Next(3)))]);
            double[] lengths = [1 + random.Next(5), .. Examples.Random(random, 20)[0]];

            Schedule rounded = new Regularity(2, 1).Round(schedule, new CostModel(2000, 0));

            Assert.True(IsRegular([.. rounded.Cutoffs().Take((int)rounded.Blocks.Sum(block => block.Runs))]));
            Assert.InRange(Cost(lengths, rounded.Cutoffs(), 500), 0, 4 * Cost(lengths, schedule.Cutoffs(), 500));
        }
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("greedy")]
    [InlineData("shortest-path")]
    public void The_held_out_cost_is_that_of_learning_without_each_instance(string method)
    {
        double[][] lengths = [[1, 9, 9], [2, 2, 7], [5], [1, 3, 30, 30]];
        var options = new LearningOptions(Methods.Parse(method)) { Bound = 20 };
        double expected = lengths.Index().Average(left =>
        {
            Recording rest = Of([.. lengths.Where(own => own != left.Item).Select(Solved)]);
            Schedule schedule = ScheduleTrainer.Train(rest, options).Result.Schedule;
            return new DistributionState(Of(Solved(left.Item)).Instances[0], new CostModel(20, 0))
                .CostOf(schedule.Endless());
        });

        Learned learned = ScheduleTrainer.Train(Of([.. lengths.Select(Solved)]), options).Result;

        Assert.Equal(4, learned.Folds);
        Assert.Equal(expected, learned.HeldOut!.Value, 1e-6);
    }

    [Fact]
    public void A_portfolio_uses_each_solver_where_it_is_quick()
    {
        var recording = new Recording(CostUnit.Steps);
        recording.Add("a", Solved(2), "left");
        recording.Add("a", Solved(900), "right");
        recording.Add("b", Solved(900), "left");
        recording.Add("b", Solved(3), "right");

        foreach (Method method in (Method[])[Method.Greedy, Method.ShortestPath])
        {
            TrainedSchedule trained = ScheduleTrainer.Train(recording, new LearningOptions(method) { Bound = 100 });

            Assert.Equal(
                [new Move(0, 2), new Move(1, 3), new Move(0, 3), new Move(1, 4.5)],
                trained.Result.Schedule.Moves().Take(4));
            Assert.Equal(3.5, trained.Result.Training, 9);
        }
    }

    [Fact]
    public void Failed_runs_cost_only_what_they_took()
    {
        Run[] runs = [new(4, Outcome.Failed), new(5, Outcome.Solved), new(
            5, Outcome.Failed), new(6, Outcome.Failed), new(7, Outcome.Solved), new(30, Outcome.Failed)];

        TrainedSchedule trained = ScheduleTrainer.Train(Of(runs), new LearningOptions(Method.Fixed) { Bound = 10_000 });

        Assert.Equal(7, trained.Result.Schedule.Blocks[0].Move.Cutoff);
        Assert.Equal(17, trained.Result.Training, 6);
        Assert.Equal(28.5, trained.NoRestarts.Cost, 6);
    }

    [Fact]
    public void Too_many_profiles_are_refused_with_advice_and_a_regular_search_finds_its_own_grain()
    {
        var random = new SeededRandom(7);
        Recording recording = Of([.. Enumerable.Range(0, 20).Select(
            _ => Solved([.. Enumerable.Range(0, 20).Select(_ => Math.Ceiling(Math.Pow(1e5, random.NextDouble())))]))]);
        var exact = new LearningOptions(Method.ShortestPath) { Bound = 1e5 };

        Assert.Contains("--alpha", Assert.Throws<InputException>(
            () => ScheduleTrainer.Train(recording, exact)).Message, StringComparison.Ordinal);
        Assert.InRange(ScheduleTrainer.Train(recording, exact with { Alpha = 8 }).Options.Grain!.Value, 1, 1e4);
    }

    private static bool IsRegular(double[] cutoffs) => cutoffs.Index().All(run => double.IsPow2(run.Item)
        && (run.Index == cutoffs.Length - 1 || cutoffs[run.Index + 1] == run.Item
            || int.IsPow2(cutoffs.Take(run.Index + 1).Count(other => other == run.Item))));
}
