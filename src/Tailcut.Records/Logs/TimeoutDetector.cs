namespace Tailcut.Records;

/// <summary>Finds timeouts that a log records as solved: their costs crowd together at the highest value.</summary>
internal struct TimeoutDetector(double longest)
{
    // A run that is stopped is recorded a little above its limit, and limits are round.
    private readonly double _longest = longest, _round = RoundDown(longest);
    private int _atTop, _justBelow, _equal, _group;
    private bool _spansGroups;
    private double _lowest = double.PositiveInfinity;

    public int Runs { get; private set; }

    public readonly int AtTop => _atTop;

    /// <summary>The limit that would explain the crowding.</summary>
    public readonly double Limit => _lowest >= _round && _lowest <= 1.01 * _round ? _round : _lowest;

    private readonly bool IsAtRoundNumber => _lowest >= _round && _lowest <= 1.001 * _round;

    public void Add(in Entry entry)
    {
        Runs++;
        if (entry.Status != Status.Solved || entry.Cost < 0.9 * _longest
            || (double.IsFinite(entry.Limit) && entry.Cost < 0.9 * entry.Limit))
        {
            return;
        }

        if (entry.Cost < Math.Min(0.99 * _longest, _longest <= 1.05 * _round ? _round : _longest))
        {
            _justBelow++;
            return;
        }

        _spansGroups |= _atTop++ > 0 && entry.Group != _group;
        _equal += entry.Cost == _longest ? 1 : 0;
        (_group, _lowest) = (entry.Group, Math.Min(_lowest, entry.Cost));
    }

    /// <summary>
    /// A steady job also has all its runs near the top, but seldom equal, or just above a round number.
    /// </summary>
    /// <param name="isWholeFile">
    /// Whether the runs are of all instances, of which the slowest may just be steady.
    /// </param>
    public readonly bool IsSuspect(bool isWholeFile) => _longest > 0 && _atTop > 2 * _justBelow && (_atTop >= 3
        ? (_atTop + _justBelow < Runs && (_spansGroups || !isWholeFile))
            || (isWholeFile && (_equal == _atTop || (IsAtRoundNumber && _longest <= 1.01 * _round)))
        : isWholeFile && _equal == 2 && Runs is > 2 and <= 20 && IsAtRoundNumber);

    private static double RoundDown(double value)
    {
        int exponent = (int)Math.Floor(Math.Log10(Math.Max(value, 1e-300))) - 1;
        double power = Math.Pow(10, Math.Abs(exponent));
        return exponent < 0 ? Math.Floor(value * power) / power : Math.Floor(value / power) * power;
    }
}
