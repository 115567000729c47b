using System.Globalization;

namespace Tailcut.Records;

/// <summary>What a number shows of its file's decimal mark.</summary>
internal enum Mark : byte
{
    None,
    Point,
    Comma,

    /// <summary>As in 1.234, which is also how some write 1234.</summary>
    OpenPoint,

    /// <summary>As in 1,234.</summary>
    OpenComma,
}

/// <summary>Reads a number that is at least 0, with either decimal mark and any grouping of thousands.</summary>
internal static class Numeral
{
    private const int MaxLength = 400;
    private const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>A mark that could also group thousands is read as the decimal one.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, out Mark mark)
    {
        if (double.TryParse(text, Style, CultureInfo.InvariantCulture, out value))
        {
            int point = text.IndexOf('.');
            mark = point < 0 ? Mark.None : CouldGroup(text, point) ? Mark.OpenPoint : Mark.Point;
            return double.IsFinite(value);
        }

        mark = Mark.None;
        return text.Length is > 0 and <= MaxLength && TryParseLocal(text, out value, out mark);
    }

    public static bool IsSpacer(char letter) => letter is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’' or '_';

    private static bool CouldGroup(ReadOnlySpan<char> text, int mark) =>
        mark is >= 1 and <= 3 && text.Length == mark + 4 && text[0] != '0'
            && !text[(mark + 1)..].ContainsAnyExceptInRange('0', '9');

    private static bool TryParseLocal(ReadOnlySpan<char> text, out double value, out Mark mark)
    {
        // The last mark is the decimal one, unless it stands more than once.
        int last = text.LastIndexOfAny('.', ',');
        int decimalAt = last >= 0 && text.IndexOf(text[last]) == last ? last : -1;
        mark = last < 0 ? Mark.None
            : decimalAt >= 0 && CouldGroup(text, last) ? Mark.OpenComma
            : (text[last] == ',') == (decimalAt >= 0) ? Mark.Comma
            : Mark.Point;
        value = 0;

        Span<char> plain = stackalloc char[text.Length];
        int length = 0, wholeEnd = decimalAt >= 0 ? decimalAt : text.Length;
        for (int index = 0; index < text.Length; index++)
        {
            char letter = text[index];
            if (index >= wholeEnd || !(letter is '.' or ',' || IsSpacer(letter)))
            {
                plain[length++] = index == decimalAt ? '.' : letter;
            }
            else if (!IsGroupStart(text[..wholeEnd], index))
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>Groups have three digits; in India, all but the last have two.</summary>
    private static bool IsGroupStart(ReadOnlySpan<char> whole, int separator)
    {
        ReadOnlySpan<char> rest = whole[(separator + 1)..];
        int after = rest.IndexOfAnyExceptInRange('0', '9');
        int before = separator - 1 - whole[..separator].LastIndexOfAnyExceptInRange('0', '9');
        return before is >= 1 and <= 3
            && (after < 0 ? rest.Length == 3 : rest[after] == whole[separator]
                && (after == 3 || (after == 2 && rest[after] == ',')));
    }
}
