namespace Tailcut.Cluster;

/// <summary>What a submitter does for a call on a cluster.</summary>
internal enum SubmitterRole
{
    /// <summary>Follows it to its end.</summary>
    Attach,

    /// <summary>Submits it, and returns.</summary>
    Detach,

    /// <summary>Records the runs so far, and the result if there is one.</summary>
    Collect,

    Cancel,
}

/// <summary>How the user wants a call submitted.</summary>
/// <param name="Arguments">Its command line, which every worker runs again.</param>
/// <param name="SbatchOptions">Passed on as they are.</param>
/// <param name="Messages">Where to speak to the user.</param>
internal sealed record SlurmOptions(string[] Arguments, string[] SbatchOptions, UserMessages Messages)
{
    /// <summary>If null, one for each task of the present allocation, or else one.</summary>
    public int? Workers { get; init; }

    /// <summary>Where the call's folder is made. If null, TAILCUT_SHARED or the current folder.</summary>
    public string? SharedFolder { get; init; }
}

/// <param name="Line">Takes a line that is always shown.</param>
/// <param name="Note">Takes one that may be silenced.</param>
/// <param name="Warn">Takes a warning.</param>
internal sealed record UserMessages(Action<string> Line, Action<string> Note, Action<string> Warn);
