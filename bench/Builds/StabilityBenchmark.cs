using System.Text.Json;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Builds;

/// <summary>How often <c>stability</c> is wrong, and how many runs it needs, on replayed logs.</summary>
internal sealed class StabilityBenchmark : IBenchmark
{
    private const int RunsLogged = 100;
    private const int GateInputs = 200;

    public string Name => "stability";

    public string Summary =>
        "verdicts on simulated and recorded runs, and false alarms of --baseline [inputs=1000 calls=100 seed=1]";

    public void Run(Workbench bench)
    {
        var random = new SeededRandom(bench.Setting("seed", 1L));
        Simulate(bench, random);
        CompareWithBaselines(bench, random);
        ReplayRecorded(bench, random);
    }

    private static void Simulate(Workbench bench, SeededRandom random)
    {
        var table = new Table("chance of success", "right verdict", "wrong, %", "mean runs");
        foreach (double chance in (double[])[0, 0.01, 0.15, 0.3, 0.5, 0.7, 0.85, 0.9, 0.98, 0.99, 1])
        {
            string right = chance < 0.05 ? "broken" : chance > 0.95 ? "stable" : "flaky";
            double[] chances = [.. Enumerable.Repeat(chance, bench.Setting("inputs", 1000))];
            Judged[] inputs = Judge(bench, Log(bench, chances, random), "--replay");
            table.Row(chance, right, Percent(inputs, input => input.Verdict != right), inputs.Average(one => one.Runs));
        }
    }

    /// <summary>Every call has a baseline of its own, and other seeds than that had.</summary>
    private static void CompareWithBaselines(Workbench bench, SeededRandom random)
    {
        double[] Suite(int flaky, Func<double> chance) =>
            [.. Enumerable.Range(0, GateInputs).Select(place => place < GateInputs - flaky ? 1 : chance())];
        (string Name, double[] Before, double First)[] cases =
        [
            ("40 flaky, unchanged", Suite(40, random.NextDouble), 1),
            ("all at 70 %, unchanged", Suite(GateInputs, () => 0.7), 0.7),
            ("all at 95 %, unchanged", Suite(GateInputs, () => 0.95), 0.95),
            ("40 flaky, one falls to 0 %", Suite(40, random.NextDouble), 0),
            ("40 flaky, one falls to 50 %", Suite(40, random.NextDouble), 0.5),
            ("40 flaky, one falls to 70 %", Suite(40, random.NextDouble), 0.7),
        ];
        var table = new Table($"{GateInputs} inputs", "calls that fail, %");
        foreach ((string name, double[] before, double first) in cases)
        {
            table.Row(name, Percent(Enumerable.Range(0, bench.Setting("calls", 100)), _ =>
            {
                string[] old = ["stability", Log(bench, before, random), "--replay", "--json", "old.json"];
                bench.Time(120, bench.Tailcut, old).Expect(0, 1);
                string log = Log(bench, [first, .. before[1..]], random);
                return bench.Time(120, bench.Tailcut, "stability", log, "--replay", "--baseline", "old.json")
                    .Expect(0, 1).ExitCode == 1;
            }));
        }
    }

    private static void ReplayRecorded(Workbench bench, SeededRandom random)
    {
        string log = Workbench.Corpus("runs/multiseed/mariposa-unstable-284.csv.gz");
        var table = new Table("recorded runs", "inputs", "runs used, %", "same, %", "same where settled, %");
        foreach (bool isPooled in (bool[])[false, true])
        {
            string[] reading = isPooled ? ["--solver-column", "none"] : [];
            Dictionary<string, Judged> whole = Judge(bench, log, reading).ToDictionary(input => input.Name);
            Judged[] early = Judge(bench, log, [.. reading, "--replay", "--seed", $"{random.Next(1000)}"]);
            table.Row(
                isPooled ? "180 for each query" : "60 for each query and change",
                early.Length,
                100.0 * early.Sum(input => input.Runs) / whole.Values.Sum(input => input.Runs),
                Percent(early, IsSame),
                Percent(early.Where(input => whole[input.Name].IsSettled), IsSame));

            bool IsSame(Judged input) => input.Verdict == whole[input.Name].Verdict;
        }
    }

    private static double Percent<T>(IEnumerable<T> items, Func<T, bool> counts) =>
        100 * items.Average(item => counts(item) ? 1.0 : 0);

    private static string Log(Workbench bench, double[] chances, SeededRandom random)
    {
        string path = Path.Combine(bench.Scratch, "runs.csv");
        IEnumerable<string> rows = chances.Index().SelectMany(input => Enumerable.Range(0, RunsLogged)
            .Select(_ => $"input{input.Index},1,{(random.NextDouble() < input.Item ? "solved" : "failed")}"));
        File.WriteAllLines(path, rows.Prepend("instance,seconds,status"));
        return path;
    }

    private static Judged[] Judge(Workbench bench, string log, params string[] options) =>
    [
        .. JsonElement.Parse(
            bench.Time(120, bench.Tailcut, ["stability", log, "--json", "-", .. options]).Expect(0, 1).Output)
            .GetProperty("instances").EnumerateArray().Select(input => new Judged(
                $"{input.GetProperty("instance")} {input.GetProperty("solver")}",
                input.GetProperty("verdict").GetString()!,
                input.GetProperty("runs").GetInt32(),
                input.GetProperty("settled").GetBoolean())),
    ];

    private sealed record Judged(string Name, string Verdict, int Runs, bool IsSettled);
}
