using System.Globalization;

namespace Tailcut;

/// <summary>Round numbers about a tenth apart, from which a cutoff is recommended.</summary>
internal static class CutoffGrid
{
    private const int MaxDecades = 24;

    private static readonly int[] Steps =
        [10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 26, 28, 30, 33, 36, 40, 44, 48, 52, 56, 60, 65, 70, 75, 80, 90];

    /// <summary>
    /// From the first that is at least <paramref name="low"/> to the first that is at least <paramref name="high"/>.
    /// </summary>
    public static double[] Spanning(double low, double high, bool wholeNumbers)
    {
        low = Math.Max(low, Math.Max(high / Math.Pow(10, MaxDecades), 1e-300));
        List<double> grid = [];
        for (int exponent = (int)Math.Floor(Math.Log10(low)) - 1; ; exponent++)
        {
            double power = Math.Pow(10, Math.Abs(exponent));
            foreach (int step in Steps)
            {
                double cutoff = Math.Min(double.MaxValue, exponent < 0 ? step / power : step * power);
                if (cutoff >= low && (!wholeNumbers || double.IsInteger(cutoff)))
                {
                    grid.Add(cutoff);
                    if (cutoff >= high)
                    {
                        return [.. grid];
                    }
                }
            }
        }
    }

    /// <summary>The first that is at least this, and within what a command line can take.</summary>
    public static double AtLeast(double cost, CostUnit unit)
    {
        double least = Math.Clamp(cost, unit.LeastCutoff, 1e15);
        return Spanning(least, least, unit.IsWhole)[0];
    }

    /// <summary>A cutoff as an option takes it.</summary>
    public static string Spelled(double cost, CostUnit unit)
    {
        static string Plain(double number) =>
            number.ToString(number is < 1e-9 or > 1e15 ? "G3" : "0.############", CultureInfo.InvariantCulture);
        return !unit.IsTime ? Plain(cost) : cost < 1 ? $"{Plain(cost * 1000)}ms" : $"{Plain(cost)}s";
    }

    /// <summary>
    /// Merges the runs between neighbouring cutoffs at their mean cost, which keeps F and L at each cutoff. Where
    /// that would merge few, it gives the tally itself, since a copy would cost more memory than it saves time.
    /// </summary>
    public static Tally Coarsen(Tally tally, double[] grid)
    {
        List<int> ends = [];
        for (int index = 0, cell = 0; index < tally.Length;)
        {
            while (grid[cell] < tally.Costs[index])
            {
                cell++;
            }

            while (index < tally.Length && tally.Costs[index] <= grid[cell])
            {
                index++;
            }

            ends.Add(index);
        }

        if (4 * ends.Count >= 3 * tally.Length)
        {
            return tally;
        }

        var coarse = new Tally(new double[ends.Count]);
        for (int cell = 0, index = 0; cell < ends.Count; cell++)
        {
            double sum = 0, least = tally.Costs[index];
            for (; index < ends[cell]; index++)
            {
                coarse.Solved[cell] += tally.Solved[index];
                coarse.Failed[cell] += tally.Failed[index];
                coarse.CutOff[cell] += tally.CutOff[index];
                sum += tally.Total(index) * tally.Costs[index];
            }

            coarse.Costs[cell] = Math.Clamp(sum / coarse.Total(cell), least, tally.Costs[index - 1]);
        }

        return coarse;
    }
}
