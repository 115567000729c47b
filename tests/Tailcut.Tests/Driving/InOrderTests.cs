namespace Tailcut.Tests;

public sealed class InOrderTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_counted_schedule_has_one_winner_whatever_the_jobs(bool hasLosingPin)
    {
        for (long seed = 0; seed < 20; seed++)
        {
            var options = new RestartOptions
            {
                Policy = Policy.Luby(),
                Seed = seed,
                CountSteps = true,
                InOrder = true,
                Pin = hasLosingPin ? new Step(1) { Seed = 99 } : null,
            };

            RestartResult<string> alone = Restart.Run(Search, options);
            RestartResult<string> racing = Restart.Run(Search, options with { Jobs = 6 });

            Assert.Equal((alone.Value, alone.Winner), (racing.Value, racing.Winner));
        }
    }

    // A quick success tends to end before the earlier attempts do.
    private static string? Search(Attempt attempt, CancellationToken stop)
    {
        int length = 1 + (attempt.Seed % 10);
        Thread.Sleep(length / 3);
        attempt.Spend(length);
        return attempt.IsCutOff ? null : $"seed {attempt.Seed}";
    }
}
