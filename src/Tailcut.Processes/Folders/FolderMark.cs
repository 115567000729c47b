using System.Runtime.InteropServices;
using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>
/// Says that Tailcut kept a folder, and which entries it put there. The mark is an extended attribute, which adds
/// nothing to the folder's listing. Where that cannot be set, it may be a hidden file.
/// </summary>
internal static partial class FolderMark
{
    public const string FileName = ".tailcut-kept";

    private const string Attribute = "user.tailcut.kept";
    private const int LargestAttribute = 1 << 16;

    /// <param name="folder">Holds only an attempt's entries.</param>
    /// <param name="mayAddFile">Whether a hidden file will do.</param>
    public static void Set(string folder, bool mayAddFile)
    {
        byte[] names = RawText.Join([.. NamesIn(folder).Prepend("")]);
        bool isSet = Libc.IsSupported && setxattr(RawText.Join([folder]), Attribute, names, names.Length, 0) == 0;
        if (!isSet && mayAddFile)
        {
            File.WriteAllBytes(Path.Join(RawPath.Usable(folder), FileName), names);
        }
    }

    /// <summary>The entries that Tailcut put in the folder; null if it did not keep this folder.</summary>
    public static string[]? Read(string folder)
    {
        byte[] names = new byte[LargestAttribute];
        string file = Path.Join(RawPath.Usable(folder), FileName);
        nint length = Libc.IsSupported ? getxattr(RawText.Join([folder]), Attribute, names, names.Length) : 0;
        return length > 0 ? RawText.Split(names.AsSpan(0, (int)length))
            : File.Exists(file) ? [FileName, .. RawText.Split(File.ReadAllBytes(file))]
            : null;
    }

    public static List<string> NamesIn(string folder) => Libc.IsSupported
        ? RawPath.Names(folder)
        : [.. new DirectoryInfo(folder).GetFileSystemInfos().Select(entry => entry.Name)];

    /// <summary>Swaps two folders in one step. False if the system or the file system cannot.</summary>
    public static bool TrySwap(string one, string other)
    {
        const uint Exchange = 2;
        return Libc.IsSupported
            && renameat2(Libc.AT_FDCWD, RawText.Join([one]), Libc.AT_FDCWD, RawText.Join([other]), Exchange) == 0;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setxattr(
        ReadOnlySpan<byte> path, string name, ReadOnlySpan<byte> value, nint size, int flags);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint getxattr(ReadOnlySpan<byte> path, string name, Span<byte> value, nint size);

    [LibraryImport("libc")]
    private static partial int renameat2(
        int fromFolder, ReadOnlySpan<byte> from, int toFolder, ReadOnlySpan<byte> to, uint flags);
}
