namespace Tailcut.Cli;

/// <summary>The files of <c>run FILE… -- COMMAND</c>, and where each one's results go.</summary>
internal sealed class RunInputs
{
    private readonly string _root;

    /// <exception cref="InputException">One of them is missing.</exception>
    public RunInputs(ParseResult arguments)
    {
        Files = SampleInstances.Listed(arguments, CommandPortfolio.Files);
        if (Files.FirstOrDefault(file => !Path.Exists(RawPath.Usable(file))) is { } missing)
        {
            throw new InputException(missing,
                "There is no such file, and this is no option of run. Check the path, or put -- before the command.");
        }

        _root = Environment.CurrentDirectory;
        if (!Files.All(IsPlain))
        {
            // Two spellings of one path would share a pin and a kept folder.
            Files = [.. Files.DistinctBy(file => Path.TrimEndingDirectorySeparator(Path.GetFullPath(file)))];
            _root = Files.All(file => IsInside(file, _root))
                ? _root
                : Files.Aggregate(Path.GetFullPath(Files[0]), Around);
        }
    }

    /// <summary>As they were given. Empty for a call with no <c>{instance}</c>.</summary>
    public string[] Files { get; }

    /// <summary>
    /// An input's own place in a folder: its path from the working folder or, if any input is outside that, from the
    /// folder that they all share.
    /// </summary>
    public string PlaceOf(int input, string folder) => Path.Join(folder, Path.GetRelativePath(_root, Files[input]));

    /// <summary>Makes the folder and those above it, if they are missing.</summary>
    public static string CreateFolder(string path)
    {
        try
        {
            return Directory.CreateDirectory(RawPath.Usable(path)).FullName;
        }
        catch (Exception exception) when (FileFault.Is(exception))
        {
            throw new InputException(path, "This folder cannot be made. Choose another place.");
        }
    }

    /// <summary>Whether it leads down from the working folder by the shortest way.</summary>
    private static bool IsPlain(string file) => file is [not ('.' or '/'), ..] and [.., not '/']
        && !file.AsSpan().ContainsAny('\\', ':') && !file.Contains("/.") && !file.Contains("//");

    private static bool IsInside(string file, string folder) => Path.GetRelativePath(folder, file) is var path
        && path.Split(Path.DirectorySeparatorChar)[0] is not ("." or "..") && !Path.IsPathRooted(path);

    private static string Around(string folder, string file) =>
        IsInside(file, folder) || Path.GetDirectoryName(folder) is not { } parent ? folder : Around(parent, file);
}
