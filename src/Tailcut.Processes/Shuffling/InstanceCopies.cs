namespace Tailcut.Processes.Shuffling;

/// <summary>Writes the copies that a call's attempts get as <c>{instance}</c>, from any thread.</summary>
/// <param name="read">Reads an input, and refuses one that cannot be shuffled.</param>
internal sealed class InstanceCopies(Func<string, ShuffledFile> read)
{
    // The inputs that were read last are kept, up to this much text.
    private const long MostKeptBytes = 64 << 20;

    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, ShuffledFile> _kept = [];
    private long _keptBytes;

    /// <summary>The name of a file without the extensions of its compression.</summary>
    public static string UnpackedName(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".gz" or ".xz" or ".lzma" or ".bz2"
            ? UnpackedName(Path.GetFileNameWithoutExtension(path))
            : Path.GetFileName(path);

    /// <summary>Where an attempt's copy goes; null if the file itself will do.</summary>
    public static string? PathOf(string instance, int seed, string folder) =>
        seed == ShuffledFile.UnchangedSeed && UnpackedName(instance) == Path.GetFileName(instance)
            ? null
            : Path.Join(folder, UnpackedName(instance));

    public ShuffledFile Open(string instance)
    {
        lock (_gate)
        {
            if (!_kept.TryGetValue(instance, out ShuffledFile? file))
            {
                file = _kept[instance] = read(instance);
                for (_keptBytes += file.Length; _keptBytes > MostKeptBytes && _kept.Count > 1; _kept.RemoveAt(0))
                {
                    _keptBytes -= _kept.GetAt(0).Value.Length;
                }
            }

            return file;
        }
    }

    public void Write(string instance, int seed, string path)
    {
        ShuffledFile file = Open(instance);
        try
        {
            using var copy = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            file.Write(seed, copy);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                instance, $"Its copy cannot be written ({exception.Message}). Set TMPDIR to a folder with room.");
        }
    }
}
