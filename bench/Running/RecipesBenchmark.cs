using System.Globalization;
using System.Text.RegularExpressions;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Running;

/// <summary>
/// The recipes of docs/guide/recipes.md. Plain and restarted calls take turns, so that both meet the same load.
/// </summary>
internal sealed class RecipesBenchmark : IBenchmark
{
    public string Name => "recipes";

    public string Summary => "the manual's recipes [only=minizinc,flatzinc,z3,cadical,nextpnr calls=20 cap=5]";

    public void Run(Workbench bench)
    {
        string[] only = bench.Setting("only", "minizinc,flatzinc,z3,cadical,nextpnr").Split(',');
        string[] magic = ["minizinc", "--solver", "gecode", "-D", "n=11", Recipe("magic.mzn")];
        bench.Time(60, magic[0], [.. magic[1..], "-c", "-O-", "--fzn", "magic.fzn"]).Expect(0);
        bench.Time(60, bench.Tailcut, "generate", "qwh", "--order", "35", "--seed", "1", "--output", "hard.cnf")
            .Expect(0);
        (string Name, string Success, string[] Command)[] jobs =
        [
            ("minizinc", "^-----", [.. magic, "-r", "{seed}"]),
            ("flatzinc", "^-----", ["fzn-gecode", "-r", "{seed}", "magic.fzn"]),
            ("z3", "^(un)?sat$", ["z3", "smt.random_seed={seed}", Recipe("triple.smt2")]),
            ("cadical", "^s (UN)?SAT", ["cadical", "-q", "--seed={seed}", "hard.cnf"]),
        ];
        var table =
            new Table("mean seconds", "no restarts", "capped", "first call", "capped", "with history", "capped");
        foreach ((string name, string success, string[] command) in jobs.Where(job => only.Contains(job.Name)))
        {
            string[] exits = name == "z3" ? ["--success-exit", "0"] : [];
            table.Row([name, .. Compare(bench, [.. exits, "--success-match", success, "--", .. command])]);
        }

        if (only.Contains("nextpnr"))
        {
            PlaceAndRoute(bench);
        }
    }

    private static string Recipe(string file) => Path.Join(Workbench.Root, "examples/Recipes", file);

    private static IEnumerable<object> Compare(Workbench bench, string[] job)
    {
        // With a history, the first call learns from nothing and each later one from those before it, as builds would.
        string[][] ways = [["--no-history", "--policy", "none"], ["--no-history"], ["--history", "kept.db"]];
        Timed Call(int seed, string[] way) => bench.Time(
            600, bench.Tailcut, ["run", "--seed", $"{seed}", "--timeout", bench.Setting("cap", "5"), .. way, .. job]);
        Timed[][] calls = [.. Enumerable.Range(1, bench.Setting("calls", 20))
            .Select(seed => Array.ConvertAll(ways, way => Call(seed, way).Expect(0, 124)))];
        return ways.SelectMany((_, way) => (object[])
            [calls.Average(call => call[way].Seconds), calls.Count(call => call[way].ExitCode == 124)]);
    }

    private static void PlaceAndRoute(Workbench bench)
    {
        bench.Time(600, "yosys", "-q", "-p", "synth_ice40 -json top.json", Recipe("mixer.v")).Expect(0);
        string[] route = ["--hx1k", "--package", "tq144", "--json", "top.json", "--seed"];
        int seeds = bench.Setting("calls", 20);
        Timed[] plain =
            [.. Enumerable.Range(1, seeds).Select(seed => bench.Time(600, "nextpnr-ice40", [.. route, $"{seed}"]))];
        Timed best = bench.Time(3600, bench.Tailcut,
        [
            "run", "--seed", "1", "--policy", "none", "--max-attempts", $"{seeds}",
            "--maximize", @"Max frequency.*: ([\d.]+) MHz", "--", "nextpnr-ice40", .. route, "{seed}",
        ]);

        var table = new Table("nextpnr", "least", "median", "most", "tailcut");
        void Row(string name, Func<Timed, double> of) =>
            table.Row(name, plain.Min(of), plain.Select(of).Median(), plain.Max(of), of(best));
        Row("seconds", run => run.Seconds);
        Row("kHz", run => 1000 * double.Parse(
            Regex.Matches(run.Expect(0).Error, @"(?<=Max frequency for.*: )[\d.]+")[^1].Value,
            CultureInfo.InvariantCulture));
    }
}
