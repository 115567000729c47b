using Tailcut.Processes.Sharing;

namespace Tailcut.Cli;

/// <summary>What a process does for a call on a cluster.</summary>
internal enum Errand
{
    /// <summary>Follows it to its end.</summary>
    Attach,

    /// <summary>Submits it, and returns.</summary>
    Detach,

    /// <summary>Records the runs so far, and the result if there is one.</summary>
    Collect,

    Cancel,
    Work,
}

/// <summary>
/// A process that joins a call which another began. It runs the call's own command line again, so that every option
/// means to it just what it meant there.
/// </summary>
internal sealed record Joining(CallFolder Folder, Manifest Manifest, Errand Errand)
{
    /// <summary>Null in the process that begins a call.</summary>
    public static Joining? Current { get; private set; }

    /// <summary>Gives the verb's exit code.</summary>
    public int Run()
    {
        Current = this;
        return CommandLine.Run(Folder.Arguments);
    }
}
