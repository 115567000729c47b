using System.Globalization;

namespace Tailcut.Tests.Policies;

/// <summary>
/// A function's counted call with one job, a given seed and no history keeps its result in every release, because
/// programs store such seeds. The expected lines were recorded from release 0.1.0, and must never be changed.
/// </summary>
public sealed class CountedCallTests
{
    private static readonly string[] Recorded = ReadRecorded();

    /// <summary>Each gives an attempt's length, and whether it then fails, from a random number below 1.</summary>
    private static readonly (string Name, Func<double, (double Steps, bool Fails)> Draw)[] Functions =
    [
        ("heavy", share => (20 / ((1 - share) * (1 - share) * (1 - share)), false)),
        ("lucky", share => (share < 0.03 ? 300 : 1e12, false)),
        ("steady", share => (40_000 + (4000 * share), false)),
        ("failing", share => (900 + (3000 * share), share < 0.85)),
        ("hopeless", share => (50 + (100 * share), true)),
    ];

    private static readonly (string Name, RestartOptions Options)[] Limits =
    [
        ("plain", new() { MaxAttempts = 3000 }),
        ("few-attempts", new() { MaxAttempts = 3 }),
        ("max-cost", new() { MaxCost = 90_000 }),
        ("timeout", new() { Timeout = TimeSpan.FromHours(1), MaxAttempts = 40 }),
        ("expected", new() { Expected = 2000, MaxAttempts = 3000 }),
        ("best-of", new() { KeepGoing = true, MaxAttempts = 25 }),
        ("best-within", new() { KeepGoing = true, MaxAttempts = 60, MaxCost = 3e6 }),
        ("best-in-time", new() { KeepGoing = true, MaxAttempts = 60, Timeout = TimeSpan.FromHours(1) }),
        ("features", new() { Features = ["depth", "free"], MaxAttempts = 3000 }),
        ("glue", new() { Features = ["glue", "free"], MaxAttempts = 200 }),
    ];

    [Theory]
    [InlineData("auto")]
    [InlineData("none")]
    [InlineData("fixed:1500")]
    [InlineData("mostly:400")]
    [InlineData("luby")]
    [InlineData("luby:64")]
    [InlineData("geometric:10:1.5")]
    [InlineData("list:5,500,50")]
    [InlineData("gambler")]
    [InlineData("gambler:20:100")]
    [InlineData("online")]
    [InlineData("online:50000")]
    [InlineData("online:path:50000")]
    [InlineData("glue")]
    public void A_counted_call_keeps_the_result_of_the_first_release(string policy)
    {
        string[] actual =
        [
            .. from limit in Limits
               where policy == "auto"
                   || (policy == "glue" ? limit.Name == "glue" : limit.Name is "plain" or "best-within")
               from function in Functions
               from seed in policy == "auto" ? (int[])[1, 2, 20_260_101] : [7]
               select $"{policy} {limit.Name} {function.Name} {seed}: "
                   + Describe(function.Draw, limit.Options with { Policy = Policy.Parse(policy), Seed = seed }),
        ];

        Assert.Equal(Recorded.Where(line => line.StartsWith($"{policy} ", StringComparison.Ordinal)), actual);
    }

    /// <summary>The attempts, the cost, the winning seed, and a hash of every run's seed, cutoff and ending.</summary>
    private static string Describe(Func<double, (double Steps, bool Fails)> draw, RestartOptions options)
    {
        ulong hash = 14695981039346656037;
        void Add(Run run)
        {
            foreach (double value in (double[])[run.Seed, run.Attempt, run.Limit, run.Cost, (int)run.Outcome])
            {
                hash = ulong.RotateLeft((hash ^ BitConverter.DoubleToUInt64Bits(value)) * 1099511628211, 29);
            }
        }

        RestartResult<int?> result = Restart.Run(
            (attempt, _) => Try(attempt, draw, reports: options.Features.Count > 0 ? 20 : 0),
            options with { CountSteps = true, OnRun = (_, run) => Add(run) });
        return string.Create(
            CultureInfo.InvariantCulture, $"{result.Attempts} {result.Cost} {result.Winner?.Seed ?? 0} {hash:x16}");
    }

    private static int? Try(Attempt attempt, Func<double, (double Steps, bool Fails)> draw, int reports)
    {
        (double steps, bool fails) = draw(attempt.Random.NextDouble());
        for (int report = 0; report < reports; report++)
        {
            if (!attempt.Spend() || !attempt.Report(attempt.Random.Next(10), report))
            {
                return null;
            }
        }

        return attempt.Spend((long)Math.Min(steps, 1e15)) && !fails ? attempt.Seed : null;
    }

    private static string[] ReadRecorded()
    {
        using var reader =
            new StreamReader(typeof(CountedCallTests).Assembly.GetManifestResourceStream("CountedCalls")!);
        return reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
