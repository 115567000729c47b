namespace Tailcut.Adaptive;

/// <summary>
/// The safety net under one solver: cutoffs that rise threefold, each owed an equal part of an allowance. As with
/// Luby's sequence, no distribution can then cost more than a logarithmic factor above its best cutoff, and any run that
/// can end is given the room in the end. Runs that were made anyway count for every rung below their cutoff.
/// </summary>
internal sealed class Ladder(double lowest)
{
    private const double Rise = 3;

    private readonly List<long> _runs = [0];
    private readonly double _lowest = lowest;
    private double _highest = lowest;

    /// <summary>The highest cutoff that is owed a run; null if none is.</summary>
    public double? Due(double allowance, double overhead)
    {
        while (_highest * Rise * (_runs.Count + 1) <= allowance)
        {
            Grow();
        }

        double part = allowance / _runs.Count, cutoff = _lowest;
        double? due = null;
        foreach (long runs in _runs)
        {
            due = (runs + 1) * (cutoff + overhead) <= part ? cutoff : due;
            cutoff *= Rise;
        }

        return due;
    }

    public void Count(double cutoff)
    {
        while (_highest * Rise <= cutoff)
        {
            Grow();
        }

        double rung = _lowest;
        for (int i = 0; i < _runs.Count && rung <= cutoff; i++, rung *= Rise)
        {
            _runs[i]++;
        }
    }

    private void Grow()
    {
        _runs.Add(0);
        _highest *= Rise;
    }
}
