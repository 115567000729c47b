namespace Tailcut.Processes;

/// <summary>Turns the matches in one stream into a score, as they come.</summary>
internal sealed class ScoreTally(ScoreRule rule)
{
    // With more names than this they are counters, such as "step 17", and every match counts.
    private const int MostNames = 256;

    // A program may report several things, each more than once, as nextpnr does its clocks before and after routing.
    private readonly Dictionary<string, Score?> _latestByName = [];
    private Score? _first;
    private Score? _last;
    private Score? _extreme;
    private bool _hasKeys;

    /// <summary>How many matches held a number, readable or not.</summary>
    public long Reports { get; private set; }

    /// <summary>Null if there is none, or if a number that bears on it could not be read.</summary>
    public Score? Score => rule.Choice switch
    {
        ScoreChoice.Last => _last,
        ScoreChoice.First => _first,
        _ when _latestByName.Count is > 0 and < MostNames && (_hasKeys || _latestByName.Count > 1) =>
            _latestByName.Values.Aggregate(Extreme),
        _ => _extreme,
    };

    /// <summary>The number in the latest match.</summary>
    public Score? Latest => _last;

    /// <summary>False if the match holds no number.</summary>
    public bool Add(in LineMatch match)
    {
        PrintedNumber number = rule.Pattern.NumberIn(match);
        if (number is { Value: null, Refusal: null })
        {
            return false;
        }

        if (number.Refusal is { } refusal)
        {
            rule.Warn(refusal);
        }

        (_first, _last) = (Reports == 0 ? number.Value : _first, number.Value);
        _extreme = Reports++ == 0 ? number.Value : Extreme(_extreme, number.Value);
        if (rule.Choice is ScoreChoice.Worst or ScoreChoice.Best && _latestByName.Count < MostNames)
        {
            _hasKeys = match.Key is not null;
            _latestByName[match.Key ?? match.Label] = number.Value;
        }

        return true;
    }

    private Score? Extreme(Score? one, Score? other) => one is null || other is null ? null
        : one.Value.Beats(other.Value, rule.Objective.IsMaximized) == (rule.Choice == ScoreChoice.Best) ? one
        : other;
}
