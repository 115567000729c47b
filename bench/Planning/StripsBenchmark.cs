using System.Text.Json;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Planning;

internal sealed class StripsBenchmark : IBenchmark
{
    private static readonly string[] Folders = ["pddl", "pddl-more"];

    public string Name => "strips";

    public string Summary => "a checked plan for each of the corpus's planning problems (limit=60 seed=1)";

    public void Run(Workbench bench)
    {
        (double limit, int seed) = (bench.Setting("limit", 60.0), bench.Setting("seed", 1));
        var table = new Table("set of problems", "solved", "total s", "slowest s", "longest plan");
        foreach (string set in Folders.Select(Workbench.Corpus).SelectMany(Directory.GetDirectories).Order())
        {
            Timed[] runs = [.. Directory.GetFiles(set, "instance-*").Select(problem =>
                bench.Time(limit, bench.Tailcut, "solve", Path.Combine(set, "domain.pddl"), problem, "--seed",
                    $"{seed}", "--json", "-"))];
            int[] lengths = [.. runs.Where(run => run.ExitCode == 0)
                .Select(run => JsonElement.Parse(run.Output).GetProperty("plan").GetArrayLength())];
            table.Row(
                Path.GetFileName(set),
                $"{lengths.Length}/{runs.Length}",
                runs.Sum(run => run.Seconds),
                runs.Max(run => run.Seconds),
                lengths.DefaultIfEmpty().Max());
        }
    }
}
