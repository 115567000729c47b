namespace Tailcut.Adaptive;

/// <summary>
/// The safety net under one solver: cutoffs that rise threefold, each owed an equal part of an allowance. As with
/// Luby's sequence, no distribution can then cost more than a logarithmic factor above its best cutoff, and any run
/// that can end is given the room in the end. Runs that were made anyway count for every rung below their cutoff.
/// </summary>
internal sealed class Ladder(double lowest)
{
    private readonly List<(double Cutoff, long Runs)> _rungs = [(lowest, 0)];

    /// <summary>The highest cutoff that is owed a run; null if none is.</summary>
    public double? Due(double allowance, double overhead)
    {
        GrowTo(allowance / (_rungs.Count + 1));
        double part = allowance / _rungs.Count;
        double? due = null;
        foreach ((double cutoff, long runs) in _rungs)
        {
            due = (runs + 1) * (cutoff + overhead) <= part ? cutoff : due;
        }

        return due;
    }

    public void Count(double cutoff)
    {
        GrowTo(cutoff);
        for (int i = 0; i < _rungs.Count && _rungs[i].Cutoff <= cutoff; i++)
        {
            _rungs[i] = (_rungs[i].Cutoff, _rungs[i].Runs + 1);
        }
    }

    private void GrowTo(double cutoff)
    {
        while (AutoTuning.LadderRatio * _rungs[^1].Cutoff <= Math.Min(cutoff, 1e300))
        {
            _rungs.Add((Math.Round(AutoTuning.LadderRatio * _rungs[^1].Cutoff, 9), 0));
        }
    }
}
