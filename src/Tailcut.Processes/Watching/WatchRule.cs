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
        _pattern = new OutputPattern(pattern);
        Features = [.. _pattern.GroupNames.Where(name => !char.IsAsciiDigit(name[0]))];
        if (Features.Length == 0)
        {
            throw new FormatException(@"Name the numbers to watch, as in 'best (?<best>\S+) depth (?<depth>\d+)'.");
        }
    }

    /// <summary>The named groups.</summary>
    public string[] Features { get; }

    /// <summary>Takes the reason why a number could not be read.</summary>
    public Action<string>? Warn { get; set; }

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
        if (_pattern.MatchLines(line) is not [var match, ..])
        {
            return false;
        }

        for (int feature = 0; feature < Features.Length; feature++)
        {
            PrintedNumber number = _pattern.NumberIn(match, match.Match.Groups[Features[feature]]);
            values[feature] = number.Value?.Value ?? double.NaN;
            if (number.Refusal is { } refusal)
            {
                Warn?.Invoke(refusal);
            }
        }

        return _hasMatched = true;
    }
}
