namespace Tailcut.Cli;

/// <summary>
/// Where the winner's folder goes. Nothing is ever overwritten, and the winner's files are never dropped.
/// </summary>
internal sealed class KeptFolder
{
    private readonly string? _path;
    private readonly bool _exists;

    /// <param name="path">From <c>--keep</c>. Checked now, so that a bad one costs no time.</param>
    public KeptFolder(string? path)
    {
        _path = path;
        if (path is null)
        {
            return;
        }

        string usable = RawPath.Usable(path);
        if (Path.Exists(usable) && !IsEmptyFolder(usable))
        {
            throw new InputException(
                path, "--keep never overwrites, and this exists. Name a new folder, or move this one away.");
        }

        _exists = Directory.Exists(usable);
        Workplace = Path.GetFullPath(_exists ? usable : RawPath.Usable(RawPath.Split(path).Folder));
        if (!Directory.Exists(Workplace))
        {
            throw FileFault.Writing(path, new DirectoryNotFoundException());
        }
    }

    /// <summary>Where attempts should work, so that keeping one is a rename; null for the temporary folder.</summary>
    public string? Workplace { get; }

    /// <summary>Keeps the winner's folder. False if it had to stay where it is.</summary>
    public bool Keep(string folder, AttemptFolders folders, string? input = null)
    {
        if (!Directory.Exists(folder) || (_path is null && IsEmptyFolder(folder)))
        {
            return true;
        }

        if (_path is null)
        {
            folders.Spare(folder);
            string which = input is null ? "" : $"{PlainText.Safe(input)}: ";
            Messages.Line($"{which}the winner's files are in {folder} (--keep PATH chooses the place)");
            return true;
        }

        try
        {
            Move(folder, _path);
            return true;
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            folders.Spare(folder);
            Messages.Error(
                $"The winner's files stay in {folder}, since they cannot go to {_path}: {exception.Message}");
            return false;
        }
    }

    private static bool IsEmptyFolder(string path) =>
        Directory.Exists(path) && !Directory.EnumerateFileSystemEntries(path).Any();

    // Directory.Move takes files and links too, and refuses a target that exists.
    private static void MoveEntry(string from, string to)
    {
        bool mustRename = (RawPath.IsRaw(from) || RawPath.IsRaw(to)) && !Path.Exists(RawPath.Usable(to));
        (mustRename ? RawPath.Rename : (Action<string, string>)Directory.Move)(from, to);
    }

    private void Move(string folder, string path)
    {
        if (!_exists)
        {
            MoveEntry(folder, path);
            return;
        }

        foreach (string name in Processes.Linux.Libc.IsSupported
            ? RawPath.Names(folder)
            : [.. new DirectoryInfo(folder).GetFileSystemInfos().Select(entry => entry.Name)])
        {
            MoveEntry(Path.Join(folder, name), Path.Join(path, name));
        }
    }
}
