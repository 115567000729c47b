namespace Tailcut.Cli;

/// <summary>An axis, which is logarithmic unless it starts at 0 or is said to be linear.</summary>
internal sealed record PlotAxis(
    string Title, double Min, double Max, Func<double, string> Label, double[]? GivenTicks = null)
{
    public bool IsLinear { get; private init; } = Min <= 0;

    /// <summary>From 0 to a little above the highest value. Its ticks are whole numbers, unless that is 1.</summary>
    public static PlotAxis Linear(string title, double highest, Func<double, string> label)
    {
        double step = highest > 1 ? Math.Max(1, StepOver(highest)) : StepOver(highest);
        return new(title, 0, 1.03 * highest, label,
            [.. Enumerable.Range(0, 7).Select(count => count * step).Where(tick => tick <= 1.03 * highest)]);
    }

    /// <summary>A linear axis that reaches a little past both values.</summary>
    public static PlotAxis Between(string title, double low, double high, Func<double, string> label)
    {
        (double min, double max) = (low - (0.04 * (high - low)), high + (0.04 * (high - low)));
        double step = StepOver(max - min), first = Math.Ceiling(min / step);
        double[] ticks = [.. Enumerable.Range(0, 7).Select(count => (first + count) * step).Where(tick => tick <= max)];

        // Long labels would run into each other, so only some ticks get one.
        int stride = 1 + (ticks.Length * (ticks.Max(tick => label(tick).Length) + 1) / 38);
        string Spaced(double tick) => (Math.Round(tick / step) - first) % stride == 0 ? label(tick) : "";
        return new(title, min, max, Spaced, ticks) { IsLinear = true };
    }

    /// <summary>
    /// Round values: powers of ten, with 2s and 5s on a short axis, and even steps on a very short one.
    /// </summary>
    public double[] Ticks(int most)
    {
        if (IsLinear)
        {
            return GivenTicks!;
        }

        double decades = Math.Log10(Max) - Math.Log10(Min);
        int stride = (int)Math.Ceiling(decades / most), first = (int)Math.Floor(Math.Log10(Min));
        double step = Math.Pow(10, Math.Floor(Math.Log10((Max - Min) / 2)));
        step *= (Max - Min) / step > 2 * most ? 5 : (Max - Min) / step > most ? 2 : 1;
        IEnumerable<double> ticks = GivenTicks ?? (decades < 0.8
            ? Enumerable.Range(0, 20).Select(count => step * (Math.Ceiling(Min / step) + count))
            : Enumerable.Range(first, (int)decades + 2).Where(power => power % stride == 0)
                .SelectMany(power => (3 * decades <= most + 1 ? [1, 2, 5] : (double[])[1])
                    .Select(digit => digit * Math.Pow(10, power))));
        return [.. ticks.Where(tick => tick >= Min && tick <= Max)];
    }

    /// <summary>From 0 at the low end to 1 at the high end.</summary>
    public double Place(double value) => IsLinear
        ? (value - Min) / (Max - Min)
        : (Math.Log(value) - Math.Log(Min)) / (Math.Log(Max) - Math.Log(Min));

    public double At(double place) => Math.Exp(double.Lerp(Math.Log(Min), Math.Log(Max), place));

    /// <summary>The least round step that crosses this length in at most six.</summary>
    private static double StepOver(double length)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(length / 5)));
        return ((double[])[1, 2, 5, 10]).Select(digit => digit * power).First(size => length / size <= 6);
    }
}
