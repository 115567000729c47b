using System.Globalization;
using System.Text.Json;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Builds;

/// <summary>What many inputs and a lock file cost, beside GNU parallel and the pinned commands alone.</summary>
internal sealed class BatchBenchmark : IBenchmark
{
    private const double Limit = 3600;

    // A sleep takes as long in every round, so that only the cost around it shows.
    private const string PinnedScript = "exec sleep $2";

    public string Name => "batch";

    public string Summary =>
        "run FILE… against GNU parallel, its memory, and pins against a loop [inputs=1000 most=100000 rounds=3]";

    public void Run(Workbench bench)
    {
        (int inputs, int rounds) = (bench.Setting("inputs", 1000), bench.Setting("rounds", 3));
        int most = Math.Max(inputs, bench.Setting("most", 100_000));
        Directory.CreateDirectory(Path.Combine(bench.Scratch, "in"));
        string[] files = [.. Enumerable.Range(0, most).Select(number => $"in/{number}.dat")];
        Array.ForEach(files, file => File.WriteAllText(Path.Combine(bench.Scratch, file), $"{file}\n"));
        string List(int count)
        {
            File.WriteAllLines(Path.Combine(bench.Scratch, $"{count}.list"), files[..count]);
            return $"{count}.list";
        }

        string[] Quick(int count) =>
            ["run", "--jobs", "2", "--instances", List(count), "--", "env", "SEED={seed}", "cat", "{instance}"];
        var table = new Table("seconds", "tailcut", "peer", "ratio");
        Compare(table, $"{inputs} quick inputs, GNU parallel", rounds, () => Time(bench, bench.Tailcut, Quick(inputs)),
            () => Time(bench, "parallel", "--will-cite", "-j2", "-a", List(inputs), "env", "SEED=1", "cat"));
        foreach ((int count, string seconds) in ((int, string)[])[(20, "0.2"), (1, "0.2"), (1, "1")])
        {
            string[] pinned =
            [
                "run", "--lock", $"{seconds}.lock", "--policy", "none", "--instances", List(count),
                "--", "sh", "-c", PinnedScript, "{instance}", "{seed}", seconds,
            ];
            string[] plain =
                ["-c", $"while read file; do sh -c '{PinnedScript}' $file 1 {seconds}; done < {List(count)}"];
            Time(bench, bench.Tailcut, pinned);
            Compare(table, $"{count} pinned of {seconds} s, a loop", rounds, () => Time(bench, bench.Tailcut, pinned),
                () => Time(bench, "sh", plain));
        }

        var memory = new Table("inputs", "peak, MB", "ms each");
        foreach (int count in ((int[])[inputs, (int)Math.Sqrt((double)inputs * most), most]).Distinct())
        {
            double peak = bench.PeakMegabytes(Limit, bench.Tailcut, ["run", "--json", "r.json", .. Quick(count)[1..]]);
            JsonElement result = JsonElement.Parse(File.ReadAllText(Path.Combine(bench.Scratch, "r.json")));
            memory.Row(count.ToString("N0", CultureInfo.InvariantCulture), peak,
                result.GetProperty("status").ValueEquals("solved")
                    ? 1000 * result.GetProperty("seconds").GetDouble() / count
                    : "failed");
        }
    }

    private static double Time(Workbench bench, string program, params string[] arguments) =>
        bench.Time(Limit, program, arguments).Expect(0).Seconds;

    private static void Compare(Table table, string what, int rounds, Func<double> ours, Func<double> theirs)
    {
        (double Ours, double Theirs)[] pairs = [.. Enumerable.Range(0, rounds).Select(_ => (ours(), theirs()))];
        double[] mine = [.. pairs.Select(pair => pair.Ours)], peer = [.. pairs.Select(pair => pair.Theirs)];
        double ratio = mine.Median() / peer.Median();
        table.Row(what, mine.Median(), peer.Median(), ratio.ToString("F3", CultureInfo.InvariantCulture));
    }
}
