using System.Text;

namespace Tailcut.Processes;

/// <summary>
/// Cuts a stream into lines as its blocks come. A carriage return ends a line too, as in progress bars.
/// </summary>
internal sealed class LineSplitter
{
    // The rest of a longer line is dropped.
    private const int LongestLine = 1 << 16;

    private readonly List<byte> _begun = [];

    /// <summary>Takes the next whole line off a block. Null when the block is used up.</summary>
    public string? Next(ref ReadOnlySpan<byte> block)
    {
        int end = block.IndexOfAny("\r\n"u8);
        _begun.AddRange(block[..Math.Min(end < 0 ? block.Length : end, LongestLine - _begun.Count)]);
        block = end < 0 ? [] : block[(end + 1)..];
        if (end < 0)
        {
            return null;
        }

        string line = Encoding.UTF8.GetString([.. _begun]);
        _begun.Clear();
        return line;
    }
}
