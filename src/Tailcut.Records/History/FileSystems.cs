using System.Runtime.InteropServices;
using System.Text;

namespace Tailcut.Records;

/// <summary>
/// Tells which file systems only this machine can use. SQLite's write-ahead log needs shared memory, and is corrupted
/// where two machines open one file, so any kind that is not known counts as shared.
/// </summary>
internal static class FileSystems
{
    // Linux's numbers for ext2 to ext4, XFS, Btrfs, ZFS, F2FS, tmpfs, ramfs, overlay, bcachefs, JFS, ReiserFS, NILFS,
    // eCryptfs, UBIFS, the two NTFS drivers, exFAT, FAT and WSL's own.
    private static readonly uint[] LocalKinds =
    [
        0xEF53, 0x58465342, 0x9123683E, 0x2FC12FC1, 0xF2F52010, 0x01021994, 0x858458F6, 0x794C7630, 0xCA451A4E,
        0x3153464A, 0x52654973, 0x3434, 0xF15F, 0x24051905, 0x5346544E, 0x7366746E, 0x2011BAB0, 0x4D44, 0x53464846,
    ];

    /// <summary>Whether a path lies on a local file system, or would if it were made.</summary>
    public static bool IsLocal(string path)
    {
        path = NearestExisting(path);
        if (!OperatingSystem.IsLinux())
        {
            return !path.StartsWith(@"\\", StringComparison.Ordinal) && !IsNetworkDrive(path);
        }

        // The kind is the first field of struct statfs.
        uint[] facts = new uint[64];
        return StatFs(Encoding.UTF8.GetBytes(path + '\0'), facts) == 0 && LocalKinds.Contains(facts[0]);
    }

    /// <summary>Whether .NET calls it networked, which it does of only some shared file systems.</summary>
    public static bool IsNetworkDrive(string path) =>
        new DriveInfo(NearestExisting(path)).DriveType == DriveType.Network;

    private static string NearestExisting(string path) =>
        Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent ? path
        : NearestExisting(parent == "" ? "." : parent);

    [DllImport("libc", EntryPoint = "statfs")]
    private static extern int StatFs(byte[] path, [Out] uint[] facts);
}
