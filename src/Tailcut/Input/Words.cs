using System.Globalization;

namespace Tailcut;

/// <summary>Numbers as people read them.</summary>
internal static class Words
{
    public const double Year = 365.25 * 86_400;

    /// <summary>Three significant digits, or all those before the point, with separators.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        >= 1e15 or (> 0 and < 1e-4) => value.ToString("0.##e0", CultureInfo.InvariantCulture),
        >= 100 => value.ToString("N0", CultureInfo.InvariantCulture),
        _ => value.ToString("G3", CultureInfo.InvariantCulture),
    };

    public static string Time(double seconds) => seconds switch
    {
        < 0.9995 => $"{Number(seconds * 1000)} ms",
        < 120 => $"{Number(seconds)} s",
        < 7200 => $"{Number(seconds / 60)} min",
        < 172_800 => $"{Number(seconds / 3600)} h",
        < 2 * Year => $"{Number(seconds / 86_400)} days",
        _ => $"{Number(seconds / Year)} years",
    };

    public static string Cost(double cost, CostUnit unit) =>
        unit.IsTime ? Time(cost) : $"{Number(cost)} {(cost == 1 ? unit.Name.TrimEnd('s') : unit.Name)}";

    /// <summary>As in "a, b or c".</summary>
    public static string Either(IReadOnlyList<string> words) =>
        words.Count == 1 ? words[0] : $"{string.Join(", ", words.SkipLast(1))} or {words[^1]}";

    /// <summary>As in "1 attempt" and "1,200 attempts".</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";
}
