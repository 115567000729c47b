using System.Globalization;
using System.Text;

namespace Tailcut.Records;

/// <summary>How a run log spells a score's direction and its trace.</summary>
internal static class ScoreCells
{
    public static string GoalOf(bool isMaximized) => isMaximized ? "max" : "min";

    /// <summary>Null for a word that is neither.</summary>
    public static bool? IsMaximized(ReadOnlySpan<char> goal) =>
        StatusWords.IsAnyOf(goal, ["max", "maximize", "maximise"]) ? true
        : StatusWords.IsAnyOf(goal, ["min", "minimize", "minimise"]) ? false
        : null;

    /// <summary>Writes <c>0.5=120 2=-7</c>, which a spreadsheet takes for neither a formula nor a time.</summary>
    public static StringBuilder AppendTrace(this StringBuilder row, IReadOnlyList<ScorePoint> trace)
    {
        foreach ((int index, ScorePoint point) in trace.Index())
        {
            row.Append(CultureInfo.InvariantCulture, $"{(index == 0 ? "" : " ")}{point.Cost}={point.Score}");
        }

        return row;
    }

    /// <summary>Null unless the text is a trace whose costs never fall.</summary>
    public static ScorePoint[]? ParseTrace(ReadOnlySpan<char> text)
    {
        List<ScorePoint> trace = [];
        foreach (Range word in text.Split(' '))
        {
            ReadOnlySpan<char> point = text[word];
            if (point.IsEmpty)
            {
                continue;
            }

            int sign = point.IndexOf('=');
            if (sign < 0 || !IsNumber(point[..sign], out double cost)
                || !IsNumber(point[(sign + 1)..], out double score) || cost < (trace.Count == 0 ? 0 : trace[^1].Cost))
            {
                return null;
            }

            trace.Add(new ScorePoint(cost, score));
        }

        return [.. trace];
    }

    private static bool IsNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
