using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>Counts failures in a row. The same one again and again is a real error, and not bad luck.</summary>
/// <param name="unit">What the attempts' costs count.</param>
internal sealed partial class FailureStreak(CostUnit unit)
{
    public const int Limit = 20;

    // Only the end of a long output is compared, since that is where a program says what went wrong.
    private const int BytesCompared = 1 << 16;

    private (ExitCause, int, ulong) _last;
    private double _costliest;

    public int Length { get; private set; }

    /// <summary>How many of the latest had the same exit code and message.</summary>
    public int Alike { get; private set; }

    /// <summary>The seconds that those took together.</summary>
    public double AlikeSeconds { get; private set; }

    /// <summary>Whether an attempt that has come this far has got past the point where the others fail.</summary>
    public bool IsOutlastedBy(double cost) => cost > (2 * _costliest) + (unit.DefaultCutoff / 2);

    /// <summary>A cut ends the streak only if it shows that not every seed fails so.</summary>
    public void Add(CommandAttempt attempt, Outcome outcome)
    {
        if (outcome == Outcome.Failed)
        {
            (ExitCause, int, ulong) failure = (attempt.Exit.Cause, attempt.Exit.Code, Fingerprint(attempt));
            (Alike, AlikeSeconds, _costliest) = failure == _last ? (Alike, AlikeSeconds, _costliest) : (0, 0, 0);
            (Length, Alike, _last) = (Length + 1, Alike + 1, failure);
            (AlikeSeconds, _costliest) = (AlikeSeconds + attempt.Exit.Seconds, Math.Max(_costliest, attempt.Exit.Cost));
        }
        else if (outcome == Outcome.Solved || IsOutlastedBy(attempt.Exit.Cost))
        {
            (Length, Alike, _last) = (0, 0, default);
        }
    }

    /// <summary>
    /// A message without what differs from run to run whatever the seed does. Other numbers stay, since a clock rate
    /// or an objective that changes shows that the seed matters.
    /// </summary>
    private static string Steady(string message, Placeholders values, (int First, int Last) pids) =>
        Number().Replace(
            Incidental().Replace(message.Replace(values.Folder, "#", StringComparison.Ordinal), "#"),
            number => long.TryParse(number.ValueSpan, CultureInfo.InvariantCulture, out long value)
                && (value == values.Seed || value == values.Limit || (value >= pids.First && value <= pids.Last))
                    ? "#"
                    : number.Value)
            .Replace(" ", "", StringComparison.Ordinal);

    private static ulong Fingerprint(CommandAttempt attempt)
    {
        // The seed and the times vary in width, so a long message is taken from the start of one of its last lines.
        const int LinesCompared = 200;
        var hash = new XxHash3();
        foreach (Spool spool in (Spool[])[attempt.Output, attempt.Error])
        {
            string end = string.Join('\n', Encoding.UTF8.GetString(spool.Tail(BytesCompared)).Split('\n')
                .Skip(spool.Length > BytesCompared ? 1 : 0).TakeLast(LinesCompared));
            hash.Append(MemoryMarshal.AsBytes(Steady(end, attempt.Values, attempt.Exit.Pids).AsSpan()));
        }

        return hash.GetCurrentHashAsUInt64();
    }

    [GeneratedRegex(
        """
          \d{4}-\d\d-\d\d | \d+(?::\d\d)+(?:[.,]\d+)?                           # a date, or a time of day
        | \b1\d{9}(?:\d{3}){0,3}(?:\.\d+)?\b                                    # a Unix time
        | \d+(?:[.,]\d+)?(?:m\d+(?:[.,]\d+)?)?\ ?                               # a duration with its unit
          (?:[mnuµ]?s(?:ecs?)?|(?:milli|micro|nano)?seconds?|min(?:utes?)?|user|system|elapsed|%\ ?cpu)\b
        | (?:time\w*|elapsed|took|duration|real|user|sys|pid|tid|process|thread)[\s:=\#(\[]+\d+(?:[.,]\d+)?
        | \b0x[0-9a-f]{6,}                                                      # an address
        | /tmp/[^\s:'")]+                                                       # a temporary file
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Incidental();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Number();
}
