using System.Globalization;

namespace Tailcut.Cli;

/// <summary>What a curve is, which decides how it is drawn.</summary>
internal enum CurveStyle
{
    Band,
    Reference,
    Data,
    Fit,
    Cutoff,

    /// <summary>Points that are not joined.</summary>
    Points,

    // The solvers of a comparison, by rank.
    First,
    Second,
    Third,
    Fourth,
    Fifth,
    Sixth,
}

/// <summary>Points joined by lines. A band runs along one edge and back along the other.</summary>
internal sealed record Curve(string Label, CurveStyle Style, (double X, double Y)[] Points);

/// <summary>A plot, whatever draws it.</summary>
internal sealed record Chart(string FileName, string Title, PlotAxis X, PlotAxis Y, Curve[] Curves)
{
    private const int Resolution = 150;

    /// <summary>Those of a report's first page.</summary>
    public static IEnumerable<Chart> All(Analysis analysis) => analysis switch
    {
        { Solvers: [var only] } => All(only),
        { Comparison: { } comparison } => ComparisonCharts.All(comparison),
        _ => [],
    };

    public static IEnumerable<Chart> All(AnalyzedRuns subject) =>
        ((Chart?[])[Survival(subject), CostByCutoff(subject), GainByCores(subject)]).OfType<Chart>();

    /// <summary>Null unless runs ended at several costs above 0.</summary>
    public static Chart? Survival(AnalyzedRuns subject) => Survival(
        $"How long runs take{(subject.IsFamily ? ", all instances pooled" : "")}", "run length", subject.Runs,
        subject.Unit, subject.Advice.Recommended?.Cutoff, subject.Statistics.RightTail);

    /// <summary>Null unless runs ended at several costs above 0.</summary>
    public static Chart? Survival(
        string title, string axis, RunDistribution runs, CostUnit unit, double? cutoff, RightTail? rightTail = null)
    {
        int first = runs.IndexAt(0) + 1;
        if (runs.Costs.Length - first < 2 || runs.SolvedCount + runs.FailedCount == 0)
        {
            return null;
        }

        PlotAxis x = CostScale(axis, unit, runs.Costs[first], runs.Longest);
        double lowest = runs.RunningAt(runs.Costs.Length - (runs.IsComplete ? 2 : 1));
        var y = new PlotAxis("runs still going", lowest / 1.5, 1.05, share => $"{Words.Number(100 * share)}%");

        // A step is kept when it moves the curve by a visible amount.
        List<(double Cost, Interval Running)> corners =
            [(x.Min, new Interval(runs.RunningAfter(0), runs.RunningAfter(0), runs.RunningAfter(0)))];
        (double Cost, double Running) due = (0, 0);
        foreach (CurvePoint point in Bands.Of(runs)
            .Where(point => point.Cost > 0 && (point.Cost >= due.Cost || point.Running <= due.Running)))
        {
            corners.AddRange((point.Cost, corners[^1].Running), (point.Cost, point.RunningBand));
            due = (x.At(x.Place(point.Cost) + (1.0 / Resolution)), point.Running * Math.Pow(y.Min, 1.0 / Resolution));
        }

        corners.Add((runs.Longest, corners[^1].Running));
        (double, double)[] Edge(Func<Interval, double> side) =>
            [.. corners.Select(corner => (corner.Cost, Math.Max(y.Min, side(corner.Running))))];
        List<Curve> curves = [new("measured", CurveStyle.Data, Edge(band => band.Value)),
            new("90% band", CurveStyle.Band, [.. Edge(band => band.High), .. Edge(band => band.Low).Reverse()])];
        if (rightTail is { } tail)
        {
            double start = runs.RunningAfter(tail.Threshold);
            double end = Math.Min(x.Max, tail.Threshold * Math.Pow(start / y.Min, 1 / tail.Index.Value));
            curves.Add(new($"fitted tail, index {Figures.Round(tail.Index.Value)}", CurveStyle.Fit,
                [(tail.Threshold, start), (end, start * Math.Pow(end / tail.Threshold, -tail.Index.Value))]));
        }

        return new("survival.svg", title, x, y, [.. curves, .. CutoffLine(cutoff, unit, y)]);
    }

