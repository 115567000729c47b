namespace Tailcut.Docs.Tests;

public sealed class LinkTests
{
    [Fact]
    public void Every_link_within_the_checkout_leads_somewhere()
    {
        string[] broken =
        [
            .. Page.All.SelectMany(path => new Page(path).Links
                .Where(link => !Leads(link.Target, link.Anchor))
                .Select(link => $"{path}: {link.Target}#{link.Anchor}")),
        ];

        Assert.True(broken.Length == 0, string.Join('\n', broken));
    }

    private static bool Leads(string target, string anchor) =>
        Path.Exists(Repository.Find(target)) && (anchor == "" || new Page(target).Section(anchor) is not null);
}
