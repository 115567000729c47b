using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Smt;

/// <summary>What a copy costs, and what <c>run --shuffle</c> gains or loses around CaDiCaL and HiGHS.</summary>
internal sealed class ShuffleBenchmark : IBenchmark
{
    public string Name => "shuffle";

    public string Summary => "the time of a copy, and solvers with and without --shuffle "
        + "[only=copy,cadical,highs every=1 cap=30 cadical=cadical highs=highs clock=wall|cpu]";

    public void Run(Workbench bench)
    {
        string[] only = bench.Setting("only", "copy,cadical,highs").Split(',');
        if (only.Contains("copy"))
        {
            TimeCopies(bench);
        }

        var table = new Table("total seconds", "files", "alone", "capped", "--shuffle", "capped", "ratio", "rescued");
        if (only.Contains("cadical"))
        {
            IEnumerable<string> satisfiable = File.ReadLines(Workbench.Corpus("sat/ANSWERS.tsv"))
                .Select(line => line.Split('\t')).Where(cells => cells[3] == "SAT")
                .Select(cells => Workbench.Corpus($"sat/{cells[0]}"));
            table.Row(["CaDiCaL", .. Compare(bench, satisfiable, 10, bench.Setting("cadical", "cadical"), "-q")]);
        }

        if (only.Contains("highs"))
        {
            table.Row(["HiGHS", .. Compare(bench, CorpusFiles.In("mip"), 0, bench.Setting("highs", "highs"))]);
        }
    }

    /// <summary>The larger scripts repeat the largest public query.</summary>
    private static void TimeCopies(Workbench bench)
    {
        var measured = new Measured(bench);
        byte[] query = File.ReadAllBytes(CorpusFiles.In("smt/stable", "smt/unstable_core", "smt/unstable_ext")
            .SelectMany(file => bench.Unpack([file])).MaxBy(file => new FileInfo(file).Length)!);
        var table = new Table("tailcut shuffle, megabytes", "milliseconds", "without start-up", "for 2 MB");
        double startUp = 0;
        foreach (int times in (int[])[0, 1, 10, 100])
        {
            using (FileStream file = File.Create(Path.Join(bench.Scratch, "large.smt2")))
            {
                Enumerable.Repeat(query, times).ToList().ForEach(bytes => file.Write(bytes));
            }

            double milliseconds = 1000 * Enumerable.Range(2, times < 100 ? 9 : 3).Select(seed => measured.Run(
                600, bench.Tailcut, "shuffle", "--seed", $"{seed}", "large.smt2", "--output", "/dev/null")
                .Expect(0).Seconds).Median();
            double megabytes = times * query.Length / 1e6;
            startUp = times == 0 ? milliseconds : startUp;
            double work = milliseconds - startUp;
            table.Row(megabytes, milliseconds, work, times == 0 ? "" : 2 * work / megabytes);
        }
    }

    /// <summary>One history serves all files, and starts empty.</summary>
    private static object[] Compare(Workbench bench, IEnumerable<string> files, int exitCode, params string[] solver)
    {
        var measured = new Measured(bench);
        double cap = bench.Setting("cap", 30.0);
        (Timed Plain, Timed Shuffled)[] runs =
        [
            .. bench.Unpack(files).Select((file, at) => (measured.Run(cap, [.. solver, file]), measured.Run(cap,
            [
                bench.Tailcut, "run", "--shuffle", "--seed", $"{at + 1}", "--success-exit", $"{exitCode}",
                .. measured.Cost, file, "--", .. solver, "{instance}",
            ]))),
        ];
        runs.SelectMany(run => (Timed[])[run.Plain, run.Shuffled]).Where(run => run.ExitCode is not null)
            .ToList().ForEach(run => run.Expect(exitCode));
        (double plain, double shuffled) = (runs.Sum(run => run.Plain.Seconds), runs.Sum(run => run.Shuffled.Seconds));
        return
        [
            runs.Length, plain, runs.Count(run => run.Plain.ExitCode is null),
            shuffled, runs.Count(run => run.Shuffled.ExitCode is null), shuffled / plain,
            runs.Count(run => run.Shuffled.Error.Contains("rescued", StringComparison.Ordinal)),
        ];
    }
}
