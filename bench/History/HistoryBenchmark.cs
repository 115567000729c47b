using System.Diagnostics;
using Tailcut.Bench.Harness;
using Tailcut.Records;

namespace Tailcut.Bench.History;

/// <summary>What a large history adds to a call of <c>run</c>, and to each run of an engine.</summary>
internal sealed class HistoryBenchmark : IBenchmark
{
    private const int Stored = 1_000_000;
    private const int RunsPerCall = 10;

    public string Name => "history";

    public string Summary => "run with a million stored runs in its own family, against --no-history (repeats=200).";

    public void Run(Workbench bench)
    {
        string path = Path.Combine(bench.Scratch, "large.db");
        double microseconds = Fill(path) * 1e6 / Stored;
        double Call(params string[] options) =>
            1000 * bench.Time(
                60, bench.Tailcut, ["run", "--quiet", "--family", "large", .. options, "--", "true", "{seed}"])
                    .Expect(0).Seconds;

        // In turns, so that all three meet the same noise.
        (double None, double Small, double Large)[] calls = [.. Enumerable.Range(0, bench.Setting("repeats", 200))
            .Select(_ => (Call("--no-history"), Call("--history", "small.db"), Call("--history", path)))];
        double none = calls.Select(call => call.None).Median(), meanNone = calls.Average(call => call.None);
        var table = new Table("tailcut run -- true {seed}", "median ms", "added ms", "mean added ms");
        void Row(string name, double[] times) =>
            table.Row(name, times.Median(), times.Median() - none, times.Average() - meanNone);
        Row("--no-history", [.. calls.Select(call => call.None)]);
        Row("a new history", [.. calls.Select(call => call.Small)]);
        Row("a million stored runs", [.. calls.Select(call => call.Large)]);
        Console.WriteLine(
            $"\nStoring them took {microseconds:F1} µs and {new FileInfo(path).Length / Stored} bytes a run.");
    }

    private static double Fill(string path)
    {
        long start = Stopwatch.GetTimestamp();
        var random = new SeededRandom(1);
        using (var history = new SqliteHistory(path, warning => throw new InputException(warning)))
        {
            for (int number = 0; number < Stored / RunsPerCall; number++)
            {
                var call = new CallIdentity(
                    "large", $"{random.Next(20_000):x16}", $"{random.NextBits():x16}", CostUnit.Seconds);
                for (int attempt = 1; attempt <= RunsPerCall; attempt++)
                {
                    Run run = attempt < RunsPerCall
                        ? new(1, Outcome.CutOff) { Reason = "cutoff" }
                        : new(random.NextDouble(), Outcome.Solved) { Reason = "solved" };
                    history.Add(call, run with { Limit = 1, Seed = Seeds.Of(number, attempt), Attempt = attempt });
                }
            }
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
