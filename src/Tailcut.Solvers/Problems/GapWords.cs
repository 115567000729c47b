using System.Globalization;

namespace Tailcut.Solvers.Problems;

/// <summary>The gap between a solution and its bound, as people read it.</summary>
internal static class GapWords
{
    /// <summary>It is rounded up, since an open gap must never read as 0.00.</summary>
    public static string Of(double gap) =>
        string.Create(CultureInfo.InvariantCulture, $"gap {Math.Ceiling(100 * (100 * gap)) / 100:0.00} %");
}
