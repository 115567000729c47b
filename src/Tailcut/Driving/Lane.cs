namespace Tailcut;

/// <summary>A runner and the run that it holds. A job owns it, or a slot does.</summary>
internal sealed class Lane<T>(int solver, string? solverName, bool isSlot)
{
    /// <summary>A field, so that it is set and read in place.</summary>
    public Trial Trial;

    public int Solver { get; } = solver;

    public string? SolverName { get; } = solverName;

    public bool IsSlot { get; } = isSlot;

    /// <summary>
    /// Made by the job on first use, outside the driver's lock, since an engine can take long to build.
    /// </summary>
    public IRunner<T>? Runner { get; set; }

    /// <summary>Sums up its runs' reports, if the call has a horizon.</summary>
    public Watching.RunObserver? Observer { get; init; }

    /// <summary>For runs whose estimates only the call's own gauge wants.</summary>
    public TreeGauge? Gauge { get; set; }

    public bool IsRunning { get; set; }

    public bool IsRepeat { get; set; }

    /// <summary>In a slot: the run as it stood at its last cutoff, while it can be resumed.</summary>
    public Run? Suspended { get; private set; }

    /// <summary>What the runner reports to, given the step's own watcher.</summary>
    public IRunWatcher? Watch(IRunWatcher? own, bool isResumed) => Observer?.Follow(own, isResumed) ?? own;

    public void Drop() => Suspended = null;

    /// <summary>Ends whatever the runner holds. The next step makes a new one.</summary>
    public void DisposeRunner()
    {
        Runner?.Dispose();
        Runner = null;
    }

    /// <summary>In a slot: holds on to the run if it can be resumed, and gives what its latest piece cost.</summary>
    public double Suspend(in Run run)
    {
        double piece = run.Cost - (Suspended?.Cost ?? 0);
        Suspended = run.IsResumable ? run : null;
        return piece;
    }
}
