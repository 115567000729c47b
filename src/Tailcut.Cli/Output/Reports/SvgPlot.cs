using System.Net;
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
        int longest = chart.Y.IsLinear ? chart.Y.Ticks(6).Max(tick => chart.Y.Label(tick).Length) : 0;
        int extra = Math.Max(0, longest - 4);
        var model = new PlotModel
        {
            DefaultFont = "sans-serif",
            DefaultFontSize = 13,
            TextColor = Colour("muted"),
            PlotAreaBorderColor = Colour("grid"),
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(68 + (9 * extra), 8, 14, 44),
            Axes = { AxisOf(chart.X, AxisPosition.Bottom), AxisOf(chart.Y, AxisPosition.Left) },
        };
        model.Axes[1].AxisTitleDistance += 2 * extra;
        foreach (Curve curve in chart.Curves.OrderBy(curve => curve.Style))
        {
            model.Series.Add(Series(curve));
        }

        string svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        svg = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        svg = Fill().Replace(svg, "style=\"fill:$1\"");
        svg = Placeholder().Replace(svg, match => $"var(--{Colours[int.Parse(match.Groups[1].ValueSpan, null)]})");
        svg = ClipName().Replace(Excess().Replace(svg, ""), $"clip-{id}-$1");
        return $"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-labelledby=\"{id}\">{svg}";
    }

    /// <summary>A file of its own, on white and with its title and legend, for a paper or a slide.</summary>
    public static string Document(Chart chart)
    {
        const int Top = 26, LineHeight = 18;
        static string Text(string text) => WebUtility.HtmlEncode(PlainText.Safe(text));
        IEnumerable<string> legend = chart.Curves.Select((curve, line) =>
        {
            int y = Top + Height + (LineHeight * line) + 12;
            string colour = $"var(--{Colours[(int)curve.Style]})";
            int width = curve.Style == CurveStyle.Band ? 10 : 2;
            string mark = curve.Style == CurveStyle.Points
                ? $"<circle cx=\"80\" cy=\"{y}\" r=\"3\" fill=\"{colour}\"/>"
                : $"<path d=\"M68 {y}h24\" stroke=\"{colour}\" stroke-width=\"{width}\""
                    + $" stroke-dasharray=\"{string.Join(' ', DashesOf(curve.Style) ?? [24])}\"/>";
            return $"{mark}<text x=\"100\" y=\"{y + 4}\" font-size=\"11\">{Text(curve.Label)}</text>";
        });
        int height = Top + Height + (LineHeight * chart.Curves.Length) + 8;
        string plot = Draw(chart, "title");
        string svg = $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height}" viewBox="0 0 {Width} {height}"
              font-family="sans-serif"><rect width="{Width}" height="{height}" fill="#fff"/>
            <text id="title" x="8" y="18" font-size="13" font-weight="bold">{Text(chart.Title)}</text>
            <svg y="{Top}" width="{Width}" height="{Height}"{plot["<svg".Length..]}{string.Concat(legend)}</svg>

            """;

        // Drawing programs do not know a style sheet's variables.
        return Variable().Replace(
            svg, match => HtmlStyle.LightColours.GetValueOrDefault(match.Groups[1].Value, match.Value));
    }

    private static double[]? DashesOf(CurveStyle style) => style switch
    {
        CurveStyle.Cutoff => [2, 3],
        CurveStyle.Reference or CurveStyle.Fit => [7, 4],
        _ => null,
    };

    private static Axis AxisOf(PlotAxis scale, AxisPosition position)
    {
        Axis axis = scale.IsLinear
            ? new LinearAxis { MajorStep = scale.Ticks(6)[1] - scale.Ticks(6)[0] }
            : new RoundAxis(scale);
        (axis.Position, axis.Minimum, axis.Maximum, axis.LabelFormatter) =
            (position, scale.Min, scale.Max, scale.Label);
        (axis.Title, axis.AxisTitleDistance) = (PlainText.Safe(scale.Title), position == AxisPosition.Left ? 18 : 8);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Colour("grid"));
        axis.TickStyle = TickStyle.None;
        return axis;
    }

    private static OxyColor Colour(string name) => OxyColor.FromRgb(1, 2, (byte)Array.IndexOf(Colours, name));

    // The points go in directly: OxyPlot's data binding uses reflection, and silently draws nothing in a native build.
    private static XYAxisSeries Series(Curve curve)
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

        if (curve.Style == CurveStyle.Points)
        {
            var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 3, MarkerFill = colour };
            dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
            return dots;
        }

        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = curve.Style == CurveStyle.Reference ? 1.25 : 2,
            Dashes = DashesOf(curve.Style),
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(points);
        return line;
    }

    [GeneratedRegex("fill=\"(rgb\\(1,2,\\d+\\))\"")]
    private static partial Regex Fill();

    [GeneratedRegex(@"rgb\(1,2,(\d+)\)")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"var\(--(\w+)\)")]
    private static partial Regex Variable();

    [GeneratedRegex(@"clipPath(\d+)")]
    private static partial Regex ClipName();

    /// <summary>Indentation, and digits finer than a tenth of a pixel in a list of points.</summary>
    [GeneratedRegex(@"\r?\n *|(?<=\.\d)\d+(?=[ ,]-?\d)")]
    private static partial Regex Excess();

    private sealed class RoundAxis(PlotAxis scale) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = scale.Ticks(6);
            minorTickValues = [];
        }
    }
}
