using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using Tailcut.Bench.Harness;
using static System.FormattableString;

namespace Tailcut.Bench.Scores;

/// <summary>
/// <c>run --anytime</c> around real optimisers, against one run and equal short runs in the same time. All three go
/// through Tailcut on one core and meet the same seeds, so they differ only in the policy.
/// </summary>
internal sealed class AnytimeBenchmark : IBenchmark
{
    // A line of HiGHS's table ends with the bound, the best solution, the gap, four counts and the time.
    private const string BestSolution = @"(-?[\d.]+(?:e[-+]?\d+)?) +(?:[\d.]+%|Large|inf)(?: +\d+k?){4} +[\d.]+s";

    public string Name => "anytime";

    public string Summary => "run --anytime around HiGHS and Gecode, against one run and five equal runs "
        + "(seconds=8 calls=1 only=REGEX highs=PATH)";

    public void Run(Workbench bench)
    {
        double seconds = bench.Setting("seconds", 8.0);
        string[] policies = ["auto", "none", Invariant($"fixed:{seconds / 5}")];
        var table = new Table("instance", "goal", "auto", "one run", "five runs");
        int[,] tally = new int[2, 3];
        foreach ((string name, bool isMaximized, Func<string[]> prepare) in Instances(bench)
            .Where(one => Regex.IsMatch(one.Name, bench.Setting("only", ""))))
        {
            string[] job = [isMaximized ? "--maximize" : "--minimize", .. prepare()];
            double[] means = Array.ConvertAll(policies, policy => Enumerable.Range(1, bench.Setting("calls", 1))
                .Average(seed => ScoreOf(bench, seconds, ["--policy", policy, "--seed", $"{seed}", .. job])
                    ?? (isMaximized ? double.NegativeInfinity : double.PositiveInfinity)));
            table.Row([name, isMaximized ? "most" : "least", .. means.Select(mean => Invariant($"{mean:G7}"))]);
            for (int rival = 0; rival < 2; rival++)
            {
                tally[rival, 1 + (isMaximized ? -1 : 1) * means[0].CompareTo(means[rival + 1])]++;
            }
        }

        string Tally(int rival) => $"{tally[rival, 0]}, {tally[rival, 1]}, {tally[rival, 2]}";
        table.Row("auto wins, ties, loses", "", "", Tally(0), Tally(1));
    }

    /// <summary>Each instance prepares its files, and gives the pattern of its score and its command.</summary>
    private static IEnumerable<(string Name, bool IsMaximized, Func<string[]> Prepare)> Instances(Workbench bench)
    {
        string[] Highs(string file) =>
            [BestSolution, "--", bench.Setting("highs", "highs"), "--threads", "1", "--random_seed", "{seed}", file];
        string[] Unpacked(string name)
        {
            using var packed = new GZipStream(
                File.OpenRead(Workbench.Corpus($"mip/{name}.mps.gz")), CompressionMode.Decompress);
            using FileStream file = File.Create(Path.Combine(bench.Scratch, "model.mps"));
            packed.CopyTo(file);
            return Highs("model.mps");
        }

        string[] Knapsack(string seed)
        {
            string script = Workbench.Corpus("../workloads/mip/mkp.py");
            string model = bench.Time(60, "python3", script, "250", "30", seed).Expect(0).Output;
            File.WriteAllText(Path.Combine(bench.Scratch, "model.lp"), model);
            return Highs("model.lp");
        }

        string[] tour = ["minizinc", "--solver", "gecode", "-a", "-r", "{seed}"];
        string cities = Workbench.Corpus("../workloads/mip/tsp.mzn");
        return
        [
            .. ((string[])["mas76", "noswot", "pk1", "rout"])
                .Select(name => ($"HiGHS, {name}", false, (Func<string[]>)(() => Unpacked(name)))),
            ("HiGHS, knapsack 1", true, () => Knapsack("1")),
            ("HiGHS, knapsack 2", true, () => Knapsack("2")),
            ("Gecode, tour", false, () => [@"len = (\d+)", "--", .. tour, cities]),
        ];
    }

    private static double? ScoreOf(Workbench bench, double seconds, string[] arguments)
    {
        string[] call = ["run", "--anytime", "--no-history", "--timeout", Invariant($"{seconds}")];
        bench.Time(seconds + 60, bench.Tailcut, [.. call, "--json", "call.json", .. arguments]).Expect(0, 124);
        JsonElement result = JsonElement.Parse(File.ReadAllText(Path.Combine(bench.Scratch, "call.json")));
        return result.TryGetProperty("score", out JsonElement score) && score.ValueKind == JsonValueKind.Number
            ? score.GetDouble()
            : null;
    }
}
