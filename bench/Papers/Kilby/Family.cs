using OxyPlot.Legends;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers.Kilby;

/// <summary>The searches of one kind of problem: its curves of accuracy, and its rows of Table 1.</summary>
internal sealed class Family(string name, Survey[] tried)
{
    private const int FewestNodes = 20;

    // Before so many nodes the combined estimate is known to be far too low.
    private const int Settled = 200;

    private static readonly double[] Shares = [0.05, 0.25, 0.5, 0.75];

    private readonly Survey[] _surveys = Array.FindAll(tried, survey => survey.Own.Nodes >= FewestNodes);

    public void Print()
    {
        Console.WriteLine($"\n{name}: of {tried.Length} searches, {tried.Count(survey => survey.Own.Nodes == 0)} "
            + $"do not end, and {_surveys.Length} take {FewestNodes} nodes or more.");
        if (_surveys.Length == 0)
        {
            return;
        }

        Console.WriteLine($"Median nodes: {Estimate.Median(_surveys.Select(survey => survey.Own.Nodes))}");
        var table = new Table(
            [name, .. Shares.Select(share => $"÷ truth at {share:0 %}"), "midpoint", "mean", "SD", "count", "miss"]);
        foreach (Estimator estimator in Enum.GetValues<Estimator>())
        {
            Row(table, estimator, "", survey => survey.Own);
        }

        Row(table, Estimator.Combined, $", from {Settled} nodes", survey => survey.Own.From(Settled));

        if (_surveys[0].Shuffled is not null)
        {
            foreach (Estimator estimator in new[] { Estimator.Weighted, Estimator.Recursive })
            {
                Row(table, estimator, ", random order", survey => survey.Shuffled!);
                Row(table, estimator, ", reversed", survey => survey.Reversed!);
            }

            Console.WriteLine($"\nFirst child over second: {Estimate.Median(_surveys.Select(survey => survey.Lean))}");
        }
    }

    /// <summary>Figure 3, with the control.</summary>
    public void Plot(Study study, string title)
    {
        IEnumerable<(double, double)> Medians(Estimator estimator, Func<Survey, Course> course) =>
            Enumerable.Range(1, 19).Select(step =>
                (5.0 * step, _surveys.Select(survey => course(survey).RatioAt(step / 20.0, estimator)).Median()));

        var figure = new Figure(title, Figure.Linear("% of the search"), Figure.Linear("median estimate / true size"))
        {
            Legend = LegendPosition.TopRight,
        };
        foreach (Estimator estimator in Enum.GetValues<Estimator>())
        {
            figure.Line($"{estimator}", Medians(estimator, survey => survey.Own));
        }

        figure.Line("Weighted, random order", Medians(Estimator.Weighted, survey => survey.Shuffled!))
            .Line("Recursive, random order", Medians(Estimator.Recursive, survey => survey.Shuffled!))
            .Save(study.Bench, $"kilby-{name}.svg");
    }

    private void Row(Table table, Estimator estimator, string order, Func<Survey, Course> course)
    {
        Course[] courses = [.. _surveys.Select(course).Where(one => one.Looks.Length > 0)];
        if (courses.Length == 0)
        {
            return;
        }

        double[] found = [.. courses.Select(one => one.Midpoint(estimator)).OfType<double>()];
        double mean = found.Sum() / found.Length;
        double spread = Math.Sqrt(found.Sum(share => (share - mean) * (share - mean)) / found.Length);
        table.Row(
        [
            $"{estimator}{order}",
            .. Shares.Select(share => Estimate.Median(courses.Select(one => one.RatioAt(share, estimator)))),
            found.Length == 0 ? null : Estimate.Median(found), mean, spread, found.Length,
            _surveys.Length - found.Length,
        ]);
    }
}
