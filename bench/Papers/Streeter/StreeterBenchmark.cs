using System.Text.Json;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers.Streeter;

/// <summary>Schedules learned from runs cut at B/j, costed by Lemma 3.</summary>
internal sealed class StreeterBenchmark : PaperBenchmark
{
    private const int Groups = 10;

    private static readonly (string Name, double Published, Func<JsonElement, JsonElement> Cost)[] Schedules =
    [
        ("greedy", 21.9, lesson => lesson.GetProperty("expected_cost")),
        ("greedy, cross-validated", 22.8, lesson => lesson.GetProperty("cross_validated_cost")),
        ("best geometric", 23.9, lesson => lesson.GetProperty("baselines").GetProperty("geometric")),
        ("best uniform", 33.9, lesson => lesson.GetProperty("baselines").GetProperty("fixed")),
        ("Luby", 37.2, lesson => lesson.GetProperty("baselines").GetProperty("luby")),
        ("no restarts", 74.1, lesson => lesson.GetProperty("baselines").GetProperty("none")),
    ];

    public override string Name => "streeter-2007";

    protected override string Paper => "Streeter, Golovin and Smith 2007";

    protected override IReadOnlyList<(string Name, Action<Study> Make)> Parts =>
    [
        ("table1", study => Compare(study, Noisy(study))),
        ("own-noise", study => Compare(study, OwnNoise(study))),
        ("figure", Distributions),
        ("descents", Descents),
        ("regret", OnlineSelection.Regret),
        ("online", OnlineSelection.AgainstLuby),
    ];

    /// <summary>The paper's 80 problems, with the noise that Gagliolo and Schmidhuber give satz-rand.</summary>
    private static Ensemble Noisy(Study study) => new(
        0.4, study.Size("problems", 20, 80), study.Size("runs", 20, 50), study.Size("bound", 1600L, 16_000L));

    private static Ensemble OwnNoise(Study study) =>
        Noisy(study) with { NoiseRank = null, Count = study.Size("problems", 10, 20) };

    private static void Descents(Study study)
    {
        double[] counted = Array.ConvertAll(Noisy(study).Problems(study), problem => problem.CountedDescent);
        Console.WriteLine($"\n{counted.Min()} to {counted.Max()} backtracks, and {counted.Average():F1} on average.");
    }

    /// <summary>Table 1, and the same runs costed under lower bounds and by Tailcut's own clock.</summary>
    private static void Compare(Study study, Ensemble ensemble)
    {
        LogisticsProblem[] problems = ensemble.Problems(study);
        (string Instance, Run[] Runs)[][] traces =
            Array.ConvertAll(problems, problem => Array.ConvertAll(problem.Horizons, problem.Trace));
        Run[][] formulas = [.. traces.SelectMany(trace => trace).Select(formula => formula.Runs)];
        Console.WriteLine($"\n{problems.Length} problems, {formulas.Length} formulas; "
            + $"{formulas.Count(runs => runs[0].Outcome != Outcome.Solved)} first runs reached the bound; "
            + $"{formulas.Count(runs => runs.All(run => run.Outcome != Outcome.Solved))} were never solved; "
            + $"{formulas.Count(runs => runs.All(run => run.Cost <= 10))} never took over 10 backtracks.");

        double descent = Math.Round(problems.Average(problem => problem.Overhead));
        long most = ensemble.Bound;
        Terms[] all =
        [
            new(most, descent, CountsAllWork: true),
            new(most / 4, descent, CountsAllWork: true),
            new(most / 16, descent, CountsAllWork: true),
            new(most, descent, CountsAllWork: false),
        ];
        foreach (Terms terms in all)
        {
            // A problem's formulas are alike, so the intervals leave out whole problems.
            Print($"{terms}", leftOut => study.Keep(
                $"lesson-{problems[^1].Name}-{ensemble.Runs}-{most}-{terms}-descent{descent}-without{leftOut}",
                () => terms.Learn(study, traces.Where((_, i) => i % Groups != leftOut).SelectMany(trace => trace))));
        }
    }

    private static void Print(string title, Func<int?, JsonElement> lessonWithout)
    {
        var table = new Table(title, "cost", "÷ greedy", "published");
        foreach ((string name, double published, Func<JsonElement, JsonElement> cost) in Schedules)
        {
            double Cost(int? leftOut) => cost(lessonWithout(leftOut)).GetDouble();
            double Ratio(int? leftOut) => Cost(leftOut) / Schedules[0].Cost(lessonWithout(leftOut)).GetDouble();
            table.Row(name, Estimate.Jackknife(Groups, Cost), Estimate.Jackknife(Groups, Ratio),
                published / Schedules[0].Published);
        }

        IEnumerable<JsonElement> cutoffs = lessonWithout(null).GetProperty("cutoffs").EnumerateArray();
        Console.WriteLine($"\nGreedy's cutoffs: {string.Join(' ', cutoffs.Take(30))}");
    }

    /// <summary>Figure 1, on the first problem whose satisfiable formula both rewards and punishes a run.</summary>
    private static void Distributions(Study study)
    {
        static bool IsUneven(Run[] runs) =>
            runs[0].Outcome != Outcome.Solved && runs.Count(run => run.Outcome == Outcome.Solved) >= runs.Length / 5;
        LogisticsProblem problem = Array.Find(
                Noisy(study).Problems(study),
                problem => problem.Horizons is [.., _, var last] && IsUneven(problem.Trace(last).Runs))
            ?? throw new InputException("No problem has such a formula. Raise problems=N.");
        var figure = new Figure("Two formulas of one planning problem", Figure.Logarithmic("backtracks"),
            Figure.Linear("runs not yet solved", "0%"));
        var table = new Table("formula", "quickest run", "best cutoff", "solved by then, %", "unsolved at the bound, %",
            "gain, at least");
        foreach ((int horizon, string answer) in problem.Horizons[^2..].Zip(["unsatisfiable", "satisfiable"]))
        {
            (string name, Run[] runs) = problem.Trace(horizon);
            runs = [.. runs, .. problem.Sample(horizon, 150, study.Size("curve", 50L, 500L))];
            (var all, double overhead) = (RunDistribution.Fit(runs), problem.Overhead);
            double best = all.BestCutoff(overhead)?.Cutoff ?? all.Longest;
            double Gain(RunDistribution fit) =>
                (overhead + fit.MeanCost(all.Longest)) / fit.ExpectedCost(best, overhead);
            table.Row(
                $"{name}, {answer}", runs.Min(run => run.Cost), best,
                Estimate.OfRuns(runs, fit => 100 * fit.SolvedBy(best)),
                Estimate.OfRuns(runs, fit => 100 * fit.RunningAfter(all.Longest)),
                Estimate.OfRuns(runs, Gain));
            figure.Survival($"{horizon} steps: {answer}", all);
        }

        figure.Save(study.Bench, "streeter-2007.svg");
    }
}
