using System.Runtime.InteropServices;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>What statx(2) says of a file. Times are seconds since 1970, and 0 where the file system has none.</summary>
internal readonly record struct FileStatus(int Mode, long Size, double Changed, double Born)
{
    private const int KindMask = 0xF000, RegularKind = 0x8000, FolderKind = 0x4000, GroupAndOthers = 0x3F;

    /// <summary>The present time, on the coarse clock that stamps files.</summary>
    public static double Now => SecondsOn(CLOCK_REALTIME_COARSE);

    public bool IsRegular => (Mode & KindMask) == RegularKind;

    public bool IsFolder => (Mode & KindMask) == FolderKind;

    public bool IsForOwnerOnly => (Mode & GroupAndOthers) == 0;

    /// <summary>Null if there is no such file. A symbolic link stands for itself.</summary>
    public static FileStatus? Of(string path)
    {
        const uint BasicsAndBirth = 0xFFF, Birth = 0x800;
        Span<byte> status = stackalloc byte[256];
        return statx(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW, BasicsAndBirth, status) != 0 ? null : new FileStatus(
            MemoryMarshal.Read<ushort>(status[28..]),
            MemoryMarshal.Read<long>(status[40..]),
            TimeAt(status[96..]),
            (MemoryMarshal.Read<uint>(status) & Birth) != 0 ? TimeAt(status[80..]) : 0);
    }

    private static double TimeAt(ReadOnlySpan<byte> bytes) =>
        MemoryMarshal.Read<long>(bytes) + (1e-9 * MemoryMarshal.Read<uint>(bytes[8..]));
}
