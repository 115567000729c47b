namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>The ticks that a simplification may still spend.</summary>
internal sealed class Budget
{
    private long _left;
    private CancellationToken _stop;

    public bool IsSpent => _left <= 0 || _stop.IsCancellationRequested;

    public long Left => _left;

    public void Reset(double ticks, CancellationToken stop) => (_left, _stop) = ((long)ticks, stop);

    public void Spend(long ticks) => _left -= ticks;
}
