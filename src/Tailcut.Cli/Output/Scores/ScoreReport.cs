namespace Tailcut.Cli;

/// <summary>Lays out what scores show, as a part of a report.</summary>
/// <param name="analysis">The scores.</param>
/// <param name="history">The words that name the history and the family.</param>
/// <param name="mostRows">Of a table of seeds or of instances.</param>
internal sealed class ScoreReport(ScoreAnalysis analysis, string[] history, int mostRows)
{
    public const int TerminalRows = 10, PageRows = 200;

    /// <summary>The shares of runs for which the score that they reach is reported.</summary>
    public static readonly double[] Shares = [0.1, 0.25, 0.5, 0.75, 0.9];

    private const int Halvings = 6;

    private readonly ScoreFindings _findings = new(analysis, history);

    public ReportPart Whole => analysis.Groups is [var only] ? Of(only) : new(_findings.OfAll(), [Overview()], [])
    {
        Details = analysis.Groups.Take(mostRows).Select(group => (group.Name, Of(group))),
    };

    /// <summary>The costs at which a table gives the scores so far: the horizon, its half, and so on.</summary>
    public static IEnumerable<double> CostsOf(ScoreProgress progress) => Enumerable.Range(0, Halvings + 1)
        .Select(step => progress.Horizon / (1 << (Halvings - step)))
        .Where(cost => cost >= Math.Min(progress.Start, progress.Horizon)).Distinct();

    private static TextTable Spread(ScoreDistribution scores) => new(
        "The score that a share of the runs reaches",
        ["best", .. Shares.Select(Figures.Percent), "worst"],
        [[
            ScoreText.Of(scores.Ranked[0]), .. Shares.Select(share => ScoreText.Of(scores.ReachedBy(share))),
            ScoreText.Of(scores.Ranked[^1]),
        ]],
        scores.Ranked.Count < scores.Count
            ? $"{Words.Count(scores.Count - scores.Ranked.Count, "run")} had no score, and reached none."
            : null);

    private static string[] Cells(BestOfMany best, double spread) =>
        [ScoreText.Of(best.Mean, spread), ScoreText.Of(best.Likely)];

    private static string? Unscored(IEnumerable<BestOfMany> rows) => rows.Any(best => best.Unscored > 1e-9)
        ? "A mean leaves out the calls in which no run has a score."
        : null;

    private ReportPart Of(ScoredGroup group) => new(
        _findings.Of(group),
        group.Scores.Count == 1 ? [Seeds(group.Runs), .. Progress(group)]
            : [Spread(group.Scores), Seeds(group.Runs), BestOf(group.Runs), .. Progress(group)],
        [.. ScoreCharts.All(group, analysis)]);

    private TextTable Seeds(ScoredRuns runs) => new(
        "Seeds and scores, the best first",
        ["seed", "score", .. IfCosts("cost")],
        [.. runs.Ranked.Take(mostRows).Select(run => (string[])
            [ScoreText.Seed(run), ScoreText.Of(run.Scored!.Score), .. IfCosts(Cost(run.Cost))])],
        More(runs.Scores.Ranked.Count));

    private TextTable BestOf(ScoredRuns runs)
    {
        (BestOfMany[] rows, double each) = (runs.BestOfRoundCounts, runs.MeanCost + analysis.Overhead);
        return new(
            "The best of several seeds",
            ["seeds", "mean best", "9 in 10 reach", .. IfCosts("cost")],
            [.. rows.Select(best => (string[])
                [Words.Number(best.Runs), .. Cells(best, runs.Scores.Spread), .. IfCosts(Cost(best.Runs * each))])],
            $"What more than {Words.Count(runs.Scores.Count, "seed")} would find is not known. {Unscored(rows)}"
                .Trim());
    }

    private IEnumerable<TextTable> Progress(ScoredGroup group)
    {
        if (group.Runs.Progress is not { } progress)
        {
            yield break;
        }

        yield return new("Score as the runs go", ["after", "scored", "best", "median", "worst"],
        [
            .. from cost in CostsOf(progress)
               let scores = progress.At(cost)
               select (string[])
               [
                   Cost(cost), $"{Words.Number(scores.Ranked.Count)} of {Words.Number(scores.Count)}",
                   ScoreText.Of(scores.ReachedBy(0)), ScoreText.Of(scores.ReachedBy(0.5)),
                   ScoreText.Of(scores.ReachedBy(1)),
               ],
        ]);
        if (progress.Splits(analysis.Overhead) is [_, _, ..] splits)
        {
            yield return new(
                $"Ways to spend {Cost(progress.Horizon)}",
                ["runs", "each", "mean best", "9 in 10 reach"],
                [.. splits.Select(split => (string[])
                    [Words.Number(split.Best.Runs), Cost(split.Length), .. Cells(split.Best, group.Scores.Spread)])],
                Unscored(splits.Select(split => split.Best)));
        }
    }

    private TextTable Overview()
    {
        string kind = analysis.Groups[^1].Instance == analysis.Groups[0].Instance ? "solver" : "instance";
        string[] RowOf(ScoredGroup group)
        {
            ScoreDistribution scores = group.Scores;
            double? margin = Student.Margin([.. scores.Ranked.Select(score => score.Value)]);
            string name = kind == "solver" ? group.Solver ?? "" : group.Name;
            return
            [
                mostRows == TerminalRows ? Figures.Shorten(name, 24) : name,
                $"{Words.Number(scores.Ranked.Count)}/{Words.Number(scores.Count)}",
                ScoreText.Of(scores.Mean, scores.Spread),
                margin is { } half ? $"± {ScoreText.Of(half, scores.Spread)}" : "",
                ScoreText.Of(scores.Ranked[0]), ScoreText.Seed(group.Runs.Ranked.First()),
                .. analysis.Target is { } target ? [Words.Number(group.Runs.ChanceOf(target).Reached)] : (string[])[],
            ];
        }

        return new(
            $"Scores by {kind}",
            [kind, "scored", "mean", "95%", "best", "its seed", .. analysis.Target is null ? [] : (string[])["reach"]],
            [.. analysis.Groups.Take(mostRows).Select(RowOf)],
            $"{More(analysis.Groups.Length)} To see one in full, add --{kind} NAME.".Trim());
    }

    private string? More(int rows) => rows > mostRows ? $"{Words.Number(rows - mostRows)} more are in --json." : null;

    private string[] IfCosts(string cell) => analysis.HasCosts ? [cell] : [];

    private string Cost(double cost) => analysis.Unit.IsTime ? Words.Time(cost) : Words.Number(cost);
}
