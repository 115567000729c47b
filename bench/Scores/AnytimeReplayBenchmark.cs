using System.Text.Json;
using Tailcut.Bench.Harness;
using static System.FormattableString;

namespace Tailcut.Bench.Scores;

/// <summary><c>auto</c> on replayed runs that improve as they go. Nothing is timed, so load does not matter.</summary>
internal sealed class AnytimeReplayBenchmark : IBenchmark
{
    private const string Header =
        "instance,solver,seed,limit,cost,unit,status,reason,call,attempt,version,score,goal,trace";

    public string Name => "anytime-replay";

    public string Summary => "auto against one run and ten equal runs, on made-up traces (runs=1000 calls=1000 seed=2)";

    public void Run(Workbench bench)
    {
        var table = new Table("family († held out)", "ten runs ÷ one", "auto ÷ the better", "attempts");
        foreach ((string name, TraceFamilies.Law law) in TraceFamilies.Tuning
            .Concat(TraceFamilies.HeldOut.Select(family => (family.Name + " †", family.Law))))
        {
            var random = new SeededRandom(bench.Setting("seed", 2L));
            IEnumerable<string> rows = Enumerable.Range(0, bench.Setting("runs", 1000))
                .Select(_ => TraceFamilies.Trace(law, random))
                .Select(trace => Invariant($",,,,{TraceFamilies.Budget},seconds,cutoff,,,,1,{trace[^1].Gap},min,")
                    + string.Join(' ', trace.Select(point => Invariant($"{point.Time}={point.Gap}"))));
            File.WriteAllLines(Path.Combine(bench.Scratch, "runs.csv"), rows.Prepend(Header));
            string arguments = Invariant($"replay runs.csv --timeout {TraceFamilies.Budget} --json replay.json ")
                + Invariant($"--repeats {bench.Setting("calls", 1000)} --seed {bench.Setting("seed", 2L)} ")
                + Invariant($"--policy auto none fixed:{TraceFamilies.Budget / 10}");
            bench.Time(600, bench.Tailcut, arguments.Split(' ')).Expect(0);
            JsonElement policies =
                JsonElement.Parse(File.ReadAllText(Path.Combine(bench.Scratch, "replay.json"))).GetProperty("policies");
            double Gap(int policy) => policies[policy].GetProperty("mean_score").GetDouble();
            table.Row(
                name, Gap(2) / Gap(1), Gap(0) / Math.Min(Gap(1), Gap(2)),
                policies[0].GetProperty("mean_attempts").GetDouble());
        }
    }
}
