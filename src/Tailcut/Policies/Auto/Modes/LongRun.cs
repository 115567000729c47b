namespace Tailcut.Adaptive;

/// <summary>A run that is suspended at its cutoffs and never dropped. If it ends, another takes its slot.</summary>
internal sealed class LongRun(int slot, TreeGauge? gauge)
{
    /// <summary>The run as it stood at its last cutoff; null before it starts, and after it has ended.</summary>
    public Run? Suspended { get; private set; }

    public double Progress => Suspended?.Cost ?? 0;

    /// <summary>The step that takes it this much further.</summary>
    public Step Extend(double amount) => new(Progress + amount) { Slot = slot, Gauge = gauge };

    /// <summary>Books one of its steps, and returns what that cost.</summary>
    public double Advance(in Run run)
    {
        double cost = run.Cost - Progress;
        Suspended = run.IsResumable ? run : null;
        return cost;
    }
}
