namespace Tailcut.Processes;

/// <summary>Who ended a program. The first cause stands: one that exits with 0 on our SIGTERM was still cut.</summary>
internal enum ExitCause
{
    Exited,
    Signalled,
    Cut,
    Stalled,

    /// <summary>It was cut because its score had stopped improving.</summary>
    Stuck,

    /// <summary>It was killed for passing its limit of memory.</summary>
    OutOfMemory,
}

/// <param name="Cause">Who ended it.</param>
/// <param name="Code">Its exit code, or the signal's number.</param>
/// <param name="Seconds">From its start until it ended or was cut, without pauses or any grace time.</param>
internal readonly record struct Exit(ExitCause Cause, int Code, double Seconds)
{
    private const int SIGKILL = 9;

    /// <summary>In the unit of its search.</summary>
    public double Cost { get; init; }

    /// <summary>The CPU seconds of all its processes.</summary>
    public double Cpu { get; init; }

    /// <summary>The most bytes that they held; 0 if that is not known.</summary>
    public long Memory { get; init; }

    /// <summary>The process ids that the system gave out while it ran, if they are known.</summary>
    public (int First, int Last) Pids { get; init; }

    /// <summary>Whether a process that it left behind was ended while it could still write to the output.</summary>
    public bool IsOutputCutShort { get; init; }

    /// <summary>Whether its keeper was told to end, as all processes are at the end of a batch job.</summary>
    public bool WasKeeperSignalled { get; init; }

    public bool WasCut => Cause is ExitCause.Cut or ExitCause.Stalled or ExitCause.Stuck;

    public bool HasEndedByItself => Cause is ExitCause.Exited or ExitCause.Signalled;

    /// <summary>The exit code as a shell gives it, unless it was cut.</summary>
    public int ShellCode => Cause switch
    {
        ExitCause.Signalled => 128 + Code,
        ExitCause.OutOfMemory => 128 + SIGKILL,
        _ => Code,
    };
}
