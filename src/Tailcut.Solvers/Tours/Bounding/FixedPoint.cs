namespace Tailcut.Solvers.Tours.Bounding;

/// <summary>
/// Bounds are computed in whole numbers, so no rounding can spoil a proof. Lengths are multiplied by a power of two to
/// leave room for fine penalties. A scaled length stays under 2³⁶, and with its two penalties under 2⁴⁰.
/// </summary>
internal readonly struct FixedPoint(double longest)
{
    public const long MaxPenalty = 1L << 38;

    private readonly int _bits = Math.Min(24, 35 - Math.ILogB(Math.Max(1, longest)));

    public long Up(long length) => length << _bits;

    /// <summary>The least whole length that a scaled bound allows.</summary>
    public long Down(long bound) => -(-bound >> _bits);

    /// <summary>The highest scaled bound that leaves room for a tour shorter than this one.</summary>
    public long Ceiling(Tour tour) => Up(tour.Length - 1);
}
