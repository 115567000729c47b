namespace Tailcut.Cli.Tests.Verbs.Solve;

public sealed class GraphTests : IDisposable
{
    private const string Ring = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_ring_of_five_needs_three_colours()
    {
        _sandbox.Write("g.col", Ring);
        Assert.Matches(@"^c optimal\ns col 3\n(l \d [123]\n){5}$", _sandbox.Tailcut("solve", "g.col").Expect(0).Output);
        Assert.StartsWith("s col 3\n", _sandbox.Tailcut("solve", "g.col", "--colors", "3").Expect(0).Output);
        Assert.Equal("s UNSATISFIABLE\n", _sandbox.Tailcut("solve", "g.col", "--colors", "2").Expect(0).Output);
    }

    [Theory]
    [InlineData("myciel4", 5)]
    [InlineData("queen7_7", 7)]
    [InlineData("le450_5a", 5)]
    public void Published_graphs_get_their_chromatic_numbers(string name, int colours) => Assert.StartsWith(
        $"c optimal\ns col {colours}\n", _sandbox.Tailcut("solve", Corpus.Find($"col/{name}.col")).Expect(0).Output);
}