    private static Chart? CostByCutoff(AnalyzedRuns subject)
    {
        RunDistribution[] instances = subject.SolvedInstances;
        if (subject.Advice is not { Best: { ExpectedCost: > 0 } best, UncutCost: > 0 and { } uncut }
            || !double.IsFinite(best.Cutoff) || subject.Runs.Count < 2)
        {
            return null;
        }

        double from = instances.Max(runs => runs.Quantile(0)!.Value) is > 0 and var quickest ? quickest : best.Cutoff;
        double to = Math.Max(instances.Max(runs => runs.Longest), subject.Advice.Recommended?.Cutoff ?? 0);
        PlotAxis x = CostScale("cutoff", subject.Unit, from, to);
        (double X, double Y)[] points = [.. Enumerable.Range(0, Resolution + 1)
            .Select(step => Math.Clamp(x.At((double)step / Resolution), from, to)).Append(best.Cutoff).Distinct()
            .Order()
            .Select(cutoff => (cutoff, instances.Average(runs => runs.ExpectedCost(cutoff, subject.Advice.Overhead))))];
        double least = Math.Min(uncut, points.Min(point => point.Y));
        double most = Math.Max(uncut, Math.Min(points.Max(point => point.Y), 30 * Math.Max(uncut, least)));
        PlotAxis y = CostScale("mean cost of an answer", subject.Unit, least / 1.1, most * 1.1);
        string label = subject.Advice.IsBound ? "no restarts, at least" : "no restarts";
        return new("cutoffs.svg", "What each cutoff costs", x, y,
        [
            new("restarting", CurveStyle.Data, points),
            new(label, CurveStyle.Reference, [(x.Min, uncut), (x.Max, uncut)]),
            .. CutoffLine(subject.Advice.Recommended?.Cutoff, subject.Unit, y),
        ]);
    }

    private static Chart? GainByCores(AnalyzedRuns subject)
    {
        if (subject.Advice.Candidate is null
            || subject.Statistics is not { Uncut.Waits: [> 0 and var baseline, .., > 0] } details)
        {
            return null;
        }

        (double X, double Y)[] Gains(CostForecast outlook) =>
            [.. outlook.Waits.Select((wait, doubling) => ((double)(1 << doubling), baseline / wait))];
        string label = subject.Advice.IsBound ? "racing up to the longest run" : "racing, no restarts";
        Curve uncut = new(label, CurveStyle.Data, Gains(details.Uncut));
        Curve[] races = subject.Advice.Verdict == Verdict.Restart
            ? [new("racing and restarting", CurveStyle.Data, Gains(details.Restarted!)),
                uncut with { Style = CurveStyle.Fit }]
            : [uncut];
        double[] gains = [.. races.SelectMany(race => race.Points).Select(point => point.Y)];
        var x = new PlotAxis("cores", 0.9, 1300, Words.Number, [1, 4, 16, 64, 256, 1024]);
        var y = new PlotAxis("gain over one uncut run", gains.Min() / 1.2, Math.Max(4, gains.Max() * 1.5),
            gain => $"{Words.Number(gain)}×");
        return new("cores.svg", "What more cores gain", x, y,
            [.. races, new("in step with the cores", CurveStyle.Reference, [(1, 1), (1024, 1024)])]);
    }

    private static Curve[] CutoffLine(double? at, CostUnit unit, PlotAxis y) => at is { } cutoff
        ? [new($"cutoff {Words.Cost(cutoff, unit)}", CurveStyle.Cutoff, [(cutoff, y.Min), (cutoff, y.Max)])]
        : [];

    public static PlotAxis CostScale(string title, CostUnit unit, double low, double high)
    {
        (low, high) = (Math.Clamp(low, 1e-200, 1e200), Math.Clamp(high, 1e-200, 1e200));
        double margin = Math.Exp(Math.Max(0.02, 0.03 * (Math.Log(high) - Math.Log(low))));
        return new($"{title} ({unit})", low / margin, high * margin, cost => cost switch
        {
            >= 1e6 and < 1e9 => $"{Words.Number(cost / 1e6)}M",
            >= 1e9 => cost.ToString("0.##e0", CultureInfo.InvariantCulture),
            >= 1e4 => $"{Words.Number(cost / 1e3)}k",
            _ => Words.Number(cost),
        });
    }
}
