using Tailcut.Processes.Linux;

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
    /// <summary>For how long it has run, without its pauses.</summary>
    double Seconds { get; }

    /// <summary>False until it has really started, while it is paused, and once it is over.</summary>
    bool IsRunning { get; }

    /// <summary>Whether its first process has ended.</summary>
    bool IsOver { get; }

    /// <summary>Collects output for at most so long. Gives the exit once all processes and output have ended.</summary>
    /// <exception cref="CannotStartException">The program is missing or cannot be executed.</exception>
    Exit? Wait(double seconds);

    /// <summary>Begins to end it. Any thread may call this, also if it has ended already.</summary>
    /// <param name="hasGrace">
    /// Whether it gets SIGTERM first. A paused program never does, since it must not wake.
    /// </param>
    void Cut(bool hasGrace = true);

    /// <summary>The CPU seconds of all its processes so far.</summary>
    double MeasureCpu();

    /// <summary>The bytes that its processes hold now, and the most that they are known to have held.</summary>
    (long Now, long Peak) MeasureMemory();

    /// <summary>Whether it is known to be waiting for its standard input.</summary>
    bool IsReadingInput() => false;

    /// <summary>Stops all its processes, and collects their output so far. Null if it is over, or goes on.</summary>
    PausedProgram? TryPause() => null;

    void Resume()
    {
    }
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

    /// <summary>For a dialogue, in place of <see cref="Input"/>: is given the pipe to write to, and to close.</summary>
    public Action<Stream>? OnInput { get; init; }

    /// <summary>Seconds from SIGTERM to SIGKILL.</summary>
    public double Grace { get; init; }

    /// <summary>
    /// Whether a cut should reach it by the signal that it listens for, so that it can save its work.
    /// </summary>
    public bool IsStoppedPolitely { get; init; }

    /// <summary>Whether its errors should go into its standard output, where the platform allows that.</summary>
    public bool SharesOneStream { get; init; }

    /// <summary>Whether its standard output should be a terminal, so that it holds no lines back.</summary>
    public bool WantsTerminal { get; init; }
}
