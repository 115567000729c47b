using System.Text.Json;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers.Gomes;

/// <summary>Heavy tails, cost by cutoff, and what restarts gain. All costs are in backtracks.</summary>
internal sealed class GomesBenchmark : PaperBenchmark
{
    private static readonly Subject Ten = Subject.Timetable(10, new(0, 1), new(200, 16_384), patience: 65_536);
    private static readonly Subject Twelve = Subject.Timetable(12, new(400, 256), new(40, 65_536), patience: 262_144);
    private static readonly Subject Logistics =
        Subject.Formula("logistics/logistics.d.cnf.xz", 20, new(300, 16), new(20, 1024), plain: new(16, 1024));

    private static readonly Subject Blocks =
        Subject.Formula("blocksworld/bw_large.d.cnf.xz", 30, new(0, 1), new(15, 4096), plain: new(4, 8192));

    private static readonly Subject[] Subjects =
    [
        Ten,
        Twelve,
        Subject.Timetable(14, new(0, 1), new(8, 16_384), patience: 65_536),
        Logistics,
        Subject.Formula("beijing/3bitadd_32.cnf.xz", 20, new(300, 16), new(4, 2048), plain: new(3, 4096)),
        Subject.Formula("beijing/3bitadd_31.cnf.xz", 20, new(600, 16), new(4, 2048), plain: new(3, 4096)),
        Blocks,
    ];

    public override string Name => "gomes-1998";

    protected override string Paper => "Gomes, Selman and Kautz 1998";

    protected override IReadOnlyList<(string Name, Action<Study> Make)> Parts =>
    [
        ("tails", Tails),
        ("cutoffs", Cutoffs),
        ("descents", Descents),
        ("gains", Gains),
        ("deterministic", Deterministic),
        ("logistics", FreshLogistics.Compare),
    ];

    /// <summary>Figure 1, and the tail index as <c>analyze</c> finds it.</summary>
    private static void Tails(Study study)
    {
        (string Name, Run[] Runs)[] samples =
            [.. Subjects.Select(subject => (subject.Name, subject.Randomized(study)))];
        JsonElement report = study.Ask("analyze", study.Log(CostUnit.Backtracks, samples));
        var table =
            new Table("problem", "runs", "solved", "tail index (90 %)", "above", "left index (90 %)", "verdict");
        foreach (JsonElement row in report.GetProperty("instances").EnumerateArray())
        {
            table.Row(row.GetProperty("instance"), row.GetProperty("runs"), row.GetProperty("solved"),
                IntervalOf(row, "tail_index"), row.GetProperty("tail_threshold"), IntervalOf(row, "left_tail_index"),
                row.GetProperty("verdict"));
        }

        foreach (Subject subject in new[] { Ten, Twelve })
        {
            Run[] runs = subject.Randomized(study);
            table = new Table($"{subject.Name}: above", "runs, %", "tail index");
            foreach (double threshold in CutoffsOf(subject).SkipLast(1).Skip(3))
            {
                table.Row(threshold, 100 * RunDistribution.Fit(runs).RunningAfter(threshold),
                    Estimate.Of(runs, sample => TailIndex(sample, threshold)));
            }
        }

        new Figure("A straight line is a heavy tail", Figure.Logarithmic("backtracks"),
                Figure.Logarithmic("runs not yet solved", "0.#%"))
            .Survival("round-robin, 10 teams", RunDistribution.Fit(Ten.Randomized(study)))
            .Survival("round-robin, 12 teams", RunDistribution.Fit(Twelve.Randomized(study)))
            .Survival("blocks world, bw_large.d", RunDistribution.Fit(Blocks.Randomized(study)))
            .Save(study.Bench, "gomes-1998.svg");
    }

    /// <summary>Tables 2 and 3.</summary>
    private static void Cutoffs(Study study)
    {
        foreach (Subject subject in new[] { Ten, Twelve, Logistics })
        {
            Run[] runs = subject.Randomized(study);
            double overhead = subject.Overhead(study);
            var table =
                new Table($"{subject.Name}: cutoff", "solved, %", "backtracks", $"with {overhead} for a descent");
            foreach (double cutoff in CutoffsOf(subject))
            {
                table.Row(
                    cutoff,
                    Estimate.OfRuns(runs, fit => 100 * fit.SolvedBy(cutoff)),
                    Estimate.OfRuns(runs, fit => fit.ExpectedCost(cutoff)),
                    Estimate.OfRuns(runs, fit => fit.ExpectedCost(cutoff, overhead)));
            }
        }
    }

