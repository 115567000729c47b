using Tailcut.Bench.Harness;
using Tailcut.Records;

namespace Tailcut.Bench.Statistics;

/// <summary>
/// The whole of <c>analyze</c> on a large run log, against R reading it and fitting Kaplan–Meier curves.
/// </summary>
internal sealed class LargeLogBenchmark : IBenchmark
{
    // R is told the types, and skips the columns that it does not need.
    private const string Fit = """
        library(survival)
        types <- c("factor", "NULL", "NULL", "NULL", "numeric", "NULL", "factor", rep("NULL", 4))
        d <- read.csv("runs.csv", colClasses = types)
        model <- if (nlevels(d$instance) > 1) Surv(cost, status == "solved") ~ instance else
            Surv(cost, status == "solved") ~ 1
        fit <- survfit(model, d)
        """;

    public string Name => "large-log";

    public string Summary => "analyze against R's read.csv and survfit, on up to a million runs (repeats=3).";

    public void Run(Workbench bench)
    {
        int repeats = bench.Setting("repeats", 3);
        string[] analyze = ["analyze", "runs.csv", "--json", "result.json"];
        File.WriteAllText(Path.Combine(bench.Scratch, "fit.R"), Fit);
        var table = new Table("runs x instances", "tailcut s", "R s", "R / tailcut", "tailcut MB", "learn MB");
        foreach ((int runs, int instances) in ((int, int)[])[(100_000, 1), (1_000_000, 1), (1_000_000, 100),
            (1_000_000, 1000)])
        {
            WriteLog(Path.Combine(bench.Scratch, "runs.csv"), runs, instances);
            double ours = Enumerable.Range(0, repeats)
                .Select(_ => bench.Time(300, bench.Tailcut, analyze).Expect(0).Seconds).Median();
            double theirs = bench.Time(300, "Rscript", "fit.R").Expect(0).Seconds;
            table.Row($"{runs / instances:N0} x {instances:N0}", ours, theirs, theirs / ours,
                bench.PeakMegabytes(300, bench.Tailcut, analyze),
                bench.PeakMegabytes(300, bench.Tailcut, "learn", "runs.csv"));
        }
    }

    private static void WriteLog(string path, int runs, int instances)
    {
        const double limit = 100;
        var bytes = new MemoryStream();
        using var log = new RunLogWriter(bytes);
        var random = new SeededRandom(1);
        Law law = Law.LogNormal(2);
        for (int attempt = 1; attempt <= runs; attempt++)
        {
            double cost = law.Quantile(random.NextDouble());
            log.Write(
                new CallIdentity("family", $"instance-{attempt % instances}.cnf", "call", CostUnit.Seconds),
                new Run(Math.Min(cost, limit), cost > limit ? Outcome.CutOff : Outcome.Solved)
                {
                    Limit = limit,
                    Seed = Seeds.Of(1, attempt),
                    Attempt = attempt
                });
        }

        File.WriteAllBytes(path, bytes.ToArray());
    }
}
