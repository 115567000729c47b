namespace Tailcut.Adaptive;

/// <summary>
/// The cutoffs that <c>auto</c> chooses from: round numbers, twelve to a decade, from 100 µs or from one step. Bin b
/// holds the costs above edge b − 1 and up to edge b.
/// </summary>
internal sealed class CostGrid
{
    public const int Bins = 144;

    /// <summary>The natural logarithm of the ratio of neighbouring edges.</summary>
    public const double LogStep = 2.302585092994046 / 12;

    private static readonly CostGrid Timed = new([], 1e5);
    private static readonly CostGrid Counted = new([1, 2, 3, 4, 5, 6, 7, 8], 1);

    private readonly double[] _edges = new double[Bins];

    private CostGrid(ReadOnlySpan<double> first, double divisor)
    {
        ReadOnlySpan<int> decade = [10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82];
        first.CopyTo(_edges);
        double power = 1;
        for (int i = 0; first.Length + i < Bins; i++)
        {
            _edges[first.Length + i] = decade[i % 12] * power / divisor;
            power *= i % 12 == 11 ? 10 : 1;
        }
    }

    public double this[int bin] => _edges[bin];

    public static CostGrid Of(CostUnit unit) => unit.IsWhole ? Counted : Timed;

    public double Width(int bin) => _edges[bin] - (bin == 0 ? 0 : _edges[bin - 1]);

    /// <summary>The bin in which a run of this cost ended.</summary>
    public int BinOf(double cost)
    {
        int found = _edges.AsSpan().BinarySearch(cost);
        return Math.Min(found >= 0 ? found : ~found, Bins - 1);
    }

    /// <summary>The last bin that a run outlasted if it was cut at this cost; −1 if none.</summary>
    public int LastPassed(double cost)
    {
        int found = _edges.AsSpan().BinarySearch(cost);
        return found >= 0 ? found : ~found - 1;
    }
}
