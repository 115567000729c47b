namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Alternates the focused mode, which is good at refuting, with the stable one, which is good at finding models
/// (Oh 2015). The first turn lasts some conflicts; after it both get equal ticks, in ever longer turns.
/// </summary>
internal sealed class Modes(Brancher brancher, Tuning tuning)
{
    private long _firstTurnTicks;
    private long _dueConflicts = tuning.FirstModeConflicts;
    private long _dueTicks;
    private long _switches;

    public bool IsDue(long conflicts, long ticks) => conflicts >= _dueConflicts && ticks >= _dueTicks;

    public void Switch(long conflicts, long ticks)
    {
        _dueConflicts = conflicts + 1;
        _firstTurnTicks = _switches == 0 ? Math.Max(ticks, 1) : _firstTurnTicks;
        long round = (++_switches / 2) + 1;
        _dueTicks = ticks + (long)(_firstTurnTicks * Math.Pow(round, tuning.ModeGrowth));
        brancher.Backtrack(0);
        brancher.Reset(!brancher.IsStable);
        if (!brancher.IsStable)
        {
            brancher.StartRandomDecisions();
        }
    }
}
