using System.IO.Hashing;
using System.Text;

namespace Tailcut.Records;

/// <summary>Short hashes that tell whether content has changed. They are stored, so the rules never change.</summary>
internal static class Digests
{
    /// <summary>How many hexadecimal digits each has.</summary>
    public const int Length = 16;

    private const long MostOfAnInput = 256L << 20;
    private const long MostOfAProgram = 2L << 20;
    private const int BlockLength = 1 << 16;

    public static string OfText(string text) => OfBytes(Encoding.UTF8.GetBytes(text));

    public static long NumberOf(string text) => (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text));

    public static string OfBytes(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash3.Hash(bytes));

    public static string OfFiles(params IEnumerable<string> paths) => Of(paths, MostOfAnInput);

    /// <summary>Two builds of a program differ all over, so a small part of a large one tells them apart.</summary>
    public static string OfPrograms(params IEnumerable<string> paths) => Of(paths, MostOfAProgram);

    /// <summary>The file that a path leads to through any links; null if that cannot be told.</summary>
    public static FileInfo? Target(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string Of(IEnumerable<string> paths, long mostBytes)
    {
        var hash = new XxHash3();
        foreach (string path in paths)
        {
            // Pipes and devices have no length, and reading them would take the command's input.
            FileInfo? file = Target(path);
            if (file is { Exists: true, Length: > 0 })
            {
                AppendFile(hash, file.FullName, file.Length, mostBytes);
            }
            else if (file is { Exists: false } && file.FullName.Contains('\uFFFD'))
            {
                // The link leads to a name that is not UTF-8, which only the system can follow.
                AppendFile(hash, path, 0, mostBytes);
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Of a huge file, blocks at even steps stand for the whole.</summary>
    private static void AppendFile(XxHash3 hash, string path, long length, long mostBytes)
    {
        hash.Append(BitConverter.GetBytes(length));
        try
        {
            using var handle = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            length = RandomAccess.GetLength(handle);
            byte[] block = new byte[Math.Min(BlockLength, length)];
            long step = BlockLength * (((length - 1) / mostBytes) + 1);
            for (long offset = 0; offset < length; offset += step)
            {
                hash.Append(block.AsSpan(0, RandomAccess.Read(handle, block, offset)));
            }
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            // The command will say so itself, if it needs the file.
        }
    }
}
