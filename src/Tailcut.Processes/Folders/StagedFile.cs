namespace Tailcut.Processes;

/// <summary>
/// The new content of a file, written beside it and put in its place only when it is whole. A full disk, a fault or a
/// kill therefore leaves the old file as it was.
/// </summary>
internal sealed class StagedFile : IDisposable
{
    private readonly string _target;
    private readonly string _draft;

    /// <exception cref="UnauthorizedAccessException">The folder takes no new file.</exception>
    public StagedFile(string path)
    {
        // A link stays, and the file that it leads to is replaced.
        _target = Linux.Libc.IsSupported ? RawPath.Resolve(path) ?? path
            : File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path
            : path;
        _draft = RawPath.Usable(Path.Join(RawPath.Split(_target).Folder, $".tailcut-{Random.Shared.NextInt64():x16}"));
        Stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        if (!OperatingSystem.IsWindows() && RawPath.Usable(_target) is var old && File.Exists(old))
        {
            File.SetUnixFileMode(Stream.SafeFileHandle, File.GetUnixFileMode(old));
        }
    }

    public FileStream Stream { get; }

    public void Commit()
    {
        // Some file systems report a full disk only now.
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        try
        {
            Action<string, string> rename =
                Linux.Libc.IsSupported ? RawPath.Rename : (from, to) => File.Move(from, to, overwrite: true);
            rename(_draft, _target);
        }
        catch (IOException) when (File.Exists(RawPath.Usable(_target)))
        {
            // A file that is mounted by itself, as in a container, can only be written over.
            using FileStream draft = File.OpenRead(_draft), target = File.OpenWrite(RawPath.Usable(_target));
            draft.CopyTo(target);
            target.SetLength(draft.Length);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(_draft);
    }
}
