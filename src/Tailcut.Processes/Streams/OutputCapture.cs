using System.Text;

namespace Tailcut.Processes;

/// <summary>Takes what a program writes, as it comes. Each stream may be fed from a thread of its own.</summary>
/// <param name="output">Keeps its standard output.</param>
/// <param name="error">Keeps its standard error.</param>
/// <param name="watch">Reads both, and may ask for an earlier cut.</param>
internal sealed class OutputCapture(Spool output, Spool error, OutputWatch? watch = null) : IDisposable
{
    // Past this many, the rest of the output comes before the rest of the errors.
    private const int MostTurns = 1 << 20;

    private readonly Lock _gate = new();
    private ColourFilter? _colours;
    private bool _wasError;

    public OutputWatch? Watch => watch;

    /// <summary>Takes the lengths of both streams each time that the program turns from one to the other.</summary>
    public List<(long Output, long Error)>? Turns { get; init; }

    public ScoreWatch? Scores { get; init; }

    /// <summary>False if the output is wanted only as it comes.</summary>
    public bool IsKept { get; init; } = true;

    public AttemptLog? Log { get; init; }

    /// <summary>Sees each block just as it came, and whether it is on standard error.</summary>
    public Action<bool, ReadOnlySpan<byte>>? OnBlock { get; set; }

    /// <summary>Gives the cost so far for the watch, where that is not the seconds since the start.</summary>
    public Func<double>? CostSoFar { get; set; }

    /// <summary>When the program last wrote, in seconds from its start.</summary>
    public double LastHeard { get; private set; }

    public long Bytes { get; private set; }

    /// <summary>What the program colours only because we gave it a terminal is kept plain.</summary>
    public void NoteTerminal() => _colours = new ColourFilter();

    /// <summary>Takes a block. An empty one ends its stream.</summary>
    public void Take(bool isError, ReadOnlySpan<byte> block, double seconds)
    {
        lock (_gate)
        {
            if (!block.IsEmpty)
            {
                if (isError != _wasError && Turns?.Count < MostTurns)
                {
                    Turns.Add((output.Length, error.Length));
                }

                (LastHeard, Bytes, _wasError) = (seconds, Bytes + block.Length, isError);
                OnBlock?.Invoke(isError, block);
            }

            Spool spool = isError ? error : output;
            ReadOnlySpan<byte> kept = isError || _colours is null ? block : _colours.Filter(block);
            spool.Append(IsKept ? kept : []);
            Log?.Write(kept);
            Scores?.Hear(isError, block, seconds, CostSoFar);
            if (watch is { IsListening: true })
            {
                watch.Hear(spool, block, CostSoFar?.Invoke() ?? seconds);
            }
        }
    }

    /// <summary>The last line that holds anything, of the stream that was written last.</summary>
    public string? LastLine() => Encoding.UTF8.GetString((_wasError ? error : output).Tail(Spool.BlockSize))
        .Split('\n', '\r').Select(line => line.Trim()).LastOrDefault(line => line != "");

    public void Dispose() => Log?.Dispose();
}
