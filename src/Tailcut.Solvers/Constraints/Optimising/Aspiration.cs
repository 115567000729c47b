namespace Tailcut.Solvers.Constraints.Optimising;

/// <summary>
/// How much better than the best solution the next one is asked to be. The step doubles while solutions come easily,
/// so that the search does not creep, and it shrinks when they do not. It only guides decisions, and proves nothing.
/// </summary>
internal sealed class Aspiration
{
    // The conflicts that a step is given.
    private const int Patience = 50;

    private long _since;

    public long Step { get; private set; } = 1;

    /// <summary>Notes a solution. A step is never more than half of the gap to the lower bound.</summary>
    public void Succeed(long conflicts, long gap)
    {
        Step = conflicts - _since <= Patience ? Math.Clamp(2 * Step, 1, Math.Max(1, gap / 2)) : 1;
        _since = conflicts;
    }

    /// <summary>Shrinks a step that has had its conflicts. True if so.</summary>
    public bool Retreat(long conflicts)
    {
        if (Step == 1 || conflicts - _since <= Patience)
        {
            return false;
        }

        (Step, _since) = (Math.Max(1, Step / 4), conflicts);
        return true;
    }
}