    private static void Descents(Study study)
    {
        var table = new Table("descent, in backtracks", "by the rule of thumb", "counted");
        foreach (Subject subject in Subjects)
        {
            (double estimated, double counted) = subject.Descents(study);
            table.Row(subject.Name, estimated, counted);
        }
    }

    /// <summary>Table 1 compares times, so each descent is charged. The cutoff is the best in hindsight.</summary>
    private static void Gains(Study study)
    {
        var table = new Table("problem", "descent", "no restarts", "best cutoff", "restarted", "gain");
        foreach (Subject subject in Subjects)
        {
            (Run[] runs, double overhead) = (subject.Randomized(study), subject.Overhead(study));
            var all = RunDistribution.Fit(runs);
            double best = BestCutoff(subject, all, overhead);
            double Restarted(RunDistribution fit) => fit.ExpectedCost(best, overhead);
            double Uncut(RunDistribution fit) => overhead + fit.MeanCost(subject.Deep.Cutoff);
            string beyond = all.IsComplete ? "" : "> ";
            table.Row(subject.Name, overhead, beyond + Estimate.Format(Uncut(all)), best,
                Estimate.OfRuns(runs, Restarted), beyond + Estimate.OfRuns(runs, fit => Uncut(fit) / Restarted(fit)));
        }
    }

    /// <summary>
    /// Table 1's own baseline. That is a single draw, so it is also made with the variables numbered in other ways.
    /// </summary>
    private static void Deterministic(Study study)
    {
        var table = new Table("problem", "numbering", "solved", "mean cost", "gain of restarts");
        foreach (Subject subject in Subjects)
        {
            (Run[] runs, double overhead) = (subject.Randomized(study), subject.Overhead(study));
            double best = BestCutoff(subject, RunDistribution.Fit(runs), overhead);
            Run[] all = subject.Deterministic(study);
            foreach ((string numbering, Run[] plain) in new[] { ("its own", all[..1]), ("others", all[1..]) })
            {
                if (plain.Length > 0)
                {
                    double Cost(Run[] some) => overhead + some.Average(run => run.Cost);
                    int solved = plain.Count(run => run.Outcome == Outcome.Solved);
                    string beyond = solved == plain.Length ? "" : "> ";
                    table.Row(subject.Name, numbering, $"{solved} of {plain.Length}",
                        beyond + Estimate.Format(Cost(plain)),
                        beyond + Estimate.Of(plain, runs, (some, random) =>
                            Cost(some) / RunDistribution.Fit(random).ExpectedCost(best, overhead)));
                }
            }
        }
    }

    private static double BestCutoff(Subject subject, RunDistribution runs, double overhead) =>
        CutoffsOf(subject).MinBy(cutoff => runs.ExpectedCost(cutoff, overhead));

    private static IEnumerable<double> CutoffsOf(Subject subject) => Enumerable.Range(0, 20)
        .Select(power => Math.Pow(4, power)).TakeWhile(cutoff => cutoff <= subject.Deep.Cutoff);

    /// <summary>
    /// The paper's estimate: a Pareto tail's maximum likelihood, where runs that were cut off count as such.
    /// </summary>
    private static double TailIndex(Run[] runs, double threshold) =>
        runs.Count(run => run.Cost > threshold && run.Outcome == Outcome.Solved)
        / runs.Sum(run => Math.Max(0, Math.Log(run.Cost / threshold)));

    private static Estimate? IntervalOf(JsonElement row, string field)
    {
        double Number(string name) => row.GetProperty(name) is { ValueKind: JsonValueKind.Number } number
            ? number.GetDouble()
            : double.PositiveInfinity;
        return double.IsFinite(Number(field))
            ? new Estimate(Number(field), Number($"{field}_low"), Number($"{field}_high"))
            : null;
    }
}
