namespace Tailcut;

/// <summary>A runner and the run that it holds. A job owns it, or a slot does.</summary>
internal sealed class Lane<T>(int solver, bool isSlot)
{
    public int Solver { get; } = solver;

    public bool IsSlot { get; } = isSlot;

    /// <summary>Made by the job on first use, outside the driver's lock, since an engine can take long to build.</summary>
    public IRunner<T>? Runner { get; set; }

    public Trial Trial { get; set; }

    public bool IsRunning { get; set; }

    public bool IsRepeat { get; set; }

    /// <summary>The run as it stood at its last cutoff, while it can be resumed.</summary>
    public Run? Suspended { get; set; }
}
