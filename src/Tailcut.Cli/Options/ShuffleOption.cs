using Tailcut.Processes.Shuffling;

namespace Tailcut.Cli;

/// <summary><c>--shuffle</c>, in every verb that gives a command files as <c>{instance}</c>.</summary>
internal static class ShuffleOption
{
    /// <summary>Reads a file to be shuffled, which may be compressed.</summary>
    public static ShuffledFile Read(string path)
    {
        Func<ReadOnlyMemory<byte>, ShuffledFile> parse = ShuffledFile.ReaderFor(path, InputFile.ExtensionOf(path));
        using Stream content = InputFile.Open(path);
        return parse(ShuffledFile.ReadText(content, path));
    }
}
