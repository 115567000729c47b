using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Smt;

/// <summary>Public verification queries, with z3 alone and under <c>tailcut smt</c>. The two take turns.</summary>
internal sealed class QueriesBenchmark : IBenchmark
{
    public string Name => "smt";

    public string Summary =>
        "z3 on Mariposa's queries, with and without smt [only=unstable,stable every=1 cap=S z3=z3 clock=wall|cpu]";

    public void Run(Workbench bench)
    {
        string[] only = bench.Setting("only", "unstable,stable").Split(',');
        if (only.Contains("unstable"))
        {
            Unstable(bench, bench.Unpack(CorpusFiles.In("smt/unstable_core", "smt/unstable_ext")));
        }

        if (only.Contains("stable"))
        {
            Stable(bench, bench.Unpack(CorpusFiles.In("smt/stable")));
        }
    }

    private static bool IsProved(Timed run) => run.Output.Split('\n').Contains("unsat");

    private static string Describe(Timed run) =>
        FormattableString.Invariant($"{(IsProved(run) ? "proved" : "-")} {run.Seconds:F2}");

    /// <summary>By the wall clock, z3 has the limit as its own option, as a verifier would give it.</summary>
    private static (Timed Plain, Timed Wrapped) Compare(
        Workbench bench, string file, int seed, string history, int cap)
    {
        var measured = new Measured(bench);
        string[] z3 = [bench.Setting("z3", "z3"), .. measured.IsCpu ? [] : (string[])[$"-T:{cap}"], file];
        string[] wrapper = [bench.Tailcut, "smt", "--seed", $"{seed}", "--history", history, .. measured.Cost, "--"];
        return (measured.Run(cap, z3), measured.Run(cap, [.. wrapper, .. z3]));
    }

    /// <summary>One history serves all queries, and starts empty.</summary>
    private static void Unstable(Workbench bench, string[] files)
    {
        var table = new Table("unstable query, seconds", "z3 alone", "with Tailcut");
        List<(Timed Plain, Timed Wrapped)> runs = [];
        foreach (string file in files)
        {
            runs.Add(Compare(bench, file, runs.Count + 1, "unstable.db", bench.Setting("cap", 10)));
            string name = Path.GetFileNameWithoutExtension(file);
            table.Row(name[Math.Max(0, name.Length - 28)..], Describe(runs[^1].Plain), Describe(runs[^1].Wrapped));
        }

        table.Row($"unproved, of {runs.Count}",
            runs.Count(run => !IsProved(run.Plain)), runs.Count(run => !IsProved(run.Wrapped)));
        table.Row("proved only by this", runs.Count(run => IsProved(run.Plain) && !IsProved(run.Wrapped)),
            runs.Count(run => !IsProved(run.Plain) && IsProved(run.Wrapped)));
        table.Row("total", runs.Sum(run => run.Plain.Seconds), runs.Sum(run => run.Wrapped.Seconds));
    }

    private static void Stable(Workbench bench, string[] files)
    {
        var table =
            new Table($"{files.Length} stable queries", "z3 proves", "Tailcut proves", "z3, s", "Tailcut, s", "ratio");
        foreach (string pass in (string[])["with no history", "with their history"])
        {
            (Timed Plain, Timed Wrapped)[] runs =
                [.. files.Select((file, at) => Compare(bench, file, at + 1, "stable.db", bench.Setting("cap", 60)))];
            (double plain, double wrapped) = (runs.Sum(run => run.Plain.Seconds), runs.Sum(run => run.Wrapped.Seconds));
            table.Row(pass, runs.Count(run => IsProved(run.Plain)), runs.Count(run => IsProved(run.Wrapped)),
                plain, wrapped, wrapped / plain);
        }
    }
}
