using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers;

/// <summary>A plot for the manual, on white, so that it reads on light and dark pages alike.</summary>
internal sealed partial class Figure(string title, Axis x, Axis y)
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    private readonly PlotModel _model = new()
    {
        Title = title,
        TitleFontSize = 15,
        DefaultFont = "Helvetica",
        DefaultFontSize = 13,
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.LightGray,
        PlotMargins = new OxyThickness(80, 4, 28, 52),
    };

    public LegendPosition Legend { get; init; } = LegendPosition.BottomLeft;

    public static Axis Logarithmic(string title, string format = "#,0.###") =>
        new LogarithmicAxis { Title = title, StringFormat = format };

    public static Axis Linear(string title, string format = "#,0.###") =>
        new LinearAxis { Title = title, StringFormat = format, Minimum = format.EndsWith('%') ? 0 : double.NaN };

    public Figure Line(string name, IEnumerable<(double X, double Y)> points)
    {
        var line = new LineSeries
        {
            // The legend is clipped to a guess at the text's width, which a wider font would overrun.
            Title = name + new string('\u00A0', 2 + name.Length),
            Color = OxyColor.Parse(Colours[_model.Series.Count % Colours.Length]),
            StrokeThickness = 2.5,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        _model.Series.Add(line);
        return this;
    }

    /// <summary>The share of runs that go on past each cost, as steps.</summary>
    public Figure Survival(string name, RunDistribution runs) => Line(name, runs.Costs.ToArray()
        .Append(runs.Longest)
        .SelectMany(
            cost => new[] { (cost, runs.RunningAfter(double.BitDecrement(cost))), (cost, runs.RunningAfter(cost)) })
        .Where(point => point.Item2 > 0 || y is LinearAxis));

    /// <summary>Writes it beside the papers' pages, or into the setting <c>figures=FOLDER</c>.</summary>
    public void Save(Workbench bench, string name)
    {
        _model.Axes.Add(Placed(x, AxisPosition.Bottom));
        _model.Axes.Add(Placed(y, AxisPosition.Left));
        _model.Legends.Add(new Legend { LegendPosition = Legend, LegendFontSize = 14, LegendLineSpacing = 6 });
        string folder = bench.Setting("figures", Path.Combine(Workbench.Root, "docs/benchmarks/papers"));
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);

        // Not every viewer knows dominant-baseline.
        string svg = SvgExporter
            .ExportToString(_model, 680, 380, isDocument: false, useVerticalTextAlignmentWorkaround: true)
            .Replace("\"Helvetica\"", "\"Helvetica, Arial, sans-serif\"", StringComparison.Ordinal);
        File.WriteAllText(path, FineDigits().Replace(svg, ""));
        Console.WriteLine($"\nWrote {path}");
    }

    private static Axis Placed(Axis axis, AxisPosition position)
    {
        (axis.Position, axis.TickStyle, axis.AxisTitleDistance) = (position, TickStyle.None, 18);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E8E8E8"));
        return axis;
    }

    /// <summary>Digits finer than a tenth of a pixel, in a list of points.</summary>
    [GeneratedRegex(@"(?<=\.\d)\d+(?=[ ,]-?\d)")]
    private static partial Regex FineDigits();
}
