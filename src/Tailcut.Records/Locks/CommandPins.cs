namespace Tailcut.Records;

/// <summary>The pins of one command in a lock file, and the digests that tell what has changed since.</summary>
internal sealed class CommandPins
{
    private readonly string _command;
    private readonly (string Path, FileDigest Digest, DateTime? Written)[] _named;

    /// <param name="file">Where they are.</param>
    /// <param name="words">The command as it was typed, with its placeholders.</param>
    /// <param name="programs">The executables that it runs.</param>
    public CommandPins(LockFile file, IReadOnlyList<string> words, IEnumerable<string> programs)
    {
        (File, _command, Program) = (file, file.Names.OfCommand(words), Digests.OfPrograms(programs));
        _named =
        [
            .. Lineage.FilesIn(words).Where(path => Digests.Target(path) is { Length: > 0 })
                .Select(path => (path, new FileDigest(NameOf(path), Digests.OfFiles(path)), LastWritten(path)))
                .DistinctBy(named => named.Item2.Name),
        ];
    }

    public LockFile File { get; }

    /// <summary>A digest of the executables.</summary>
    public string Program { get; }

    /// <summary>A command with no input of its own is known by its folder, from which its paths start.</summary>
    public PinKey KeyOf(string? input) =>
        new(input is null ? $"{File.Names.OfPath(".")}/" : File.Names.OfPath(input), _command);

    /// <summary>The files that the command names. One that was written during the call is an output.</summary>
    public IEnumerable<FileDigest> NamedFiles() =>
        _named.Where(named => LastWritten(named.Path) == named.Written).Select(named => named.Digest);

    private static DateTime? LastWritten(string path) => Digests.Target(path)?.LastWriteTimeUtc;

    private string NameOf(string path) => Path.IsPathRooted(path) ? File.Names.Shorten(path) : File.Names.OfPath(path);
}
