using System.Text;
using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>
/// A regular expression that is matched against an attempt's output a line at a time, as a terminal shows it.
/// </summary>
internal sealed class OutputPattern
{
    /// <summary>A longer line is matched in pieces of this many bytes, each overlapping the last by half.</summary>
    public const int LongestLine = 1 << 22;

    private readonly Regex _regex;
    private readonly bool _seesCodes;

    /// <exception cref="FormatException">It is not a regular expression.</exception>
    public OutputPattern(string pattern)
    {
        try
        {
            // Python's way to name a group is the better known one.
            pattern = pattern.Replace("(?P<", "(?<", StringComparison.Ordinal);
            _seesCodes = ScreenText.IsSpelledOutIn(pattern);
            _regex = new Regex(pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(10));
        }
        catch (ArgumentException exception)
        {
            throw new FormatException(exception.Message);
        }
    }

    public string[] GroupNames => _regex.GetGroupNames();

    /// <summary>The number that a match holds.</summary>
    public PrintedNumber NumberIn(in LineMatch match, Group? group = null) =>
        PrintedNumber.In(match.Line, group ?? match.Number, ToString());

    public bool IsIn(CommandAttempt attempt) => Matches(attempt.Output).Concat(Matches(attempt.Error)).Any();

    /// <summary>Every match, in order. A carriage return ends a line too, as progress bars use it.</summary>
    public IEnumerable<LineMatch> Matches(Spool spool)
    {
        byte[] bytes = new byte[Math.Min(spool.Length, Spool.BlockSize)];
        for (long offset = 0; offset < spool.Length;)
        {
            foreach (LineMatch match in MatchLines(NextLines(spool, ref offset, ref bytes)))
            {
                yield return match;
            }
        }
    }

    public override string ToString() => _regex.ToString();

    private static string NextLines(Spool spool, ref long offset, ref byte[] bytes)
    {
        int length = 0;
        while (true)
        {
            length += spool.Read(offset + length, bytes.AsSpan(length));
            int wholeLines = offset + length == spool.Length
                ? length
                : bytes.AsSpan(0, length).LastIndexOfAny("\r\n"u8) + 1;
            if (wholeLines > 0 || length == LongestLine)
            {
                offset += wholeLines > 0 ? wholeLines : length / 2;
                return Encoding.UTF8.GetString(bytes, 0, wholeLines > 0 ? wholeLines : length);
            }

            if (length == bytes.Length)
            {
                Array.Resize(ref bytes, 2 * length);
            }
        }
    }

    /// <summary>Every match in some whole lines.</summary>
    public List<LineMatch> MatchLines(string text)
    {
        List<LineMatch> matches = [];
        try
        {
            foreach (ReadOnlySpan<char> line in (_seesCodes ? text : ScreenText.Of(text)).AsSpan().EnumerateLines())
            {
                if (!line.IsEmpty && _regex.IsMatch(line))
                {
                    string whole = line.ToString();
                    matches.AddRange(_regex.Matches(whole).Select(match => new LineMatch(whole, match)));
                }
            }
        }
        catch (RegexMatchTimeoutException)
        {
            throw TooSlow();
        }

        return matches;
    }

    private InputException TooSlow() =>
        new($"The pattern {_regex} took over 10 s on one line. Make it simpler, or anchor it with ^.");
}
