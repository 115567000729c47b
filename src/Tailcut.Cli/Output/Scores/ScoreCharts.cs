using System.Globalization;

namespace Tailcut.Cli;

/// <summary>The plots of one solver's scores on one instance.</summary>
internal static class ScoreCharts
{
    private const int Steps = 80;

    public static IEnumerable<Chart> All(ScoredGroup group, ScoreAnalysis analysis) => ((Chart?[])
    [
        Progress(group.Runs.Progress, analysis.Unit, analysis.Target), Distribution(group.Scores, analysis.Target),
        BestOfMany(group.Scores, analysis.Target),
    ]).OfType<Chart>();

    private static Chart? Distribution(ScoreDistribution scores, Score? target)
    {
        if (ScoreAxis([scores.Ranked[0].Value, scores.Ranked[^1].Value]) is not { } x)
        {
            return null;
        }

        List<(double X, double Y)> corners = [];
        int stride = Math.Max(1, scores.Ranked.Count / (2 * Steps));
        for (int rank = 0; rank < scores.Ranked.Count; rank += stride)
        {
            int end = Math.Min(scores.Ranked.Count, rank + stride);
            double score = scores.Ranked[rank == 0 ? 0 : end - 1].Value;
            corners.AddRange((score, (double)rank / scores.Count), (score, (double)end / scores.Count));
        }

        var y = PlotAxis.Linear("runs that reach it", 1, Figures.Percent);
        return new("scores.svg", "How many runs do at least as well", x, y,
            [new("measured", CurveStyle.Data, [.. corners]), .. Line(target, x, at => [(at, 0), (at, y.Max)])]);
    }

    private static Chart? BestOfMany(ScoreDistribution scores, Score? target)
    {
        BestOfMany[] rows = [.. Enumerable.Range(0, Steps + 1)
            .Select(step => (int)Math.Round(Math.Pow(scores.Count, (double)step / Steps))).Distinct()
            .Select(scores.BestOf)];
        (double X, double Y)[] means = [.. rows.Select(best => ((double)best.Runs, best.Mean))];
        (double X, double Y)[] likely = [.. rows.Where(best => best.Likely is not null)
            .Select(best => ((double)best.Runs, best.Likely!.Value.Value))];
        if (scores.Count < 3 || ScoreAxis([.. means.Concat(likely).Select(point => point.Y)]) is not { } y)
        {
            return null;
        }

        var x = new PlotAxis(
            "seeds", 0.95, 1.05 * scores.Count, Words.Number, scores.Count < 10 ? [1, 2, 3, 5, 8] : null);
        return new("best-of-many.svg", "What more seeds gain", x, y,
        [
            new("mean best", CurveStyle.Data, means), new("9 calls in 10 reach", CurveStyle.Fit, likely),
            .. Line(target, y, at => [(x.Min, at), (x.Max, at)]),
        ]);
    }

    private static Chart? Progress(ScoreProgress? progress, CostUnit unit, Score? target)
    {
        if (progress is null || progress.Start >= progress.Horizon)
        {
            return null;
        }

        // First scores are often so poor that they would flatten all the rest.
        double from = Math.Max(progress.Start, progress.Horizon / 100);
        (double Cost, ScoreDistribution Scores)[] steps = [.. Enumerable.Range(0, Steps + 1)
            .Select(step => Math.Min(progress.Horizon, from * Math.Pow(progress.Horizon / from, (double)step / Steps)))
            .Select(cost => (cost, progress.At(cost)))];
        (double X, double Y)[] Edge(double share, double shown) => [.. steps
            .Where(step => step.Scores.ReachedBy(shown) is not null)
            .Select(step => (step.Cost, step.Scores.ReachedBy(share)!.Value.Value))];
        Curve[] curves =
        [
            new("median", CurveStyle.Data, Edge(0.5, 0.5)), new("best", CurveStyle.Fit, Edge(0, 0)),
            new("8 runs in 10", CurveStyle.Band, [.. Edge(0.1, 0.9), .. Edge(0.9, 0.9).Reverse()]),
        ];
        PlotAxis x = Chart.CostScale("run length", unit, from, progress.Horizon);
        return ScoreAxis([.. curves.SelectMany(curve => curve.Points).Select(point => point.Y)]) is { } y
            ? new("progress.svg", "Score as the runs go", x, y,
            [
                .. curves.Where(curve => curve.Points.Length > 0), .. Line(target, y, at => [(x.Min, at), (x.Max, at)]),
            ])
            : null;
    }

    private static Curve[] Line(Score? target, PlotAxis axis, Func<double, (double, double)[]> ends) =>
        target is { Value: var at } && at >= axis.Min && at <= axis.Max
            ? [new($"target {target}", CurveStyle.Reference, ends(at))]
            : [];

    /// <summary>Null if the scores are too close together, or too far apart, to be drawn.</summary>
    private static PlotAxis? ScoreAxis(double[] scores)
    {
        (double low, double high) = scores.Length == 0 ? default : (scores.Min(), scores.Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        return high - low > 1e-10 * size && size is > 1e-100 and < 1e100
            ? PlotAxis.Between("score", low, high, score =>
                (Math.Abs(score) < 1e-9 * (high - low) ? 0 : score).ToString("G12", CultureInfo.InvariantCulture))
            : null;
    }
}
