using System.Text.RegularExpressions;

namespace Tailcut.Processes.Linux;

/// <summary>The paths that a command may write to: each word of its arguments, and of the scripts among them.</summary>
internal sealed partial class NamedPaths
{
    private const int LargestScript = 1 << 16;
    private const int MostPaths = 2000;

    private readonly HashSet<string> _paths;

    public NamedPaths(IReadOnlyList<string> arguments)
    {
        string[] words = [.. arguments, .. arguments.SelectMany(WordsIn)];
        _paths = [.. words.Concat(words.Distinct().Where(IsScript).Select(ProcFs.Read).SelectMany(WordsIn))
            .Where(word => word is [not '-', ..] and { Length: < 1000 } && !word.Contains('\0'))
            .Select(word => Path.TrimEndingDirectorySeparator(Path.GetFullPath(word)))
            .Where(path => !IsOfTheSystem(path))
            .Distinct()
            .Take(MostPaths)];
    }

    public IEnumerable<string> All => _paths;

    /// <summary>Whether a path is a device or a view of the kernel, and no file that attempts could share.</summary>
    public static bool IsOfTheSystem(string path) => SystemPath().IsMatch(path);

    public bool Contains(string path) => _paths.Contains(path);

    private static IEnumerable<string> WordsIn(string text) => Word().Matches(Variable().Replace(
        text, variable => Environment.GetEnvironmentVariable(variable.Groups["name"].Value) ?? variable.Value))
        .Select(word => word.Value);

    private static bool IsScript(string path) =>
        FileStatus.Of(path) is { IsRegular: true, Size: <= LargestScript } && ScriptName().IsMatch(path);

    [GeneratedRegex(@"[^\s=<>|;&'""(),`]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\$(?<name>\w+)|\$\{(?<name>\w+)(:?-[^}]*)?\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"(\.(sh|bash|py|pl|rb|tcl|js|ys)|(^|/)[^./]+)$")]
    private static partial Regex ScriptName();

    [GeneratedRegex(@"^/(proc/|sys/|dev/(null|zero|full|u?random|tty|std|fd/|pts/|ptmx))")]
    private static partial Regex SystemPath();
}
