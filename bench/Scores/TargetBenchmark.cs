using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Scores;

/// <summary><c>run --target</c> around nextpnr, against a loop over the same seeds.</summary>
internal sealed class TargetBenchmark : IBenchmark
{
    private const string Frequency = @"Max frequency.*: ([\d.]+) MHz";
    private const string Reports =
        @"#[15]: temp.* (?<timing>\d+), wirelen = (?<wires>\d+)|frequency.*: (?<mhz>\S+) MHz";

    public string Name => "target";

    public string Summary => "run --target around nextpnr-ice40, against a loop, and after watching N runs "
        + "(calls=5 mhz=93 learn=N)";

    public void Run(Workbench bench)
    {
        string mhz = bench.Setting("mhz", "93");
        string[] router =
            ["nextpnr-ice40", "--hx1k", "--package", "tq144", "--json", "top.json", "--freq", mhz, "--seed"];
        string[] job = ["--maximize", Frequency, "--target", mhz, "--", .. router, "{seed}", "--timing-allow-fail"];
        string design = Workbench.Corpus("../workloads/fpga/top.v");
        bench.Time(60, "yosys", "-q", "-p", "synth_ice40 -json top.json", design).Expect(0);
        int[] seeds = [.. Enumerable.Range(1, bench.Setting("calls", 5))];
        var table = new Table("time to the target", "mean s", "attempts", "a loop, s", "attempts", "ratio");

        (double Seconds, double Attempts) Loop(int seed)
        {
            double seconds = 0;
            for (int attempt = 1; ; attempt++)
            {
                Timed run = bench.Time(
                    600, router[0], [.. router[1..], $"{Seeds.Of(seed, attempt)}", "--timing-allow-fail"]).Expect(0);
                seconds += run.Seconds;
                if (Number(Regex.Matches(run.Error, Frequency)[^1].Groups[1].Value) >= Number(mhz))
                {
                    return (seconds, attempt);
                }
            }
        }

        (double Seconds, double Attempts) Call(int seed, params string[] options)
        {
            double seconds = bench.Time(
                3600, bench.Tailcut, ["run", "--seed", $"{seed}", "--json", "call.json", .. options, .. job])
                .Expect(0).Seconds;
            string json = File.ReadAllText(Path.Combine(bench.Scratch, "call.json"));
            return (seconds, JsonElement.Parse(json).GetProperty("attempts").GetDouble());
        }

        // The loop and the call take turns, since the machine's speed drifts.
        void Row(string name, params string[] options)
        {
            var pairs = Array.ConvertAll(seeds, seed => (Loop: Loop(seed), Call: Call(seed, options)));
            (double loop, double ours) = (pairs.Average(p => p.Loop.Seconds), pairs.Average(p => p.Call.Seconds));
            table.Row(name, ours, pairs.Average(p => p.Call.Attempts), loop, pairs.Average(p => p.Loop.Attempts),
                ours / loop);
        }

        Row("a first call", "--no-history");

        // Earlier calls, on other seeds, fill the history from which auto learns to watch.
        string[] watching = ["--watch", Reports, "--horizon", "3"];
        double runs = 0;
        for (int seed = 1000; runs < bench.Setting("learn", 0); seed++)
        {
            runs += Call(seed, watching).Attempts;
        }

        if (runs > 0)
        {
            Row($"after {runs} watched runs", watching);
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
