namespace Tailcut.Records.Tests;

public sealed class FalseAdviceTests
{
    [Theory]
    [InlineData(2, 100)]
    [InlineData(5, 50)]
    [InlineData(20, 20)]
    public void Instances_that_gain_nothing_are_seldom_said_to_gain_together_or_apart(int instances, int runs)
    {
        const int Logs = 200;
        var random = new SeededRandom(1);
        AnalyzedRuns Family() => new([.. Enumerable.Range(0, instances).Select(instance => new AnalyzedRuns(
            new RunGroup($"{instance}", null) { Runs = Exponential(random, runs) }, CostUnit.Seconds, 0))]);

        int mistaken = Enumerable.Range(0, Logs).Select(_ => Family())
            .Count(family => family.Advice.Verdict == Verdict.Restart || family.GainsOnlyApart);

        TestContext.Current.TestOutputHelper?.WriteLine($"{mistaken} of {Logs}");
        Assert.InRange(mistaken, 0, (Logs / 20) - 1);
    }

    private static Run[] Exponential(SeededRandom random, int runs) =>
        [.. Enumerable.Range(0, runs).Select(_ => new Run(-Math.Log(1 - random.NextDouble()), Outcome.Solved))];
}
