namespace Tailcut.Cli;

/// <summary>Shows attempts' output as it comes, each stream in its own place.</summary>
/// <param name="namesAttempts">Whether to say so each time that the output is another attempt's.</param>
internal sealed class LiveOutput(bool namesAttempts) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly OutputFile _output = OutputFile.Standard();
    private long _attempt = 1;

    /// <summary>Has the options show output here. No status line may be drawn meanwhile.</summary>
    public CommandOptions Show(CommandOptions options)
    {
        Messages.HasStatus = false;
        return options with { OnOutput = Write, WantsTerminal = !Console.IsOutputRedirected };
    }

    public void Dispose() => _output.Dispose();

    private void Write(CommandAttempt attempt, bool isError, ReadOnlySpan<byte> block)
    {
        lock (_gate)
        {
            if (namesAttempts && attempt.Number != _attempt)
            {
                Messages.Note($"attempt {attempt.Number}, seed {attempt.Values.Seed}:");
            }

            _attempt = attempt.Number;
            Messages.PassOn(block, isError ? null : _output);
        }
    }
}
