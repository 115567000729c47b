using Tailcut.Watching;

namespace Tailcut.Tests.Watching;

public sealed class CutoffPlannerTests
{
    private static readonly string[] Names = ["run.cost@1", "class@1"];
    private static readonly Summary Class = Summary.Parse("class@1");
    private static readonly RuleTree TwoClasses = new([new(0, 1, Class, 0, 2), new(1), new(1)]);

    [Theory]
    [InlineData(false, 10, 0, 62.333)]
    [InlineData(true, 10, 50, 131.167)]
    public void Cutoffs_chosen_together_beat_those_chosen_apart(bool isNaive, double quick, double slow, double cost)
    {
        RunPartition partition = CensusOf(TwoClasses, out WatchedRuns all,
        [
            .. ((double[])[12, 15, 20, 200]).Select(length => Of(0, length)),
            .. ((double[])[60, 300, 900, 2000]).SelectMany(length => Enumerable.Repeat(Of(1, length), 3)),
        ]);

        double[] cutoffs = new CutoffPlanner(all, partition, 0).Plan(isNaive ? Variant.Naive : Variant.Nary)!;

        Assert.Equal([quick, slow], cutoffs[1..]);
        Assert.Equal(cost, partition.YieldOf(cutoffs).CostOfAnswer(0), 3);
        Assert.Equal(102.333, Watched.Train([.. Enumerable.Range(0, 16).Select(run => all[run])]).UnwatchedTraining, 3);
    }

    [Fact]
    public void No_cutoffs_are_better_than_the_planned_ones()
    {
        var tree = new RuleTree([new(0, 1, Class, 0, 2), new(1), new(1, 1, Class, 1, 4), new(1), new(1)]);
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 200; trial++)
        {
            // The run that outlasts each class keeps its cutoff from being given a margin.
            Run[] runs =
            [
                .. Enumerable.Range(0, 18).Select(run => Of(run % 3, 11 + random.Next(1 << random.Next(10)),
                    run > 0 && random.Next(4) == 0 ? Outcome.Failed : Outcome.Solved)),
                .. Enumerable.Range(0, 3).Select(own => Of(own, 5000, Outcome.CutOff)),
            ];
            double overhead = random.Next(30);
            double Cost(params double[] limits) =>
                runs.Sum(run => overhead + Math.Min(run.Cost, limits[(int)run.Features![1]]))
                / runs.Count(run => run.Outcome == Outcome.Solved && run.Cost <= limits[(int)run.Features![1]]);
            double[] Choices(int own) => [10, .. runs.Where(run => run.Features![1] == own).Select(run => run.Cost)];

            RunPartition partition = CensusOf(tree, out WatchedRuns all, runs);
            double[] planned = new CutoffPlanner(all, partition, overhead).Plan()!;

            double best = (from a in Choices(0) from b in Choices(1) from c in Choices(2) select Cost(a, b, c)).Min();
            Assert.Equal(best, Cost(10 + planned[1], 10 + planned[3], 10 + planned[4]), 9);
            Assert.Equal(best, partition.YieldOf(planned).CostOfAnswer(overhead), 9);
        }
    }

    [Fact]
    public void A_run_that_was_cut_off_goes_on_like_the_others_of_its_leaf()
    {
        RunPartition partition = CensusOf(TwoClasses, out _,
            [Of(0, 12), Of(0, 15, Outcome.CutOff), Of(0, 20), Of(0, 50), Of(1, 16), Of(1, 17)]);

        Assert.Equal(0.25 + (0.75 / 2), partition.SegmentsAt(1).SolvedBy(10), 9);
    }

    private static Run Of(int own, double length, Outcome outcome = Outcome.Solved) =>
        new(length, outcome) { Features = new RunFeatures(Names, [10, own]) };

    private static RunPartition CensusOf(RuleTree tree, out WatchedRuns all, Run[] runs) =>
        new(all = new WatchedRuns([runs], CostUnit.Steps), tree, [.. Enumerable.Range(0, runs.Length)]);
}
