namespace Tailcut.Processes;

/// <summary>Takes what a program writes, as it comes. Each stream may be fed from a thread of its own.</summary>
/// <param name="output">Keeps its standard output.</param>
/// <param name="error">Keeps its standard error.</param>
/// <param name="watch">Reads both, and may ask for an earlier cut.</param>
internal sealed class OutputCapture(Spool output, Spool error, OutputWatch? watch = null)
{
    private ColourFilter? _colours;

    public OutputWatch? Watch => watch;

    /// <summary>When the program last wrote, in seconds from its start.</summary>
    public double LastHeard { get; private set; }

    /// <summary>What the program colours only because we gave it a terminal is kept plain.</summary>
    public void NoteTerminal() => _colours = new ColourFilter();

    /// <summary>Takes a block. An empty one ends its stream.</summary>
    public void Take(bool isError, ReadOnlySpan<byte> block, double seconds)
    {
        Spool spool = isError ? error : output;
        spool.Append(isError || _colours is null ? block : _colours.Filter(block));
        watch?.Hear(spool, block, seconds);
        LastHeard = block.IsEmpty ? LastHeard : seconds;
    }
}
