namespace Tailcut.Processes.Shuffling;

/// <summary>
/// A problem that has been read once, and gives an equivalent copy for each seed. Copies keep all names, so what a
/// solver prints for one holds for the original. Pins depend on the copies, so a seed's copy never changes.
/// </summary>
internal abstract class ShuffledFile(ReadOnlyMemory<byte> text)
{
    /// <summary>The seed whose copy is the file as it is.</summary>
    public const int UnchangedSeed = 1;

    public const int MostBytes = 1 << 30;

    public int Length => text.Length;

    protected ReadOnlyMemory<byte> Text => text;

    /// <summary>Refuses a format before anything is read.</summary>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="extension">In lower case, under any of a compression.</param>
    public static Func<ReadOnlyMemory<byte>, ShuffledFile> ReaderFor(string name, string extension) => extension switch
    {
        ".smt2" => text => new ShuffledScript(text, name),
        ".cnf" or ".dimacs" => text => new ShuffledFormula(text, name),
        ".mps" => text => new ShuffledMps(text, name),
        ".lp" => text => new ShuffledLp(text, name),
        _ => throw new InputException(
            name, "Only SMT-LIB 2 (.smt2), DIMACS (.cnf, .dimacs), MPS (.mps) and LP (.lp) files can be shuffled. "
            + "If it is one of them, give it that extension."),
    };

    /// <summary>All of a stream's text, as UTF-8.</summary>
    public static ReadOnlyMemory<byte> ReadText(Stream stream, string name)
    {
        long expected = stream.CanSeek ? stream.Length : 0;
        var whole = new MemoryStream(expected <= MostBytes ? (int)expected : throw TooLarge(name));
        using Stream text = TextInput.AsUtf8(stream);
        byte[] block = new byte[Spool.BlockSize];
        for (int length; (length = text.Read(block)) > 0;)
        {
            whole.Write(block, 0, whole.Length + length <= MostBytes ? length : throw TooLarge(name));
        }

        return whole.GetBuffer().AsMemory(0, (int)whole.Length);
    }

    /// <summary>Writes a seed's copy. Several threads may do so at once.</summary>
    public void Write(int seed, Stream output)
    {
        var buffered = new BufferedStream(output, Spool.BlockSize);
        if (seed == UnchangedSeed)
        {
            buffered.Write(text.Span);
        }
        else
        {
            Write(new SeededRandom(seed), buffered);
        }

        buffered.Flush();
    }

    protected static T[] Shuffled<T>(List<T> items, SeededRandom random)
    {
        T[] order = [.. items];
        random.Shuffle<T>(order);
        return order;
    }

    protected abstract void Write(SeededRandom random, Stream output);

    /// <summary>Where the line that holds an offset ends, after its line break.</summary>
    protected int EndOfLine(int offset)
    {
        ReadOnlySpan<byte> rest = text.Span[offset..];
        int end = rest.IndexOfAny("\r\n"u8);
        return end < 0 ? text.Length : offset + end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1);
    }

    protected InputException Fault(string name, int offset, string message) =>
        new(name, 1 + text.Span[..offset].Count((byte)'\n'), message);

    private static InputException TooLarge(string name) =>
        new(name, "It holds more than 1 GB of text, which is too much to shuffle. Vary the solver's seed instead.");
}
