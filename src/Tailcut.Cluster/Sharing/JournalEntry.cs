namespace Tailcut.Cluster;

/// <summary>One line of a journal.</summary>
internal abstract record JournalEntry
{
    /// <summary>
    /// A run that is under way, as the cut-off run that it would be if nothing more were heard of it.
    /// </summary>
    public sealed record Open(Run Run) : JournalEntry;

    public sealed record Ended(Run Run) : JournalEntry;

    /// <summary>Runs that neither a log nor the history wants, and that are therefore only counted.</summary>
    public sealed record Summed(long Runs, double Cost, long LastAttempt) : JournalEntry;

    /// <summary>A result that the worker has put in a folder of this name. It replaces the worker's last.</summary>
    /// <param name="Name">The folder, inside that of the worker's incarnation.</param>
    /// <param name="Run">The run that it comes from; solved if it is an answer.</param>
    /// <param name="Loss">Where results can be compared, the lowest is the best.</param>
    public sealed record Result(string Name, Run Run, double? Loss) : JournalEntry;

    /// <summary>What a policy stored in the history.</summary>
    public sealed record State(string Key, string Text) : JournalEntry;

    /// <summary>The earlier call that the next runs belong to, in a copy of the history.</summary>
    public sealed record Caller(CallIdentity Call) : JournalEntry;

    /// <summary>A line for the user.</summary>
    public sealed record Message(string Text) : JournalEntry;

    /// <summary>The last line.</summary>
    /// <param name="IsDone">Whether the worker had nothing left to do, and was not stopped.</param>
    public sealed record Closed(bool IsDone) : JournalEntry;
}
