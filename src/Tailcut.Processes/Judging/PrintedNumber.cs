using System.Globalization;
using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>The number that a pattern has found in a line: read rightly, refused, or not there.</summary>
/// <param name="Value">Null unless it could be read.</param>
/// <param name="Refusal">Why it could not, for the user. Null also if there is no number, as in <c>inf</c>.</param>
internal readonly partial record struct PrintedNumber(Score? Value, string? Refusal = null)
{
    // How far around the group the rest of its number is looked for.
    private const int Reach = 400;

    /// <summary>
    /// Reads the first number that a group touches. A group may hold too little of it, as <c>(\d+)</c> does of -3.5, so
    /// the number is taken from the line. Only what the pattern spells out beside its group is left out.
    /// </summary>
    public static PrintedNumber In(string line, Capture group, string pattern)
    {
        int from = Math.Max(0, group.Index - Reach);
        string text = line[from..Math.Min(line.Length, group.Index + Math.Min(group.Length, 10 * Reach) + Reach)];
        (int start, int end) = (group.Index - from, group.Index - from + group.Length);
        bool Touches(Match found) => found.Index < end && found.Index + found.Length > start;
        Match[] touched = [.. Digits().Matches(text).Where(Touches)];

        // The digits of a name, as in "x1 = 5", count only if there are no others.
        Match? number = Array.Find(touched, found => found.Index <= start || !char.IsLetter(text[found.Index - 1]));
        if (Smt().Matches(text).FirstOrDefault(Touches) is { } term && !(number?.Index < term.Index))
        {
            return OfSmt(term);
        }

        number ??= touched.FirstOrDefault();
        if (number is null)
        {
            return group.Value.Any(char.IsDigit) ? Refuse(group.Value, "Only the digits 0 to 9 are read.") : default;
        }

        (int first, int last) = Clip(text, number, start, end, pattern);
        if (Enumerable.Range(first, last - first).Any(at => text[at] == ',' && (at < start || at >= end)))
        {
            return Refuse(number.Value, "It may be one number or several. Put the comma into the pattern: "
                + @"inside the group, as in ([\d,]+), or beside it, as in (\d+),.");
        }

        return last + 1 < Math.Min(end, text.Length) && text[last] is '/' or ':' && char.IsAsciiDigit(text[last + 1])
            ? Refuse(group.Value, "It holds two numbers. Make the pattern's group hold only one.")
            : Of(text[first..last], IsNegative(text, first, start, pattern));
    }

    private static PrintedNumber Refuse(string text, string why) =>
        new(null, $"'{Excerpt.Of(text)}' is not read as a number. {why}");

    /// <summary>Cuts the number at a comma or a point beside the group, if the pattern has such a character.</summary>
    private static (int First, int Last) Clip(string text, Match number, int start, int end, string pattern)
    {
        (int first, int last) = (number.Index, number.Index + number.Length);
        bool IsSpelledOut(char mark, bool isBefore) => mark switch
        {
            ',' => pattern.Contains(',', StringComparison.Ordinal),
            '.' or '_' => pattern.Contains(isBefore ? $"{Regex.Escape($"{mark}")}(" : $"){Regex.Escape($"{mark}")}"),
            _ => false,
        };
        for (int at = first; at < number.Index + number.Length; at++)
        {
            first = at < start && IsSpelledOut(text[at], isBefore: true) ? at + 1 : first;
            last = at >= end && IsSpelledOut(text[at], isBefore: false) ? Math.Min(last, at) : last;
        }

        return (first, last);
    }

    /// <summary>A dash that joins two words or numbers is no sign, nor is one that stands before the group.</summary>
    private static bool IsNegative(string text, int first, int start, string pattern) =>
        first > 0 && text[first - 1] is '-' or '\u2212' or '\u2013'
        && (first - 1 == start || first == 1 || !char.IsLetterOrDigit(text[first - 2]))
        && (first > start || !pattern.Contains("-(", StringComparison.Ordinal));

    private static PrintedNumber OfSmt(Match term)
    {
        bool isNegative = term.Groups["minus"].Captures.Count % 2 == 1;
        PrintedNumber above = Of(term.Groups["above"].Value, isNegative);
        double? ratio = above.Value?.Value / Score.Parse(term.Groups["below"].Value)?.Value;
        return !term.Groups["below"].Success ? above
            : ratio is { } value && double.IsFinite(value) ? new(new Score(value))
            : Refuse(term.Value, "It has no finite value.");
    }

    private static PrintedNumber Of(string digits, bool isNegative)
    {
        if (digits is ['0', 'x' or 'X', .. var hex])
        {
            digits = System.Numerics.BigInteger.Parse($"0{hex}", NumberStyles.HexNumber, null).ToString(null, null);
        }

        string bare = Spacing().Replace(digits, "").Replace('d', 'e').Replace('D', 'e');
        string plain = CommasAsThousands().IsMatch(bare) ? bare.Replace(",", "", StringComparison.Ordinal)
            : CommaAsPoint().IsMatch(bare) ? bare.Replace(".", "", StringComparison.Ordinal).Replace(',', '.')
            : bare;
        return Score.Parse(isNegative ? $"-{plain}" : plain) is { } value
            ? new(value)
            : Refuse(digits, "It is too large, or holds several numbers. Make the pattern's group hold only one.");
    }

    [GeneratedRegex(@"0[xX][0-9a-fA-F]{1,32}"
        + @"|(?:[0-9]+(?:[.,][0-9]+|['_\u2019\u00A0\u2009\u202F][0-9]{3}(?![0-9]))*|(?<![\w.])\.[0-9]+)"
        + @"(?:\.?[eE][-+]?[0-9]+|[dD][-+][0-9]+)?")]
    private static partial Regex Digits();

    // SMT-LIB writes -9 as (- 9), and a third as (/ 1.0 3.0).
    [GeneratedRegex(@"(?<minus>\(-\s+)?\(/\s+(?<minus>\(-\s+)?(?<above>[0-9.]+)\)?\s+(?<below>[0-9.]+)\)"
        + @"|(?<minus>\(-\s+)(?<above>[0-9.]+)\)")]
    private static partial Regex Smt();

    [GeneratedRegex(@"['_\u2019\u00A0\u2009\u202F]")]
    private static partial Regex Spacing();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?([eE].*)?$")]
    private static partial Regex CommasAsThousands();

    [GeneratedRegex(@"^([0-9]+,[0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3}){2,})([eE].*)?$")]
    private static partial Regex CommaAsPoint();
}
