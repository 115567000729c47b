namespace Tailcut.Tests.Statistics;

public class TimeToAnswerTests
{
    [Fact]
    public void Percentiles_count_whole_lost_runs()
    {
        // Half the runs take 1. Each lost one costs 2 + 1, and 95 % of calls lose at most 4 of them, 99 % at most 6.
        TimeToAnswer[] restarted = [new(Draw.Listed("1 50c"), cutoff: 2, overhead: 1)];
        Assert.Equal(14, TimeToAnswer.Quantile(restarted, 0.95)!.Value, 1e-6);
        Assert.Equal(20, TimeToAnswer.Quantile(restarted, 0.99)!.Value, 1e-6);
        Assert.Null(TimeToAnswer.Quantile([new(Draw.Listed("1 50c"), double.PositiveInfinity, 0)], 0.95));
    }

    [Theory]
    [InlineData(3, 0, 0.02)]
    [InlineData(double.PositiveInfinity, 0, 0.03)]
    [InlineData(3, 0.3, 0.06)]
    public void Races_and_percentiles_match_a_simulation(double cutoff, double failing, double tolerance)
    {
        var random = new SeededRandom(1);
        Run[] runs = [.. Enumerable.Range(0, 400).Select(_ => new Run(
            Math.Min(500, Draw.Pareto(random.NextDouble())),
                random.NextDouble() < failing ? Outcome.Failed : Outcome.Solved))];
        double Call()
        {
            for (double spent = 0; ;)
            {
                Run run = runs[random.Next(runs.Length)];
                spent += 0.5 + Math.Min(run.Cost, cutoff);
                if (run.Cost <= cutoff && run.Outcome == Outcome.Solved)
                {
                    return spent;
                }
            }
        }

        double[] calls = [.. Enumerable.Range(0, 320_000).Select(_ => Call())];
        var time = new TimeToAnswer(RunDistribution.Fit(runs), cutoff, overhead: 0.5);
        Assert.Equal(1, TimeToAnswer.Quantile([time], 0.951)!.Value / calls.Order()
            .ElementAt((int)(0.951 * calls.Length)), tolerance);
        Assert.All((int[])[0, 1, 2, 5], doubling =>
            Assert.Equal(1, time.Race()[doubling] / calls.Chunk(1 << doubling).Average(race => race.Min()), tolerance));
    }
}
