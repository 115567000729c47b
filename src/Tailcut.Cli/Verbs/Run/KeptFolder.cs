namespace Tailcut.Cli;

/// <summary>
/// Where the winner's folder goes. Only what Tailcut put there is ever replaced, and only if the user says so. The
/// winner's files are never dropped.
/// </summary>
internal sealed class KeptFolder
{
    private readonly string? _path;
    private readonly bool _exists;
    private readonly bool _mayReplace;
    private readonly bool _replaces;

    /// <param name="path">From <c>--keep</c>. Checked now, so that a bad one costs no time.</param>
    /// <param name="mayReplace">Whether a folder that Tailcut kept there earlier may give way.</param>
    public KeptFolder(string? path, bool mayReplace = false)
    {
        (_path, _mayReplace) = (path, mayReplace);
        if (path is null)
        {
            return;
        }

        string usable = RawPath.Usable(path);
        _replaces = Path.Exists(usable) && !IsEmptyFolder(usable);
        if (_replaces && !(mayReplace && IsOurs(path)))
        {
            throw new InputException(path, mayReplace
                ? "--replace replaces only a folder that Tailcut kept, and this is none. Move it away."
                : "--keep never overwrites, and this exists. Name a new folder, move this one away, or add --replace.");
        }

        _exists = Directory.Exists(usable) && !_replaces;
        Workplace = Path.GetFullPath(_exists ? usable : RawPath.Usable(RawPath.Split(path).Folder));
        if (!Directory.Exists(Workplace))
        {
            throw FileFault.Writing(path, new DirectoryNotFoundException());
        }
    }

    /// <summary>Where attempts should work, so that keeping one is a rename; null for the temporary folder.</summary>
    public string? Workplace { get; }

    /// <summary>Keeps the winner's folder. False if it had to stay where it is.</summary>
    /// <param name="folder">The attempt's.</param>
    /// <param name="folders">The call's.</param>
    /// <param name="isWinner">False for an answer that is not what was asked for, which replaces nothing.</param>
    /// <param name="input">The file that it was for, in a call with several.</param>
    public bool Keep(string folder, AttemptFolders folders, bool isWinner = true, string? input = null)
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

        if (_replaces && !isWinner)
        {
            folders.Spare(folder);
            Messages.Line($"{_path} stays as it was, and this attempt's files are in {folder}");
            return true;
        }

        try
        {
            if (_replaces)
            {
                Replace(folder, _path);
            }
            else
            {
                Move(folder, _path);
                FolderMark.Set(_path, mayAddFile: _mayReplace);
            }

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

    // A link would be swapped itself, and the folder that it leads to would stay.
    private static bool IsOurs(string path) =>
        new FileInfo(Path.TrimEndingDirectorySeparator(path)).LinkTarget is null && FolderMark.Read(path) is not null;

    /// <summary>Whatever the user has added to the old folder moves on into the new one.</summary>
    private static void Replace(string folder, string path)
    {
        string[] ours = FolderMark.Read(path) ?? throw new IOException("It is no longer a folder that Tailcut kept.");
        FolderMark.Set(folder, mayAddFile: true);
        string[] added = [.. FolderMark.NamesIn(path).Except(ours).Except(FolderMark.NamesIn(folder))];
        string old = folder;
        if (!FolderMark.TrySwap(folder, path))
        {
            MoveEntry(path, old = $"{folder}.old");
            try
            {
                MoveEntry(folder, path);
            }
            catch (IOException)
            {
                MoveEntry(old, path);
                throw;
            }
        }

        Array.ForEach(added, name => MoveEntry(Path.Join(old, name), Path.Join(path, name)));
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

        foreach (string name in FolderMark.NamesIn(folder))
        {
            MoveEntry(Path.Join(folder, name), Path.Join(path, name));
        }
    }
}
