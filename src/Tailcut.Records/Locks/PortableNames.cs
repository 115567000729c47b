using System.Text.RegularExpressions;

namespace Tailcut.Records;

/// <summary>
/// Names files and commands with no absolute path, so that they are the same in every checkout. Lock files are keyed
/// by these names, so the rules never change.
/// </summary>
/// <param name="folder">The full path of the folder from which paths start.</param>
internal sealed partial class PortableNames(string folder)
{
    public string OfPath(string path) =>
        Path.GetRelativePath(folder, Path.GetFullPath(path)).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>One line, in which each absolute path is as <see cref="Shorten"/> gives it.</summary>
    public string OfCommand(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => LockText.Quote(OfWord(word), isWord: true)));

    // An option such as /randomSeed:1 has only one part, and a device is the same everywhere.
    [GeneratedRegex("""(?<=^|^-[A-Za-z]|[\s=:,;'"<>(@])(?!/dev/)(?:/[^/\s=:,;'"<>()|&]+){2,}""")]
    private static partial Regex AbsolutePath();

    private string OfWord(string word)
    {
        // Only a whole word can be a path with spaces in it, or one of Windows.
        bool isWholePath = Path.IsPathFullyQualified(word) && (word.Contains(' ') || word[0] != '/')
            && Directory.Exists(Path.GetDirectoryName(word));
        string inside = folder + Path.DirectorySeparatorChar;
        return isWholePath ? Shorten(word) : AbsolutePath().Replace(
            folder.Contains(' ') ? word.Replace(inside, "", StringComparison.Ordinal) : word,
            path => Shorten(path.Value));
    }

    /// <summary>A path inside the folder starts from there, and any other is cut to its last part.</summary>
    public string Shorten(string path) => OfPath(path) is var relative
        && (relative.Split('/')[0] == ".." || Path.IsPathRooted(relative))
            ? Path.GetFileName(path)
            : relative;
}
