using System.Globalization;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Cdcl;

internal sealed class PeersBenchmark : IBenchmark
{
    // Shorter times are mostly start-up, so they do not count for the worst ratio.
    private const double ShortSeconds = 0.2;

    private const int Killed = 128 + 9;

    private static readonly string[] Structured =
        ["beijing", "bf", "blocksworld", "flat200", "hole", "logistics", "parity", "qg", "ssa", "sw100"];

    public string Name => "cdcl";

    public string Summary => "CPU time against CaDiCaL 3; a timeout counts at the limit. cadical=PATH limit=15 "
        + "seed=1 each=2 (fresh formulas of a size) most=4 (of a structured family) only=SET,SET "
        + "jobs=N (wall time against one job of our own)";

    public void Run(Workbench bench)
    {
        int jobs = bench.Setting("jobs", 1);
        string peer = jobs > 1 ? "one job" : $"cadical {VersionOfCadical(bench)}";
        var table = new Table("seconds", "answer", "tailcut", peer);
        List<(string Set, Timed Ours, Timed Theirs)> rows = [];
        foreach ((string set, IEnumerable<string> paths) in Sets(bench))
        {
            foreach (string path in bench.Setting("only", set).Split(',').Contains(set) ? paths : [])
            {
                Timed ours = Tailcut(bench, path, jobs);
                Timed theirs = jobs > 1 ? Tailcut(bench, path, 1) : Cadical(bench, path);
                string name = Path.GetFileNameWithoutExtension(path);
                table.Row(name, Answer(path, ours, theirs), ours.Seconds, theirs.Seconds);
                rows.Add((set, ours, theirs));
            }
        }

        var totals = new Table("seconds (timeouts)", "formulas", "tailcut", peer, "geometric mean", "worst");
        foreach (var set in rows.GroupBy(row => row.Set).Concat(rows.GroupBy(_ => "all")))
        {
            totals.Row(
                set.Key, set.Count(), Total(set.Select(row => row.Ours)), Total(set.Select(row => row.Theirs)),
                Math.Exp(set.Average(row => Math.Log(row.Ours.Seconds / row.Theirs.Seconds))),
                set.Max(row => row.Ours.Seconds > ShortSeconds ? row.Ours.Seconds / row.Theirs.Seconds : 0));
        }
    }

    private static (string Name, IEnumerable<string> Paths)[] Sets(Workbench bench)
    {
        (long seed, int each) = (bench.Setting("seed", 1L), bench.Setting("each", 2));
        (var files, var yosys) = (new FormulaFiles(bench), new YosysFormulas(bench));
        return
        [
            ("industrial", files.OfCorpus("industrial")),
            ("structured", Structured.SelectMany(family => files.OfCorpus(family).Take(bench.Setting("most", 4)))),
            ("hard", files.OfCorpus("../sat-hard")),
            ("equal-circuits", yosys.EqualCircuits()),
            ("synthesis", yosys.Equivalences()),
            ("model-checks", yosys.ModelChecks()),
            ("pigeons", files.Pigeons()),
            ("planning", files.Planning(seed, each)),
            ("colouring", files.Colouring(seed, each)),
            ("quasigroups", files.Quasigroups(seed, each)),
        ];
    }

    private static string VersionOfCadical(Workbench bench) =>
        bench.Time(10, bench.Setting("cadical", "cadical"), "--version").Expect(0).Output.Trim() switch
        {
            ['3' or '4', '.', ..] version => version,
            var old => throw new InputException(
                $"This benchmark needs CaDiCaL 3, but found {old}. Install cadical from conda-forge, and put it on "
                + "PATH or give cadical=PATH."),
        };

    private static Timed Cadical(Workbench bench, string path) =>
        Measure(bench, bench.Setting("cadical", "cadical"), "-q", path);

    private static Timed Tailcut(Workbench bench, string path, int jobs) => Measure(
        bench, bench.Tailcut, "solve", path, "--quiet", "--no-history", "--jobs", $"{jobs}", "--seed",
        bench.Setting("seed", "1"));

    /// <summary>One job is measured by its CPU time, which other work on the machine disturbs less.</summary>
    private static Timed Measure(Workbench bench, params string[] command)
    {
        int limit = bench.Setting("limit", 15);
        if (bench.Setting("jobs", 1) > 1)
        {
            return bench.Time(limit, command[0], command[1..]);
        }

        string script = $"LC_ALL=C; TIMEFORMAT='%3U %3S'; ulimit -t {limit}; time \"$@\"";
        Timed run = bench.Time(100 * limit, "bash", ["-c", script, "bash", .. command]);
        double seconds = run.Error.TrimEnd().Split('\n')[^1].Split(' ')
            .Sum(part => double.Parse(part, CultureInfo.InvariantCulture));
        return run.ExitCode == Killed ? run with { Seconds = limit, ExitCode = null } : run with { Seconds = seconds };
    }

    private static string Answer(string path, params Timed[] runs) =>
        runs.Select(run => run.ExitCode).OfType<int>().Distinct().ToArray() switch
        {
            [] => "unknown",
            [10] => "sat",
            [20] => "unsat",
            _ => throw new InputException(path, "The solvers disagree, or one of them failed."),
        };

    private static string Total(IEnumerable<Timed> runs) =>
        FormattableString.Invariant($"{runs.Sum(run => run.Seconds):F1} ({runs.Count(run => run.ExitCode is null)})");
}
