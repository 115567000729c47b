using System.Text.RegularExpressions;

namespace Tailcut.Processes;

/// <summary>Which lines of a command's output are reports, and which numbers in them are its features.</summary>
internal sealed class WatchRule
{
    private readonly OutputPattern _pattern;
    private volatile bool _isUsed;
    private volatile bool _hasMatched;

    /// <exception cref="FormatException">It is no regular expression, or names no group.</exception>
    public WatchRule(string pattern)
    {
        // Python's way to name a group is the better known one.
        _pattern = new OutputPattern(pattern.Replace("(?P<", "(?<", StringComparison.Ordinal));
        Features = [.. _pattern.GroupNames.Where(name => !char.IsAsciiDigit(name[0]))];
        if (Features.Length == 0)
        {
            throw new FormatException(@"Name the numbers to watch, as in 'best (?<best>\S+) depth (?<depth>\d+)'.");
        }
    }

    /// <summary>The named groups.</summary>
    public string[] Features { get; }

    /// <summary>Whether standard output is a terminal, so that the program does not hold its lines back.</summary>
    public bool UsesTerminal { get; set; } = true;

    /// <summary>Whether attempts in this process were watched, and none of their lines matched.</summary>
    public bool HasNeverMatched => _isUsed && !_hasMatched;

    public OutputWatch StartWatch(IRunWatcher watcher)
    {
        _isUsed = true;
        return new OutputWatch(this, watcher);
    }

    /// <summary>False unless the line matches. A group that holds no number, or took no part, gives NaN.</summary>
    public bool TryRead(string line, Span<double> values)
    {
        if (_pattern.FirstIn(line) is not { } match)
        {
            return false;
        }

        for (int feature = 0; feature < Features.Length; feature++)
        {
            Group group = match.Groups[Features[feature]];
            values[feature] = OutputPattern.NumberIn(group.Value) ?? double.NaN;
        }

        return _hasMatched = true;
    }
}
