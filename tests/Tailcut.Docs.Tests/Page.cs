using System.Text.RegularExpressions;

namespace Tailcut.Docs.Tests;

/// <summary>A page of the manual, by its path in the checkout.</summary>
internal sealed partial class Page(string path)
{
    public static IEnumerable<string> All =>
        Directory.GetFiles(Repository.Find("docs"), "*.md", SearchOption.AllDirectories)
            .Select(InCheckout).Append("README.md").Order();

    public string Text { get; } = File.ReadAllText(Repository.Find(path)).ReplaceLineEndings("\n");

    /// <summary>The page without its blocks of code.</summary>
    public string Prose => Block().Replace(Text, "");

    /// <summary>Its links within the checkout, each with its target's path from the checkout's root.</summary>
    public IEnumerable<(string Target, string Anchor)> Links => Link().Matches(Prose).Select(link => (
        link.Groups["file"].Length == 0
            ? path
            : InCheckout(Repository.Find(Path.Join(Path.GetDirectoryName(path), link.Groups["file"].Value))),
        link.Groups["anchor"].Value));

    /// <summary>The prose from the heading with this anchor to the next heading, or null if there is none.</summary>
    public string? Section(string anchor) => Regex.Split(Prose, "(?m)^#+ ").Skip(1).FirstOrDefault(section =>
        Regex.Replace(section.Split('\n')[0].ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-') == anchor);

    /// <summary>The blocks in this language, but for those below <c>&lt;!-- not run: REASON --&gt;</c>.</summary>
    public string[] Blocks(string language) =>
    [
        .. Block().Matches(Text)
            .Where(block => block.Groups["language"].Value == language && !block.Groups["excuse"].Success)
            .Select(block => block.Groups["code"].Value),
    ];

    /// <summary>What the page takes for granted: Setup/PAGE.sh for its commands, Setup/PAGE.txt for its C#.</summary>
    public string Setup(string extension)
    {
        string name = Path.ChangeExtension(Path.GetFileName(path), extension);
        string file = Repository.Find($"tests/Tailcut.Docs.Tests/Setup/{name}");
        return File.Exists(file) ? File.ReadAllText(file) : "";
    }

    private static string InCheckout(string file) => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/');

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(?:#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(
        @"(?<excuse><!-- not run: [^\n]+ -->\n+)?^```(?<language>\w*)\n(?<code>.*?)^```$",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
