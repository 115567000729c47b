using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>A program's output as a person sees it on a terminal, which is what a pattern is written for.</summary>
internal static partial class ScreenText
{
    private const char Minus = '\u2212', NoBreakSpace = '\u00A0', ByteOrderMark = '\uFEFF';

    private static readonly SearchValues<char> Unusual =
        SearchValues.Create('\e', '\b', Minus, NoBreakSpace, ByteOrderMark);

    /// <summary>Whether a pattern spells out such characters, and so is meant for the output as it is.</summary>
    public static bool IsSpelledOutIn(string pattern) =>
        pattern.AsSpan().ContainsAny(Unusual) || EscapeInAPattern().IsMatch(pattern);

    /// <summary>The text without colours and other codes, with erased characters gone and a plain minus sign.</summary>
    public static string Of(string text)
    {
        if (!text.AsSpan().ContainsAny(Unusual))
        {
            return text;
        }

        // A code that moves the cursor to another line or column begins a new line, as a carriage return does.
        text = Code().Replace(text, code => code.Groups["moves"].Success ? "\n" : "");
        var shown = new StringBuilder(text.Length);
        foreach (char letter in LoneNoBreakSpace().Replace(text, " "))
        {
            if (letter == '\b')
            {
                shown.Length -= shown.Length > 0 && shown[^1] is not ('\n' or '\r') ? 1 : 0;
            }
            else if (letter != ByteOrderMark)
            {
                shown.Append(letter == Minus ? '-' : letter);
            }
        }

        return shown.ToString();
    }

    [GeneratedRegex(@"\e(?:\[[0-?]*[ -/]*(?:(?<moves>[AEFGH])|[@-~])|\][^\a\e\n]*(?:\a|\e\\)|[ -/]*[0-~])")]
    private static partial Regex Code();

    // Between digits it separates thousands.
    [GeneratedRegex(@"(?<![0-9])\u00A0|\u00A0(?![0-9])")]
    private static partial Regex LoneNoBreakSpace();

    [GeneratedRegex(@"\\(?:e|x1b|033|u001b|u2212|u00a0|xa0)", RegexOptions.IgnoreCase)]
    private static partial Regex EscapeInAPattern();
}
