using System.Numerics;

namespace Tailcut.Tests.Statistics;

public sealed class ScoredRunsTests
{
    [Fact]
    public void The_best_of_several_is_that_of_every_way_to_choose_them()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            bool isMaximized = trial % 2 == 0;
            double?[] scores = [7, .. Draw(random, random.Next(9))];
            var distribution = new ScoreDistribution(scores.Select(score => (Score?)score), isMaximized);
            for (int runs = 1; runs <= scores.Length; runs++)
            {
                double?[] bests = [.. Enumerable.Range(0, 1 << scores.Length)
                    .Where(chosen => BitOperations.PopCount((uint)chosen) == runs)
                    .Select(chosen => scores.Where((_, index) => ((chosen >> index) & 1) == 1))
                    .Select(chosen => isMaximized ? chosen.Max() : chosen.Min())];
                BestOfMany best = distribution.BestOf(runs);
                Assert.Equal(bests.Average()!.Value, best.Mean, 9);
                Assert.Equal((double)bests.Count(score => score is null) / bests.Length, best.Unscored, 9);
            }
        }
    }

    [Fact]
    public void Nine_calls_in_ten_reach_the_likely_score_and_no_better_one()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            double?[] scores = [.. Draw(random, 3 + random.Next(9))];
            double?[] bests =
            [
                .. from first in scores from second in scores from third in scores
                   select ((double?[])[first, second, third]).Min(),
            ];
            double? expected = scores.Where(score => bests.Count(best => best <= score) >= 0.9 * bests.Length).Min();
            var distribution = new ScoreDistribution(scores.Select(score => (Score?)score), isMaximized: false);
            Assert.Equal(expected, distribution.BestOf(3).Likely?.Value);
        }
    }

    [Fact]
    public void Whole_numbers_past_the_precision_of_a_double_are_ranked_and_compared_exactly()
    {
        static Score Large(int last) => Score.Parse($"900719925474099{last}")!.Value;
        ScoredRuns runs = ScoredRuns.Of([Solved(Large(2), seed: 1), Solved(Large(3), seed: 2)])!;

        Assert.Equal([2, 1], runs.Ranked.Select(run => run.Seed));
        Assert.Equal(1, runs.ChanceOf(Large(3)).Reached);
    }

    [Theory]
    [InlineData(11, 80, 21)]
    [InlineData(1, 2, 5)]
    [InlineData(19, 20, 1)]
    [InlineData(5, 5, 1)]
    [InlineData(0, 9, double.PositiveInfinity)]
    public void The_seeds_that_a_target_takes_follow_from_its_chance(int reached, int runs, double sure)
    {
        var target = new TargetChance(0, reached, runs);

        Assert.Equal((double)runs / reached, target.Seeds.Value, 9);
        Assert.Equal(sure, target.SeedsToBeSure.Value);
        Assert.InRange(sure, target.SeedsToBeSure.Low, target.SeedsToBeSure.High);
    }

    [Fact]
    public void The_interval_of_the_seeds_holds_the_truth_about_nine_times_in_ten()
    {
        var random = new Random(3);
        int held = Enumerable.Range(0, 2000).Count(_ =>
            new TargetChance(0, Enumerable.Range(0, 80).Count(_ => random.Next(7) == 0), 80).Seeds
                is { Low: <= 7, High: >= 7 });
        Assert.InRange(held, 1720, 1900);
    }

    [Fact]
    public void Only_answers_count_and_a_run_that_its_call_stopped_is_left_out()
    {
        ScoredRuns runs = ScoredRuns.Of(
        [
            new(1, Outcome.Solved) { Scored = new(99) },
            Solved(5),
            Solved(6) with { Outcome = Outcome.Failed, Why = EndKind.MissedTarget },
            Solved(50) with { Outcome = Outcome.Failed, Reason = "check" },
            new(9, Outcome.CutOff) { Why = EndKind.Cutoff },
            new(1, Outcome.CutOff) { Why = EndKind.Race },
        ])!;

        Assert.Equal([6, 5], runs.Scores.Ranked.Select(score => score.Value));
        Assert.Equal((4, 1), (runs.Scores.Count, runs.OtherGoal));
        Assert.Null(ScoredRuns.Of([new(1, Outcome.Solved)]));
    }

    [Fact]
    public void Reaching_a_target_is_a_run_length()
    {
        static (double, Outcome) Judged(Run run, double target) =>
            ScoredRuns.Reaching(run, target) is var judged ? (judged.Cost, judged.Outcome) : default;
        Run cut = Traced(8, (1, 30), (3, 20), (7, 10));

        Assert.Equal((3, Outcome.Solved), Judged(cut, 20));
        Assert.Equal((8, Outcome.CutOff), Judged(cut, 9));
        Assert.Equal((1, Outcome.Failed), Judged(Solved(5), 6));
        Run missed = Solved(5) with { Outcome = Outcome.Failed, Why = EndKind.MissedTarget };
        Assert.Equal((1, Outcome.Solved), Judged(missed, 5));
    }

    [Fact]
    public void A_run_counts_at_a_cost_only_if_it_was_followed_that_far_or_had_ended()
    {
        ScoreProgress progress = ScoredRuns.Of(
        [
            Traced(8, (1, 30), (6, 10)), Traced(8, (3, 25)), Traced(2, (1, 40)),
            Traced(4, (4, 15)) with { Outcome = Outcome.Solved },
        ])!.Progress!;
        string At(double cost) => $"{string.Join(' ', progress.At(cost).Ranked)} of {progress.At(cost).Count}";

        Assert.Equal(["30 40 of 4", "25 30 of 3", "10 15 25 of 3"], [At(2), At(3), At(8)]);
        Assert.Equal((1, 8), (progress.Start, progress.Horizon));
    }

    [Theory]
    [InlineData(true, 8)]
    [InlineData(false, 1)]
    public void Short_runs_are_best_only_where_the_seed_matters_more_than_the_time(bool seedMatters, int runs)
    {
        Run[] traced = [.. Enumerable.Range(0, 16)
            .Select(seed => Traced(8, (1, 1000 + seed), (7, seed + (seedMatters ? 999 : 0))))];
        ScoreProgress progress = ScoredRuns.Of(traced)!.Progress!;

        Assert.Equal([8, 4, 2, 1], progress.Splits(0).Select(split => split.Length));
        Assert.Equal(runs, progress.BestOf(progress.Splits(0)).Best.Runs);
        Assert.Equal([8, 3.5, 1.25], progress.Splits(1).Select(split => split.Length));
    }

    private static IEnumerable<double?> Draw(Random random, int count) =>
        Enumerable.Range(0, count).Select(_ => random.Next(4) == 0 ? null : (double?)random.Next(-5, 6));

    private static Run Solved(Score score, int seed = 0) =>
        new(1, Outcome.Solved) { Seed = seed, Scored = new(score, IsMaximized: true) };

    private static Run Traced(double cost, params (double Cost, double Score)[] trace) => new(cost, Outcome.CutOff)
    {
        Scored = new(trace[^1].Score) { Trace = [.. trace.Select(point => new ScorePoint(point.Cost, point.Score))] },
    };
}
