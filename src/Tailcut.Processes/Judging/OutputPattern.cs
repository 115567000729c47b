using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>A regular expression that is matched against an attempt's output a line at a time, as grep does.</summary>
internal sealed partial class OutputPattern
{
    /// <summary>A longer line is matched in pieces of this many bytes, each overlapping the last by half.</summary>
    public const int LongestLine = 1 << 22;

    private readonly Regex _regex;

    /// <exception cref="FormatException">It is not a regular expression.</exception>
    public OutputPattern(string pattern)
    {
        try
        {
            _regex = new Regex(pattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(10));
        }
        catch (ArgumentException exception)
        {
            throw new FormatException(exception.Message);
        }
    }

    public string[] GroupNames => _regex.GetGroupNames();

    /// <summary>The first number in a text, if it has one.</summary>
    public static double? NumberIn(string text) => Number().Match(text) is { Success: true } number
        ? double.Parse(number.ValueSpan, CultureInfo.InvariantCulture)
        : null;

    /// <summary>The first match in one line, if there is one.</summary>
    public Match? FirstIn(string line)
    {
        try
        {
            return _regex.Match(line) is { Success: true } match ? match : null;
        }
        catch (RegexMatchTimeoutException)
        {
            throw TooSlow();
        }
    }

    public bool IsIn(CommandAttempt attempt) => Matches(attempt.Output).Concat(Matches(attempt.Error)).Any();

    /// <summary>
    /// The number in the last match that has one, since programs print better or truer ones as they go: on standard
    /// output, or else on standard error. It is the first number in the first group, or in the whole match.
    /// </summary>
    public double? LastNumberIn(CommandAttempt attempt) => LastNumberIn(attempt.Output) ?? LastNumberIn(attempt.Error);

    /// <summary>Every match, in order. A carriage return ends a line too, as progress bars use it.</summary>
    public IEnumerable<Match> Matches(Spool spool)
    {
        byte[] bytes = new byte[Math.Min(spool.Length, Spool.BlockSize)];
        for (long offset = 0; offset < spool.Length;)
        {
            foreach (Match match in MatchLines(NextLines(spool, ref offset, ref bytes)))
            {
                yield return match;
            }
        }
    }

    public override string ToString() => _regex.ToString();

    [GeneratedRegex(@"[-+]?([0-9]{1,3}(,[0-9]{3})+(?![0-9])(\.[0-9]+)?|[0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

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

    private double? LastNumberIn(Spool spool) => Matches(spool)
        .Select(match => NumberIn((match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) ?? match).Value))
        .LastOrDefault(number => number is not null);

    private List<Match> MatchLines(string text)
    {
        List<Match> matches = [];
        try
        {
            foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
            {
                if (!line.IsEmpty && _regex.IsMatch(line))
                {
                    matches.AddRange(_regex.Matches(line.ToString()));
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
