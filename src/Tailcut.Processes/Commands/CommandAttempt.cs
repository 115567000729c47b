namespace Tailcut.Processes;

/// <summary>One attempt of a command, with all that it wrote. A command search's answer is the one that won.</summary>
internal sealed class CommandAttempt(CommandTemplate command, Placeholders values) : IDisposable
{
    public CommandTemplate Command { get; } = command;

    public Placeholders Values { get; } = values;

    public Spool Output { get; } = new();

    public Spool Error { get; } = new();

    /// <summary>What the checking command wrote, on both streams.</summary>
    public Spool CheckOutput { get; } = new();

    public Exit Exit { get; set; }

    public double? Score { get; set; }

    /// <summary>Why it is no success, though it ended by itself.</summary>
    public EndReason? Failure { get; set; }

    public void Dispose()
    {
        Output.Dispose();
        Error.Dispose();
        CheckOutput.Dispose();
    }
}
