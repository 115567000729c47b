namespace Tailcut.Adaptive;

/// <summary>A solver's run that is suspended at its cutoffs. If it ends, another takes its slot.</summary>
internal sealed class LongRun(int solver, TreeGauge? gauge)
{
    public int Solver => solver;

    /// <summary>The run as it stood at its last cutoff; null before it starts, and after it has ended.</summary>
    public Run? Suspended { get; private set; }

    public double Progress => Suspended?.Cost ?? 0;

    /// <summary>What all runs in its slot have cost.</summary>
    public double Total { get; private set; }

    /// <summary>The step that takes it this much further.</summary>
    public Step Extend(double amount) => ExtendTo(Progress + amount);

    public Step ExtendTo(double cutoff) =>
        new(cutoff) { Solver = solver, Slot = solver + 1, Gauge = gauge, StartsOver = Suspended is null };

    /// <summary>Books one of its steps, and returns what that cost.</summary>
    public double Advance(in Run run)
    {
        double cost = run.Cost - Progress;
        (Total, Suspended) = (Total + cost, run.IsResumable ? run : null);
        return cost;
    }

    public void Drop() => Suspended = null;
}
