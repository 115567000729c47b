namespace Tailcut.Processes;

/// <summary>Makes and removes folders that only this user may enter.</summary>
internal static class PrivateFolder
{
    private const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    public static DirectoryInfo Create(string path) =>
        OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, Mode);

    /// <summary>Deletes such a folder or an entry of one, as far as it can. Links are never followed.</summary>
    public static void Remove(string path)
    {
        try
        {
            if (Linux.Libc.IsSupported)
            {
                // A command may have made names that .NET cannot write.
                RawPath.Remove(path);
                return;
            }

            var folder = new DirectoryInfo(path);
            if (!folder.Exists)
            {
                File.Delete(path);
                return;
            }

            try
            {
                folder.Delete(recursive: true);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                MakeWritable(folder);
                folder.Delete(recursive: true);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A leftover in a scratch folder is not worth the user's job.
        }
    }

    private static void MakeWritable(DirectoryInfo folder)
    {
        if (folder.LinkTarget is null && !OperatingSystem.IsWindows())
        {
            folder.UnixFileMode = Mode;
            Array.ForEach(folder.GetDirectories(), MakeWritable);
        }
    }
}
