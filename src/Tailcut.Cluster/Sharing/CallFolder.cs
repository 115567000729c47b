namespace Tailcut.Cluster;

/// <summary>
/// All that a call's submitter and workers share. It may be on NFS, so each file has one writer, a contest is settled
/// by making a link or a folder, and news is found by listing a folder, which makes the client ask the server.
/// </summary>
internal sealed class CallFolder
{
    private static readonly string[] Parts = ["lives", "journals", "signals", "notes"];

    private CallFolder(string root) => Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));

    public string Root { get; }

    /// <summary>The call's standard input, as far as it has come.</summary>
    public string Input => PathOf("input");

    /// <summary>As much of the history as the policy reads.</summary>
    public string Past => PathOf("past");

    public string Journals => PathOf("journals");

    public string Signals => PathOf("signals");

    /// <summary>The command line, from the verb on.</summary>
    public string[] Arguments => RawText.Split(File.ReadAllBytes(PathOf("arguments")));

    /// <exception cref="InputException">It cannot be made there.</exception>
    public static CallFolder Create(string parent, string id, string[] arguments)
    {
        var folder = new CallFolder(Path.Join(parent, $"tailcut-{id}"));
        try
        {
            if (!Directory.Exists(parent))
            {
                throw new DirectoryNotFoundException("There is no such folder.");
            }

            PrivateFolder.Create(folder.Root);
            Array.ForEach(Parts, name => Directory.CreateDirectory(folder.PathOf(name)));
            File.WriteAllBytes(folder.PathOf("arguments"), RawText.Join(arguments));
            File.WriteAllBytes(folder.Input, []);
            return folder;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(parent, $"The workers' folder cannot be made here: {exception.Message} "
                + "With --shared, name one that you may write to and that the nodes can see.");
        }
    }

    public static CallFolder At(string root) => new(root);

    /// <summary>Makes a link that holds this text. False if another process made it first.</summary>
    public static bool TryClaim(string path, string text)
    {
        try
        {
            File.CreateSymbolicLink(path, text);
            return true;
        }
        catch (IOException) when (new FileInfo(path).LinkTarget is { } held)
        {
            // NFS may send a request twice, and then reports that our own link is in the way.
            return held == text;
        }
    }

    /// <summary>Tells all processes a fact. False if another has noted it first, with another text.</summary>
    public bool Note(string name, string text = "yes") => TryClaim(Path.Join(PathOf("notes"), name), text);

    public bool HasNote(string name) => ReadNote(name) is not null;

    /// <summary>Its text; null if there is none, or the file server has not shown it to this machine yet.</summary>
    public string? ReadNote(string name) => new FileInfo(Path.Join(PathOf("notes"), name)).LinkTarget;

    /// <summary>The numbers of all notes that are named with this stem and a number.</summary>
    public IEnumerable<long> Noted(string stem) => Directory.EnumerateFileSystemEntries(PathOf("notes"), $"{stem}-*")
        .Select(path => Cells.Number<long>(Path.GetFileName(path)[(stem.Length + 1)..]));

    public string PathOf(string name) => Path.Join(Root, name);

    /// <summary>The incarnation's own folder, for its output and results.</summary>
    public string PathOf(Incarnation incarnation) => Path.Join(Root, "lives", incarnation.ToString());

    public string JournalOf(Incarnation incarnation) => Path.Join(Journals, incarnation.ToString());

    /// <exception cref="InputException">This is no call's folder, or that of another release.</exception>
    public Manifest ReadManifest() => !File.Exists(PathOf("call"))
        ? throw new InputException(Root, "No call is waiting here. Name the folder that --detach printed; "
            + "it is removed once its call has been collected.")
        : Manifest.Parse(File.ReadAllText(PathOf("call")))
            ?? throw new InputException(Root, "Another release of Tailcut made this folder. Use that one.");

    public void Write(Manifest manifest) => File.WriteAllText(PathOf("call"), manifest.ToString());

    /// <summary>The manifest goes first, so that no half of a call can be attached to.</summary>
    public void Remove()
    {
        PrivateFolder.Remove(PathOf("call"));
        PrivateFolder.Remove(Root);
    }
}
