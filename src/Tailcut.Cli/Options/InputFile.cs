using Tailcut.Processes.Linux;
using Tailcut.Processes.Shuffling;

namespace Tailcut.Cli;

/// <summary>
/// Opens a file that the user named, or standard input for <c>-</c>, and undoes gz, xz, lzma and bz2 by content.
/// </summary>
internal static class InputFile
{
    /// <summary>What to call the file in a message.</summary>
    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    /// <summary>The extension in lower case, under any of a compression: <c>.cnf</c> for <c>a.CNF.gz</c>.</summary>
    public static string ExtensionOf(string path) =>
        Path.GetExtension(InstanceCopies.UnpackedName(path)).ToLowerInvariant();

    /// <summary>
    /// The content. It can seek if it is a plain, uncompressed file. Damage throws an InputException.
    /// </summary>
    public static Stream Open(string path)
    {
        try
        {
            Stream file = path == "-"
                ? StandardStreams.OpenInput()
                : new FileStream(RawPath.Usable(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            var content = new PeekableStream(file, leaveOpen: false, bufferSize: 1 << 16);
            Stream? unpacked = UnpackedStream.Of(content, NameOf(path));
            if (unpacked is null && file.CanSeek)
            {
                file.Position = 0;
                return file;
            }

            return unpacked ?? content;
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            throw FileFault.Reading(NameOf(path), exception);
        }
    }
}
