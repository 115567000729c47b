namespace Tailcut.Cli;

/// <summary>Draws a chart in characters.</summary>
internal static class TerminalPlot
{
    private const int Columns = 64;
    private const int Lines = 10;
    private const int Margin = 9;

    public static void Write(TextWriter output, Chart chart)
    {
        char[][] canvas = [.. Enumerable.Range(0, Lines).Select(_ => new string(' ', Columns).ToCharArray())];
        Curve[] curves = [.. chart.Curves.Where(curve => curve.Style != CurveStyle.Band)];
        foreach (Curve curve in curves.Reverse())
        {
            foreach (((double X, double Y) from, (double X, double Y) to) in curve.Points.Zip(curve.Points.Skip(1)))
            {
                for (double along = 0; along <= 1; along += 0.5 / Columns)
                {
                    int column = Cell(double.Lerp(chart.X.Place(from.X), chart.X.Place(to.X), along), Columns);
                    canvas[Cell(1 - double.Lerp(chart.Y.Place(from.Y), chart.Y.Place(to.Y), along), Lines)][column] =
                        Mark(curve.Style);
                }
            }
        }

        ILookup<int, string> labels = chart.Y.Ticks(4)
            .ToLookup(tick => Cell(1 - chart.Y.Place(tick), Lines), chart.Y.Label);
        for (int line = 0; line < Lines; line++)
        {
            output.WriteLine($"{labels[line].LastOrDefault(),Margin} "
                + $"{(labels[line].Any() ? '┤' : '│')}{new string(canvas[line])}".TrimEnd());
        }

        char[] axis = new string('─', Columns).ToCharArray();
        string numbers = "";
        foreach (double tick in chart.X.Ticks(7))
        {
            int column = Cell(chart.X.Place(tick), Columns);
            axis[column] = '┬';
            numbers = (numbers + " ").PadRight(Margin + 2 + column - (chart.X.Label(tick).Length / 2))
                + chart.X.Label(tick);
        }

        output.WriteLine($"{"",Margin} └{new string(axis)}\n{numbers}");
        output.WriteLine($"{"",Margin}  "
            + $"{string.Join("   ", curves.Select(curve => $"{Mark(curve.Style)} {PlainText.Safe(curve.Label)}"))}");
    }

    private static int Cell(double place, int cells) => Math.Clamp((int)(place * cells), 0, cells - 1);

    private static char Mark(CurveStyle style) =>
        style switch { CurveStyle.Data => '•', CurveStyle.Cutoff => '┊', _ => '·' };
}
