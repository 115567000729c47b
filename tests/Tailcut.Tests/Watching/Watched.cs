using System.Text;
using Tailcut.Watching;

namespace Tailcut.Tests.Watching;

/// <summary>A run of a made-up search: its length in steps, and what it shows at each.</summary>
internal sealed record Case(long Length, Func<int, double> Signal);

/// <summary>
/// Searches that report a signal, named omen, and some noise at each step, and the way from their runs to a policy.
/// </summary>
internal static class Watched
{
    public static RestartOptions Options { get; } =
        new() { CountSteps = true, Features = ["omen", "noise"], Horizon = 20, Seed = 1 };

    /// <summary>One run in ten is quick, and shows it from its fifth step.</summary>
    public static Case Telling(SeededRandom random) => random.Next(10) == 0
        ? new Case(100 + random.Next(50), step => step < 5 ? 0 : 1)
        : new Case(100_000, _ => 0);

    public static RestartResult<int?> Call(Func<SeededRandom, Case> draw, RestartOptions options) => Restart.Run<int?>(
        (attempt, _) =>
        {
            Case made = draw(attempt.Random);
            int step = 1;
            while (step < Math.Min(made.Length, 25) && attempt.Spend()
                && attempt.Report(made.Signal(step), attempt.Random.NextDouble()))
            {
                step++;
            }

            return !attempt.IsCutOff && attempt.Spend(made.Length - step + 1) ? attempt.Seed : null;
        },
        options);

    public static Run[] Sample(Func<SeededRandom, Case> draw, int count, long cutoff = 1000, long seed = 1)
    {
        List<Run> runs = [];
        Call(draw, Options with
        {
            Policy = Policy.Fixed(cutoff),
            MaxAttempts = count,
            KeepGoing = true,
            Seed = seed,
            OnRun = (_, run) => runs.Add(run),
        });
        return [.. runs];
    }

    public static double MeanCost(Func<SeededRandom, Case> draw, Policy policy, int calls = 1000) => Enumerable
        .Range(1000, calls).Average(seed => Call(draw, Options with { Policy = policy, Seed = seed }).Cost);

    public static TrainedRules Train(Run[] runs, DynamicOptions? options = null) => Train([runs], options);

    public static TrainedRules Train(Run[][] instances, DynamicOptions? options = null) =>
        RuleTrainer.Train(new WatchedRuns(instances, CostUnit.Steps), options ?? new());

    public static string Text(this TrainedRules trained)
    {
        using var text = new StringWriter();
        RulesFile.Write(text, trained);
        return text.ToString();
    }

    /// <summary>By way of its file.</summary>
    public static Policy ToPolicy(this TrainedRules trained) => Read(trained.Text());

    public static Policy Read(string text) => PolicyFileReader.Read("p.json", Encoding.UTF8.GetBytes(text));
}
