namespace Tailcut.Processes;

/// <summary>One attempt of a command, with all that it wrote. A command search's answer is the one that won.</summary>
internal sealed class CommandAttempt(CommandTemplate command, Placeholders values) : IDisposable
{
    public CommandTemplate Command { get; } = command;

    public Placeholders Values { get; } = values with { Varied = command.Varied };

    /// <summary>Its place in the call, from 1.</summary>
    public long Number { get; init; }

    /// <summary>Whether its seed is the call's pin.</summary>
    public bool IsPinned { get; init; }

    public Spool Output { get; } = new();

    public Spool Error { get; } = new();

    /// <summary>The lengths of both streams each time that it turned from one to the other.</summary>
    public List<(long Output, long Error)> Turns { get; } = [];

    /// <summary>What the checking command wrote, on both streams.</summary>
    public Spool CheckOutput { get; } = new();

    public Exit Exit { get; set; }

    public Score? Score { get; set; }

    /// <summary>Why it is no success, though it was not cut.</summary>
    public EndReason? Failure { get; set; }

    /// <summary>
    /// Whether it ends the call, as a failure that is the answer or as a proof that its score is the best.
    /// </summary>
    public bool IsFinal { get; set; }

    /// <summary>Whether it is final, or completes a streak of the same failure.</summary>
    public bool EndsCall { get; set; }

    /// <summary>Whether its output was shown as it came.</summary>
    public bool IsShown { get; set; }

    /// <summary>When it last wrote, in seconds from its start, as of its cut.</summary>
    public double LastHeard { get; private set; }

    /// <summary>The last line that it wrote before its cut, if its output was shown.</summary>
    public string? LastLine { get; private set; }

    public bool HasOutput => Output.Length + Error.Length > 0;

    /// <summary>
    /// How much it says about why a call has no winner. A final failure says most, then a failure with a message, any
    /// other failure, and a cut attempt with output, the longer it ran the more.
    /// </summary>
    public double Telling => IsFinal ? 4
        : Failure is not null ? (HasOutput || CheckOutput.Length > 0 ? 3 : 2)
        : (HasOutput ? 1 : 0) + (Exit.Seconds / (1 + Exit.Seconds));

    /// <summary>
    /// Hands over both streams in the order in which they came, each block with whether it is an error.
    /// </summary>
    public void Replay(Action<bool, ReadOnlySpan<byte>> take)
    {
        (long Output, long Error) done = (0, 0);
        foreach ((long Output, long Error) turn in Turns.Append((Output.Length, Error.Length)))
        {
            Output.ForEachBlock(block => take(false, block), done.Output, turn.Output);
            Error.ForEachBlock(block => take(true, block), done.Error, turn.Error);
            done = turn;
        }
    }

    public void NoteLastLine(OutputCapture output) => (LastLine, LastHeard) = (output.LastLine(), output.LastHeard);

    public void Dispose()
    {
        Output.Dispose();
        Error.Dispose();
        CheckOutput.Dispose();
    }
}
