namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Resets the phases now and then: to the best seen, to what local search makes of those, or to all alike.
/// </summary>
internal sealed class Rephaser(Brancher brancher, Walker walker, Tuning tuning)
{
    private long _count;
    private long _ticksAtLastWalk;

    /// <summary>The count of conflicts at which the next reset is due.</summary>
    public long Due { get; private set; } = tuning.RephaseInterval;

    /// <summary>Spends so many ticks on local search, outside the schedule.</summary>
    public void Walk(long ticks, CancellationToken stop)
    {
        brancher.Backtrack(0);
        walker.Improve(brancher.Phases.Saved, ticks, stop);
        brancher.Phases.AimAtSaved();
    }

    public void Rephase(long conflicts, long ticks, CancellationToken stop)
    {
        Phases phases = brancher.Phases;
        brancher.Backtrack(0);
        switch (_count++ % 6)
        {
            case 0 or 3:
                phases.SaveBest();
                break;
            case 1 or 4:
                Walk((long)((ticks - _ticksAtLastWalk) * tuning.WalkEffort), stop);
                _ticksAtLastWalk = ticks;
                break;
            case 2:
                phases.SaveAll((sbyte)-tuning.InitialPhase);
                break;
            default:
                phases.SaveAll(tuning.InitialPhase);
                break;
        }

        phases.AimAtSaved();
        Due = conflicts + (long)(tuning.RephaseInterval * _count * Math.Log10(_count + 9));
    }
}
