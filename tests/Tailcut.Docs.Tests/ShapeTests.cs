using System.Text.RegularExpressions;

namespace Tailcut.Docs.Tests;

/// <summary>Keeps the manual short, and every page within reach.</summary>
public sealed class ShapeTests
{
    [Fact]
    public void No_page_of_the_guide_has_more_than_800_words()
    {
        string[] guide = [.. Page.All.Where(path => path.StartsWith("docs/guide/", StringComparison.Ordinal))];

        Assert.NotEmpty(guide);
        Assert.All(guide, path => Assert.InRange(Regex.Count(new Page(path).Text, @"\S*\w\S*"), 1, 800));
    }

    [Fact]
    public void An_index_lists_every_page()
    {
        string[] listed =
        [
            .. Page.All.Where(IsIndex).SelectMany(index => new Page(index).Links.Select(link => link.Target)),
        ];

        Assert.Empty(Page.All.Except(listed).Except(["README.md"]));
    }

    private static bool IsIndex(string path) => Path.GetFileName(path) == "README.md";
}
