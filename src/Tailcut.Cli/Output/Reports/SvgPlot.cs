using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Tailcut.Cli;

/// <summary>Draws a chart with OxyPlot, as SVG that takes its size and colours from the page.</summary>
internal static partial class SvgPlot
{
    private const int Width = 380;
    private const int Height = 280;

    // OxyPlot writes fixed colours. Each is drawn as rgb(1,2,n), and then replaced by the style sheet's nth variable.
    private static readonly string[] Colours =
        [.. Enum.GetNames<CurveStyle>().Select(name => name.ToLowerInvariant()), "muted", "grid"];

    /// <param name="chart">What to draw.</param>
    /// <param name="id">Differs between the plots of a page, whose clip paths would otherwise share names.</param>
    public static string Draw(Chart chart, string id)
    {
        var model = new PlotModel
        {
            DefaultFont = "sans-serif",
            DefaultFontSize = 13,
            TextColor = Colour("muted"),
            PlotAreaBorderColor = Colour("grid"),
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(68, 8, 14, 44),
            Axes = { new RoundAxis(chart.X, AxisPosition.Bottom), new RoundAxis(chart.Y, AxisPosition.Left) },
        };
        foreach (Curve curve in chart.Curves.OrderBy(curve => curve.Style))
        {
            model.Series.Add(Series(curve));
        }

        string svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        svg = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        svg = Fill().Replace(svg, "style=\"fill:$1\"");
        svg = Placeholder().Replace(svg, match => $"var(--{Colours[match.Groups[1].Value[0] - '0']})");
        svg = ClipName().Replace(Excess().Replace(svg, ""), $"clip-{id}-$1");
        return $"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-labelledby=\"{id}\">{svg}";
    }

    private static OxyColor Colour(string name) => OxyColor.FromRgb(1, 2, (byte)Array.IndexOf(Colours, name));

    // The points go in directly: OxyPlot's data binding uses reflection, and silently draws nothing in a native build.
    private static LineSeries Series(Curve curve)
    {
        OxyColor colour = Colour(Colours[(int)curve.Style]);
        DataPoint[] points = [.. curve.Points.Select(point => new DataPoint(point.X, point.Y))];
        if (curve.Style == CurveStyle.Band)
        {
            var band = new AreaSeries { Fill = colour, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
            band.Points.AddRange(points[..(points.Length / 2)]);
            band.Points2.AddRange(points[(points.Length / 2)..].Reverse());
            return band;
        }

        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = curve.Style == CurveStyle.Reference ? 1.25 : 2,
            Dashes = curve.Style switch { CurveStyle.Data => null, CurveStyle.Cutoff => [2, 3], _ => [7, 4] },
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(points);
        return line;
    }

    [GeneratedRegex("fill=\"(rgb\\(1,2,\\d\\))\"")]
    private static partial Regex Fill();

    [GeneratedRegex(@"rgb\(1,2,(\d)\)")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"clipPath(\d+)")]
    private static partial Regex ClipName();

    /// <summary>Indentation, and digits finer than a tenth of a pixel in a list of points.</summary>
    [GeneratedRegex(@"\r?\n *|(?<=\.\d)\d+(?=[ ,]-?\d)")]
    private static partial Regex Excess();

    private sealed class RoundAxis : LogarithmicAxis
    {
        private readonly LogAxis _scale;

        public RoundAxis(LogAxis scale, AxisPosition position)
        {
            (_scale, Position, Minimum, Maximum, Title, LabelFormatter) =
                (scale, position, scale.Min, scale.Max, scale.Title, scale.Label);
            (MajorGridlineStyle, MajorGridlineColor, TickStyle, AxisTitleDistance) =
                (LineStyle.Solid, Colour("grid"), TickStyle.None, position == AxisPosition.Left ? 18 : 8);
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = _scale.Ticks(6);
            minorTickValues = [];
        }
    }
}
