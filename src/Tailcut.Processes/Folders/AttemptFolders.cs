using System.Globalization;

namespace Tailcut.Processes;

/// <summary>
/// A private folder for the call, with one inside for each attempt. Nothing outside it is ever deleted.
/// </summary>
internal sealed class AttemptFolders : IDisposable
{
    private readonly string _root;
    private readonly HashSet<string> _spared = [];
    private long _count;

    /// <param name="parent">Where to make it; the temporary folder if null.</param>
    public AttemptFolders(string? parent)
    {
        try
        {
            DirectoryInfo root = parent is null
                ? Directory.CreateTempSubdirectory("tailcut-")
                : PrivateFolder.Create(Path.Join(parent, $".tailcut-{Random.Shared.NextInt64():x16}"));
            _root = root.FullName;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string advice = parent is null
                ? "Set TMPDIR to a folder that you may write to."
                : "Choose another place to --keep.";
            throw new InputException(
                parent ?? Path.GetTempPath(), $"The attempts' folders cannot be made here. {advice}");
        }
    }

    public string Create()
    {
        string name = Interlocked.Increment(ref _count).ToString(CultureInfo.InvariantCulture);
        return Directory.CreateDirectory(Path.Join(_root, name)).FullName;
    }

    /// <summary>Leaves this folder where it is when the call ends.</summary>
    public void Spare(string folder) => _spared.Add(folder);

    /// <summary>Removes the folder of an attempt that has been delivered, unless it is spared.</summary>
    public void Release(string folder)
    {
        if (!_spared.Contains(folder))
        {
            PrivateFolder.Remove(folder);
        }
    }

    public void Dispose()
    {
        string[] folders = _spared.Count == 0
            ? [_root]
            : [.. Directory.GetFileSystemEntries(_root).Except(_spared)];
        Array.ForEach(folders, PrivateFolder.Remove);
    }
}
