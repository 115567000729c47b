using System.Text.Json;
using OxyPlot.Legends;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers.Kautz;

/// <summary>Table 1 and Figure 2, and the same policies on single instances.</summary>
internal sealed class KautzBenchmark : PaperBenchmark
{
    // One further run in so many is let go on so much longer, for Luby's sequence and the median.
    private const int RunsPerLongRun = 40, Longer = 8;

    private static readonly (string Name, string[] Flags)[] Variants =
    [
        ("n-ary at 10, the paper's", ["--horizon", "10"]),
        ("dynamic, as Tailcut chooses", []),
        ("binary at 10", ["--horizon", "10", "--variant", "binary"]),
        ("naive at 10", ["--horizon", "10", "--variant", "naive"]),
    ];

    public override string Name => "kautz-2002";

    protected override string Paper => "Kautz, Horvitz, Ruan, Gomes and Selman 2002";

    protected override IReadOnlyList<(string Name, Action<Study> Make)> Parts =>
    [
        ("csp", study => Table1(study, new(Domain.Quasigroups(34), study.Size("runs", 2000, 8000), 400))),
        ("sat", study => Table1(study, Squares(study))),
        ("colouring", study => Table1(study, new(Domain.RandomGraphs(300), study.Size("runs", 200, 1000), 200))),
        ("logistics", study =>
            Table1(study, new(Domain.Logistics, study.Size("runs", 30, 150), 300) { RunsEach = 3 })),
        ("figure2", Figure2),
        ("single", SingleInstances),
    ];

    private static Design Squares(Study study) =>
        new(Domain.BalancedQuasigroups(28), study.Size("runs", 200, 1000), 256);

    private static void Table1(Study study, Design design)
    {
        Run[] training = design.Sample(study, "training"), test = design.Sample(study, "test");
        Run[] longRuns =
            new Design(design.Domain, test.Length / RunsPerLongRun, Longer * design.Cutoff).Sample(study, "long");

        int[][] instances = [.. Enumerable.Range(0, test.Length).Chunk(design.RunsEach)];
        Estimate Of(Func<int[], double> cost) => Estimate.Of(instances, some => cost([.. some.SelectMany(one => one)]));
        double cutoff = RunDistribution.Fit(training).BestCutoff()?.Cutoff
            ?? throw new InputException("No training run was solved. Raise runs=N.");
        Spending[] blind = Array.ConvertAll(test, run => Spending.Of(run, cutoff));
        double Fixed(int[] chosen) => Spending.PerAnswer(blind, chosen);
        double Luby(int[] chosen) => LubyCost(RunDistribution.Fit([.. chosen.Select(run => test[run]), .. longRuns]));
        var table = new Table(design.Name, "choice points", "over fixed", "over Luby", "past the record");
        void Row(string name, Func<int[], double> cost, int? past = null) => table.Row(
            name,
            Of(cost),
            Of(chosen => cost(chosen) / Fixed(chosen)),
            Of(chosen => cost(chosen) / Luby(chosen)),
            past);

        foreach ((string name, string[] flags) in Variants)
        {
            Spending[] spending = Array.ConvertAll(test, new Rules(Learn(study, design, flags).Policy).On);
            Row(name, chosen => Spending.PerAnswer(spending, chosen), spending.Count(run => run.Cost > design.Cutoff));
        }

        Row($"fixed, at {cutoff}", Fixed);
        Row("Luby", Luby);
        var all = RunDistribution.Fit([.. test, .. longRuns]);
        table.Row("median with no cutoff", (object?)all.Quantile(0.5) ?? $"> {all.Longest}");
        table.Row("test runs solved", test.Count(run => run.Outcome == Outcome.Solved));
        table.Row("Tailcut's checkpoints", Learn(study, design).Result.GetProperty("checkpoints").EnumerateArray()
            .Aggregate("", (text, checkpoint) => $"{text}{checkpoint} "));
    }

