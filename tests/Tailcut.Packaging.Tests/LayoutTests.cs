using System.Xml.Linq;

namespace Tailcut.Packaging.Tests;

/// <summary>The rules of docs/internals/architecture.md.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData("Tailcut")]
    [InlineData("Tailcut.Solvers", "Tailcut")]
    [InlineData("Tailcut.Processes", "Tailcut")]
    [InlineData("Tailcut.Records", "Tailcut")]
    [InlineData("Tailcut.Cluster", "Tailcut", "Tailcut.Processes")]
    [InlineData("Tailcut.Cli", "Tailcut", "Tailcut.Cluster", "Tailcut.Processes", "Tailcut.Records", "Tailcut.Solvers")]
    public void A_project_uses_only_those_below_it(string project, params string[] allowed) =>
        Assert.Equal(allowed, Items(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension).Order());

    [Theory]
    [InlineData("Tailcut")]
    [InlineData("Tailcut.Solvers")]
    public void The_libraries_are_managed_code_with_no_dependencies(string project)
    {
        Assert.Empty(Items(project, "PackageReference"));
        Assert.Empty(SourcesThatMention($"src/{project}", "DllImport", "LibraryImport", "NativeLibrary"));
    }

    [Fact]
    public void Policies_know_nothing_of_clocks() =>
        Assert.Empty(SourcesThatMention("src/Tailcut/Policies", "Stopwatch", "TimeProvider", "DateTime", "TickCount"));

    [Fact]
    public void Benchmarks_and_examples_see_no_internals() => Assert.All(
        Directory.GetFiles(Repository.Find("src"), "*.*proj", SearchOption.AllDirectories)
            .Append(Repository.Find("src/Directory.Build.props"))
            .SelectMany(file => XDocument.Load(file).Descendants("InternalsVisibleTo")),
        friends => Assert.All(
            ((string)friends.Attribute("Include")!).Split(';'),
            friend => Assert.Matches(@"^Tailcut\.(Cli|Cluster|Processes|Records|Solvers)$|\.Tests$", friend)));

    [Fact]
    public void Folders_are_named_for_their_subject() => Assert.DoesNotContain(
        Directory.GetDirectories(Repository.Find("src"), "*", SearchOption.AllDirectories),
        folder => Path.GetFileName(folder) is "Utils" or "Utilities" or "Helpers" or "Common" or "Misc");

    private static IEnumerable<string> Items(string project, string kind) =>
        XDocument.Load(Repository.Find($"src/{project}/{project}.csproj")).Descendants(kind).Select(
            item => (string)item.Attribute("Include")!);

    private static IEnumerable<string> SourcesThatMention(string folder, params string[] words) =>
        Directory.GetFiles(Repository.Find(folder), "*.cs", SearchOption.AllDirectories).Where(
            file => words.Any(File.ReadAllText(file).Contains));
}
