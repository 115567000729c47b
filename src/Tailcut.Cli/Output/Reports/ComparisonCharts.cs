namespace Tailcut.Cli;

/// <summary>The plots that papers compare solvers by. Each solver has the same colour in all of them.</summary>
internal static class ComparisonCharts
{
    public const int MostSolvers = CurveStyle.Sixth - CurveStyle.First + 1;

    private const int Resolution = 80, MostPoints = 3000;

    public static IEnumerable<Chart> All(Comparison comparison)
    {
        double quickest = comparison.Solvers.SelectMany(solver => solver.Results)
            .Select(result => result.Runs!.Quantile(0) ?? comparison.Limit).Where(cost => cost > 0)
            .DefaultIfEmpty().Min();
        if (comparison.VirtualBest.Solved.Value == 0 || quickest == 0)
        {
            return [];
        }

        // A few instant answers must not squeeze the rest of the axis.
        quickest = Math.Clamp(quickest, comparison.Limit / 1e6, comparison.Limit / 1.1);
        return [Cactus(comparison, quickest), Scatter(comparison, quickest), Distributions(comparison, quickest)];
    }

    private static Chart Cactus(Comparison comparison, double quickest)
    {
        (double X, double Y)[] Points(SolverScore score) =>
            [.. Costs(quickest, comparison.Limit).Select(cost => (score.SolvedBy(cost), cost))];
        Curve[] portfolio =
            comparison.Portfolio is { } learned ? [new(learned.Name, CurveStyle.Fit, Points(learned))] : [];
        return new(
            "cactus.svg",
            "Cactus: instances solved within each cost",
            PlotAxis.Linear("instances solved", comparison.Instances, Words.Number),
            Chart.CostScale("cost", comparison.Unit, quickest, comparison.Limit),
            [
                .. OfEach(comparison, Points),
                .. portfolio,
                new(comparison.VirtualBest.Name, CurveStyle.Reference, Points(comparison.VirtualBest)),
            ]);
    }

    /// <summary>The two best solvers. An instance whose median run has no answer stands at twice the limit.</summary>
    private static Chart Scatter(Comparison comparison, double quickest)
    {
        (SolverScore first, SolverScore second, double limit) =
            (comparison.Solvers[0], comparison.Solvers[1], comparison.Limit);
        double Median(InstanceResult result) =>
            result.Runs!.Quantile(0.5) is { } cost && cost <= limit ? Math.Max(cost, quickest) : 2 * limit;
        PlotAxis Axis(SolverScore solver) =>
            Chart.CostScale(Figures.Shorten(solver.Name, 20), comparison.Unit, quickest, 2 * limit);
        int stride = 1 + (comparison.Instances / MostPoints);
        return new("scatter.svg", "Scatter: each instance's median cost", Axis(first), Axis(second),
        [
            new($"above the diagonal, {Figures.Shorten(first.Name)} is quicker", CurveStyle.Points,
                [.. first.Results.Zip(second.Results, (x, y) => (Median(x), Median(y)))
                    .Where((_, instance) => instance % stride == 0)]),
            new("equal", CurveStyle.Reference, [(quickest, quickest), (2 * limit, 2 * limit)]),
            new("the limit; beyond it, unsolved", CurveStyle.Cutoff,
                [(quickest, limit), (limit, limit), (limit, quickest)]),
        ]);
    }

    private static Chart Distributions(Comparison comparison, double quickest) => new(
        "distributions.svg",
        "Distributions: runs with no answer yet",
        Chart.CostScale("run length", comparison.Unit, quickest, comparison.Limit),
        PlotAxis.Linear("runs with no answer", 1, Figures.Percent),
        [.. OfEach(comparison, solver => [.. Costs(quickest, comparison.Limit)
            .Select(cost => (cost, 1 - (solver.SolvedBy(cost) / comparison.Instances)))])]);

    /// <summary>As many of the best solvers as there are colours.</summary>
    private static IEnumerable<Curve> OfEach(Comparison comparison, Func<SolverScore, (double, double)[]> points) =>
        comparison.Solvers.Take(MostSolvers)
            .Select((solver, rank) => new Curve(Figures.Shorten(solver.Name), CurveStyle.First + rank, points(solver)));

    private static IEnumerable<double> Costs(double from, double to) => Enumerable.Range(0, Resolution)
        .Select(step => from * Math.Pow(to / from, (double)step / Resolution)).Append(to);
}
