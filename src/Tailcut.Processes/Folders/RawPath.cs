using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>
/// Paths whose bytes are not UTF-8, written as in <see cref="RawText"/>. .NET cannot name such a file, so this opens it
/// by its bytes and gives .NET the descriptor's name under <c>/proc</c>. Any other path is left as it is.
/// </summary>
internal static unsafe partial class RawPath
{
    private const int PathOnly = 0x200000, Creating = 0x40, IsFolder = 21, NameInEntry = 19;
    private const int OwnerOnly = 0b111_000_000, ReadAndWriteForAll = 0b110_110_110;

    // The descriptors stay open, since their names are in use.
    private static readonly ConcurrentDictionary<string, string> Aliases = [];

    private static readonly bool IsInRawFolder = Libc.IsSupported && Resolve(".") is { } here && HasStrayByte(here);

    public static bool IsRaw(string path) =>
        Libc.IsSupported && path != "-" && (HasStrayByte(path) || (IsInRawFolder && !Path.IsPathRooted(path)));

    /// <summary>A path that .NET can use for the file. If its own name is raw and it is missing, so is this.</summary>
    public static string Usable(string path)
    {
        if (!IsRaw(path))
        {
            return path;
        }

        (string folder, string name) = Split(path);
        return HasStrayByte(name) || name is "" or "." or ".." ? AliasOf(path) : $"{AliasOf(folder)}/{name}";
    }

    /// <summary>The same, for a file to write: one with a raw name is made first, empty, if it is missing.</summary>
    public static string Writable(string path, int mode = ReadAndWriteForAll)
    {
        if (IsRaw(path) && HasStrayByte(Split(path).Name) && !Path.Exists(Usable(path)))
        {
            _ = Libc.close(Check(open(Bytes(path), Creating | Libc.O_WRONLY | Libc.O_CLOEXEC, mode)));
        }

        return Usable(path);
    }

    /// <summary>
    /// For a private file that gets others beside it, which are named after it. A raw name gets a link under the name
    /// that .NET would make of it. If that exists, as it does where release 0.1.0 was used, it is the file.
    /// </summary>
    public static string Linked(string path)
    {
        (string folder, string name) = Split(path);
        if (!IsRaw(path) || !HasStrayByte(name))
        {
            return Usable(path);
        }

        string link = Usable(Path.Join(folder, System.Text.Encoding.UTF8.GetString(Bytes(name).AsSpan(..^1))));
        if (!Path.Exists(link))
        {
            Writable(path, OwnerOnly & ReadAndWriteForAll);
            _ = symlink(Bytes(name), Bytes(link));
        }

        return link;
    }

    /// <summary>The full path through no symbolic link; null if there is no such file.</summary>
    public static string? Resolve(string path)
    {
        byte* resolved = stackalloc byte[4096];
        return realpath(Bytes(path), resolved) is null ? null : TextAt(resolved);
    }

    public static (string Folder, string Name) Split(string path) =>
        (Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path)) is { Length: > 0 } folder ? folder : ".",
            Path.GetFileName(Path.TrimEndingDirectorySeparator(path)));

    /// <summary>Renames a file, folder or link. It takes the place of a file that is there.</summary>
    public static void Rename(string from, string to)
    {
        Check(rename(Bytes(from), Bytes(to)));
        Aliases.TryRemove(to, out _);
    }

    /// <summary>The names in a folder.</summary>
    public static List<string> Names(string folder)
    {
        List<string> names = [];
        nint listing = opendir(Bytes(folder));
        Check(listing == 0 ? -1 : 0);
        for (byte* entry; (entry = readdir(listing)) is not null;)
        {
            names.Add(TextAt(entry + NameInEntry));
        }

        _ = closedir(listing);
        return names.FindAll(name => name is not ("." or ".."));
    }

    /// <summary>Deletes a file or a whole folder, as far as it can. Links are never followed.</summary>
    public static void Remove(string path)
    {
        Aliases.TryRemove(path, out _);
        if (unlink(Bytes(path)) < 0 && Marshal.GetLastPInvokeError() == IsFolder)
        {
            _ = chmod(Bytes(path), OwnerOnly);
            Names(path).ForEach(name => Remove($"{path}/{name}"));
            _ = rmdir(Bytes(path));
        }
    }

    private static bool HasStrayByte(string text) => text.Index().Any(
        it => it.Item is >= '\uDC80' and <= '\uDCFF' && (it.Index == 0 || !char.IsHighSurrogate(text[it.Index - 1])));

    // The process is named by its number, so that a command can use the alias too.
    private static string AliasOf(string path) => Aliases.TryGetValue(path, out string? known) ? known
        : open(Bytes(path), PathOnly | Libc.O_CLOEXEC, 0) is >= 0 and var descriptor
            ? Aliases[path] = $"/proc/{Resolve("/proc/self")?["/proc/".Length..]}/fd/{descriptor}"
            : "/proc/self/fd/missing";

    private static byte[] Bytes(string path) => RawText.Join([path]);

    private static string TextAt(byte* text) =>
        RawText.Split([.. MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text), 0])[0];

    private static int Check(int result) =>
        result >= 0 ? result : throw new IOException(Marshal.GetLastPInvokeErrorMessage());

    [LibraryImport("libc", SetLastError = true)]
    private static partial int open(ReadOnlySpan<byte> path, int flags, int mode);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int rename(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int unlink(ReadOnlySpan<byte> path);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint opendir(ReadOnlySpan<byte> path);

    [LibraryImport("libc")]
    private static partial byte* readdir(nint listing);

    [LibraryImport("libc")]
    private static partial int closedir(nint listing);

    [LibraryImport("libc")]
    private static partial int rmdir(ReadOnlySpan<byte> path);

    [LibraryImport("libc")]
    private static partial int chmod(ReadOnlySpan<byte> path, int mode);

    [LibraryImport("libc")]
    private static partial int symlink(ReadOnlySpan<byte> target, ReadOnlySpan<byte> link);

    [LibraryImport("libc")]
    private static partial byte* realpath(ReadOnlySpan<byte> path, byte* resolved);
}
