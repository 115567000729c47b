namespace Tailcut.Processes;

/// <summary>Starts one program at a time for a job, and leaves nothing of it behind.</summary>
internal interface ILauncher : IDisposable
{
    /// <exception cref="CannotStartException">The program is missing or cannot be executed.</exception>
    IRunningProgram Start(Launch launch);
}

/// <summary>A program and all that it has started. Disposing it ends whatever is left of them.</summary>
internal interface IRunningProgram : IDisposable
{
    /// <summary>For how long it has run.</summary>
    double Seconds { get; }

    /// <summary>False until it has really started, and once its first process has ended.</summary>
    bool IsRunning { get; }

    /// <summary>Collects output for at most so long. Gives the exit once all processes and output have ended.</summary>
    /// <exception cref="CannotStartException">The program is missing or cannot be executed.</exception>
    Exit? Wait(double seconds);

    /// <summary>Begins to end it. Any thread may call this, also if it has ended already.</summary>
    void Cut();
}

/// <summary>A program to run, in the caller's folder and through no shell.</summary>
/// <param name="Path">Where the program is.</param>
/// <param name="Arguments">Its name as typed, then its arguments.</param>
/// <param name="Output">Takes what it writes.</param>
internal sealed record Launch(string Path, string[] Arguments, OutputCapture Output)
{
    /// <summary>Additions to the environment, each as NAME=value.</summary>
    public string[] Variables { get; init; } = [];

    /// <summary>Null gives it an empty input.</summary>
    public SharedInput? Input { get; init; }

    /// <summary>Seconds from SIGTERM to SIGKILL.</summary>
    public double Grace { get; init; }
}

/// <summary>Who ended a program. The first cause stands: one that exits with 0 on our SIGTERM was still cut.</summary>
internal enum ExitCause
{
    Exited,
    Signalled,
    Cut,
    Stalled,
}

/// <param name="Cause">Who ended it.</param>
/// <param name="Code">Its exit code, or the signal's number.</param>
/// <param name="Seconds">From its start until it ended or was cut, without any grace time.</param>
internal readonly record struct Exit(ExitCause Cause, int Code, double Seconds)
{
    public bool WasCut => Cause is ExitCause.Cut or ExitCause.Stalled;
}
