using System.Runtime.InteropServices;

namespace Tailcut.Records;

/// <summary>Opens a file so that each write lands at its end, also while other processes add to it.</summary>
internal static class AppendingFile
{
    private const int GetFlags = 3;
    private const int SetFlags = 4;
    private const int LinuxAppendFlag = 0x400;

    public static FileStream Open(string path)
    {
        var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

        // FileMode.Append only seeks once. With O_APPEND, Linux ignores the offset that .NET passes with each write.
        if (OperatingSystem.IsLinux() && file.CanSeek)
        {
            int descriptor = (int)file.SafeFileHandle.DangerousGetHandle();
            _ = Control(descriptor, SetFlags, Control(descriptor, GetFlags, 0) | LinuxAppendFlag);
        }

        return file;
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command, int argument);
}