    /// <summary>Short means below the median, so the runs must reach it. At order 34 they do not.</summary>
    private static void Figure2(Study study)
    {
        var figure = new Figure("Short run or long? Quasigroups", Figure.Logarithmic("choice points watched"),
            Figure.Linear("held-out runs rightly called, %"))
        {
            Legend = LegendPosition.TopLeft,
        };
        Design constraints = new(Domain.Quasigroups(28), study.Size("runs", 200, 1000), 1000);
        foreach ((string name, Design design) in new[] { ("constraints", constraints), ("SAT", Squares(study)) })
        {
            Run[] runs = design.Sample(study, "training");
            var table = new Table($"{design.Name}: horizon", "runs", "accuracy, %", "by guessing", "held-out cost");
            List<(double, double)> curve = [];
            foreach (JsonElement score in Learn(study, design).Result.GetProperty("horizons").EnumerateArray())
            {
                (double horizon, double accuracy) = (Number(score, "horizon"), Number(score, "accuracy"));
                int reached = runs.Count(run => run.Cost > horizon);
                table.Row(horizon, reached, Estimate.Percent(accuracy, reached),
                    100 * Number(score, "accuracy_by_guessing"), Number(score, "cross_validated_cost"));
                curve.Add((horizon, 100 * accuracy));
            }

            figure.Line(name, curve);
        }

        figure.Save(study.Bench, "kautz-2002.svg");
    }

    // As a user would, in the engine's own unit.
    private static void SingleInstances(Study study)
    {
        var table = new Table("quasigroup of order 28", "held out, over fixed", "watches");
        foreach (string seed in Enumerable.Range(1, study.Size("squares", 3, 12)).Select(seed => $"{seed}"))
        {
            JsonElement result = study.Keep($"single-{seed}", () =>
            {
                (string square, string log) = (study.PathOf($"square{seed}.fzn"), study.PathOf($"square{seed}.csv"));
                string[] generate = ["generate", "qwh", "--order", "28", "--seed", seed, "--output", square];
                study.Bench.Time(60, study.Bench.Tailcut, generate).Expect(0);
                study.Ask(
                    "sample", square, "--engine", "backtrack", "--runs", "1000", "--cutoff", "100", "--seed", "1",
                    "--no-history", "--log", log);
                return study.Ask("learn", log, "--method", "dynamic");
            });
            JsonElement ratio = result.GetProperty("ratio");
            table.Row(
                $"seed {seed}", new Estimate(Number(ratio, "value"), Number(ratio, "low"), Number(ratio, "high")),
                result.GetProperty("watches"));
        }
    }

    private static double Number(JsonElement parent, string name) =>
        parent.GetProperty(name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : double.NaN;

    /// <summary>The policy file that <c>learn</c> makes of the training runs, and its report.</summary>
    private static (JsonElement Policy, JsonElement Result) Learn(Study study, Design design, params string[] flags) =>
        study.Keep($"lesson-{design.Name}{string.Concat(flags)}", () =>
        {
            string path = Path.Combine(study.Bench.Scratch, "rules.json");
            string log = study.Log(
                ChoicePoints.Unit,
                design.Sample(study, "training").Chunk(design.RunsEach).Select((runs, place) => ($"{place}", runs)));
            JsonElement result = study.Ask(
                ["learn", log, "--method", "dynamic", "--assume", "independent", "--output", path, .. flags]);
            return (JsonElement.Parse(File.ReadAllText(path)), result);
        });

    /// <summary>
    /// Exact, with a unit of one. The sequence up to each power of two is the last one twice, and that power.
    /// </summary>
    private static double LubyCost(RunDistribution runs)
    {
        double cost = 0, unsolved = 1;
        for (double cutoff = 1; unsolved > 1e-9 && cutoff < 1e12; cutoff *= 2)
        {
            double reached = unsolved * unsolved;
            double lastRun = runs.MeanCost(Math.Min(cutoff, runs.Longest))
                + (Math.Max(0, cutoff - runs.Longest) * runs.RunningAfter(runs.Longest));
            cost += (unsolved * cost) + (reached * lastRun);
            unsolved = reached * (1 - runs.SolvedBy(Math.Min(cutoff, runs.Longest)));
        }

        return cost;
    }
}
