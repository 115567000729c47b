namespace Tailcut.Cli;

/// <summary>A logarithmic axis.</summary>
internal sealed record LogAxis(
    string Title, double Min, double Max, Func<double, string> Label, double[]? GivenTicks = null)
{
    /// <summary>
    /// Round values: powers of ten, with 2s and 5s on a short axis, and even steps on a very short one.
    /// </summary>
    public double[] Ticks(int most)
    {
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
    public double Place(double value) => (Math.Log(value) - Math.Log(Min)) / (Math.Log(Max) - Math.Log(Min));

    public double At(double place) => Math.Exp(double.Lerp(Math.Log(Min), Math.Log(Max), place));
}
