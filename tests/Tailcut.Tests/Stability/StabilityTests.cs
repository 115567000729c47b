namespace Tailcut.Tests;

public sealed class StabilityTests
{
    private const double Cutoff = 10;

    [Theory]
    [InlineData(10, 0, 0, "Stable")]
    [InlineData(9, 0, 0, "Undecided")]
    [InlineData(4, 6, 0, "Flaky")]
    [InlineData(4, 0, 6, "Flaky")]
    [InlineData(0, 10, 0, "Broken")]
    [InlineData(0, 1, 9, "TooSlow")]
    [InlineData(99, 1, 0, "Stable")]
    [InlineData(1, 99, 0, "Broken")]
    [InlineData(0, 0, 0, "Undecided")]
    public void Counts_give_a_verdict(int solved, int failed, int cutOff, string verdict)
    {
        var input = new InputStability("a");
        input.AddAll(Enumerable.Repeat(new Run(1, Outcome.Solved), solved)
            .Concat(Enumerable.Repeat(new Run(1, Outcome.Failed), failed))
            .Concat(Enumerable.Repeat(new Run(Cutoff, Outcome.CutOff), cutOff)));

        Assert.Equal(verdict, input.Verdict.ToString());
    }

    // The values are those of R's prop.test(correct = FALSE) and phyper.
    [Fact]
    public void The_interval_and_the_exact_test_have_their_known_values()
    {
        Interval chance = new SuccessCount(4, 10).Chance;

        Assert.Equal(0.19423, chance.Low, 1e-5);
        Assert.Equal(0.64836, chance.High, 1e-5);
        Assert.Equal(0.028638, new SuccessCount(4, 10).ChanceOfSoFew(new(9, 10)), 1e-6);
        Assert.Equal(1, new SuccessCount(10, 10).ChanceOfSoFew(new(3, 10)), 1e-9);
    }

    [Theory]
    [InlineData(0, "Broken")]
    [InlineData(0.01, "Broken")]
    [InlineData(0.15, "Flaky")]
    [InlineData(0.5, "Flaky")]
    [InlineData(0.85, "Flaky")]
    [InlineData(0.99, "Stable")]
    public void Away_from_the_borders_few_verdicts_are_wrong(double chance, string verdict)
    {
        StabilityStudy study = Study([.. Enumerable.Repeat(chance, 2000)], new SeededRandom(1));

        Assert.InRange(study.Inputs.Count(input => input.Verdict.ToString() != verdict), 0, 100);
        Assert.InRange(study.Runs, 2000, 30 * 2000);
    }

    [Theory]
    [InlineData(8, 4, "TooSlow")]
    [InlineData(0, 20, "Flaky")]
    public void Too_slow_means_that_the_successes_lie_near_the_cutoff(double least, double span, string verdict)
    {
        var random = new SeededRandom(2);
        StabilityStudy study = Study(500, null, _ => least + (span * random.NextDouble()) is var cost && cost < Cutoff
            ? new Run(cost, Outcome.Solved)
            : new Run(Cutoff, Outcome.CutOff));

        Assert.InRange(study.Inputs.Count(input => input.Verdict.ToString() != verdict), 0, 25);
    }

    [Fact]
    public void Runs_count_in_the_order_of_their_seeds()
    {
        var study = new StabilityStudy([new InputStability("a")], 100, null);
        for (int number = 40; number >= 1; number--)
        {
            Assert.False(study.IsOver);
            study.Add(0, new Run(1, number % 2 == 0 ? Outcome.Solved : Outcome.Failed) { Attempt = number });
        }

        Assert.Equal((true, new SuccessCount(2, 4)), (study.IsOver, study.Inputs[0].Count));
    }

    [Theory]
    [InlineData(20, 0.5)]
    [InlineData(200, 0.7)]
    [InlineData(200, 0.95)]
    [InlineData(200, 0.1)]
    [InlineData(5, 0.85)]
    public void A_baseline_seldom_fails_unchanged_inputs(int flaky, double chance)
    {
        var random = new SeededRandom(3);
        double[] chances = [.. Enumerable.Range(0, 200).Select(place => place < flaky ? chance : 1)];

        int alarms = Enumerable.Range(0, 100).Count(_ =>
            Enumerable.Range(0, 200).Any(Study(chances, random, BaselineOf(Study(chances, random))).Fails));

        Assert.InRange(alarms, 0, 5);
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(0.5, 90)]
    public void A_baseline_fails_a_stable_input_that_got_worse(double chance, int leastFound)
    {
        var random = new SeededRandom(4);
        double[] before = [.. Enumerable.Range(0, 200).Select(place => place < 180 ? 1 : 0.5)];
        Baseline baseline = BaselineOf(Study(before, random));

        int found = Enumerable.Range(0, 100).Count(_ => Study([chance, .. before[1..]], random, baseline).Fails(0));

        Assert.InRange(found, leastFound, 100);
    }

    private static StabilityStudy Study(double[] chances, SeededRandom random, Baseline? baseline = null) =>
        Study(chances.Length, baseline, place =>
            new Run(1, random.NextDouble() < chances[place] ? Outcome.Solved : Outcome.Failed));

    private static StabilityStudy Study(int count, Baseline? baseline, Func<int, Run> draw)
    {
        var study = new StabilityStudy(
            [.. Enumerable.Range(0, count).Select(place => new InputStability($"{place}"))], 100, baseline);
        for (int place = 0; place < count; place++)
        {
            for (int number = 1; !study.IsSettled(place); number++)
            {
                study.Add(place, draw(place) with { Attempt = number });
            }
        }

        return study;
    }

    private static Baseline BaselineOf(StabilityStudy study)
    {
        var baseline = new Baseline();
        foreach (InputStability input in study.Inputs)
        {
            baseline.Add(input.Name, null, new BaselineEntry(input.Verdict, input.Count, null));
        }

        return baseline;
    }
}
