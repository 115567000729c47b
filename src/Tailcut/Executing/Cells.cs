using System.Globalization;
using System.Numerics;

namespace Tailcut;

/// <summary>Lines that processes pass to each other: cells between tabs, in which any text stays text.</summary>
internal static class Cells
{
    /// <summary>One line, with its end. Null is an empty cell.</summary>
    public static string Join(params IEnumerable<object?> cells) =>
        string.Join('\t', cells.Select(cell => Escape(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "")))
        + "\n";

    public static string[] Split(string line) => Array.ConvertAll(line.TrimEnd('\n').Split('\t'), Unescape);

    /// <exception cref="FormatException">The cell holds no such number.</exception>
    public static T Number<T>(string cell)
        where T : INumber<T> =>
        T.TryParse(cell, CultureInfo.InvariantCulture, out T? number) ? number : throw new FormatException();

    public static double? NumberOrNull(string cell) => cell.Length == 0 ? null : Number<double>(cell);

    public static string? TextOrNull(string cell) => cell.Length == 0 ? null : cell;

    private static string Escape(string text) => text.AsSpan().ContainsAny("%\t\n\r\0")
        ? Uri.EscapeDataString(text)
        : text;

    private static string Unescape(string cell) => cell.Contains('%') ? Uri.UnescapeDataString(cell) : cell;
}
