using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Colouring;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Tests.Constraints.Engine;
using static Tailcut.Solvers.Tests.Constraints.Families.QuasigroupTests;

namespace Tailcut.Solvers.Tests.Constraints.Colouring;

public class GraphTests
{
    [Fact]
    public void The_fewest_colours_are_those_of_the_plain_formula()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new SeededRandom(seed);
            (int size, int density) = (1 + random.Next(22), 1 + random.Next(5));
            var graph = new Graph(size, [..
                from one in Enumerable.Range(0, size)
                from other in Enumerable.Range(0, one)
                where random.Next(9) < density
                select (one, other)]);
            int fewest = Enumerable.Range(1, size).First(k => Once(new CdclSearch(graph.ToFormula(k))).IsSatisfiable);
            ConstraintOptions options = seed % 2 == 0 ? Solving.Plain : Solving.Learning;
            int[]? Colour(int? colours) => new ColouringModel(new ColourBounds(graph), colours) is var model
                && Solving.Of(model.Statement, options).Answer.Values is { } values
                ? model.ColouringOf(values)
                : model.First;

            Assert.Equal(fewest, Colour(null)!.Max());
            Assert.NotNull(Colour(fewest));
            Assert.NotNull(Colour(fewest + 2));
            Assert.True(fewest == 1 || Colour(fewest - 1) is null);
        }
    }

    [Fact]
    public void A_flat_graph_has_its_edges_a_colouring_and_even_degrees()
    {
        var graph = Graph.Flat(90, 210, 3, seed: 1);
        Assert.Equal(210, graph.Edges.Count);
        Assert.All(graph.Neighbours(), near => Assert.InRange(near.Length, 4, 6));
        Assert.True(Once(new CdclSearch(graph.ToFormula(3))).IsSatisfiable);
    }

    [Theory]
    [InlineData(0, 400, 400)]
    [InlineData(0.5, 205, 230)]
    [InlineData(1, 15, 55)]
    public void A_morph_keeps_its_share_of_the_ring(double fraction, int least, int most)
    {
        var graph = Graph.Morphed(100, 8, fraction, seed: 1);
        Assert.Equal(400, graph.Edges.Count);
        Assert.InRange(graph.Edges.Count(edge => edge.Other - edge.One is <= 4 or >= 96), least, most);
    }

    [Theory]
    [InlineData("c a path\np edge 3 2\ne 1 2\ne 3 2\n", 0)]
    [InlineData("\uFEFFP COL 3 4\r\n\r\nE 1 2\r\ne\t2\t1\r\nn 1 7\r\ne 2 3 1.5\r\ne 3 2", 0)]
    [InlineData("p edge 3 3\ne 1 2\ne 2 2\ne 2 3\n", 1)]
    [InlineData("p edge 3 9\ne 1 2\ne 2 3\n", 1)]
    [InlineData("A path of three\n\np edge 3 2\ne 1 2\ne 2 3\n", 1)]
    public void A_file_is_read_as_people_write_it(string text, int warningCount)
    {
        List<string> warnings = [];
        Assert.Equal([(0, 1), (1, 2)], Read(text, warnings.Add).Edges);
        Assert.Equal(warningCount, warnings.Count);
    }

    [Theory]
    [InlineData("e 1 2\n", "g.col:1: Expected the header")]
    [InlineData("p cnf 3 1\n1 2 0\n", "g.col:1: Expected the header")]
    [InlineData("p edge 3 1\ne 0 1\n", "g.col:2: There is no vertex 0")]
    [InlineData("p edge 3 2\ne 1\ne 2 3", "g.col:2: An edge needs")]
    [InlineData("p edge 3 1\n1 2\n", "g.col:2: Expected an edge")]
    [InlineData("p edge 3 2\ne 1 2 e 2 3\n", "g.col:2: Give each edge a line")]
    [InlineData("p edge 99999999999 1\n", "g.col:1: The graph passes the limit")]
    [InlineData("p edge 3 50000001\n", "g.col:1: The graph passes the limit")]
    public void A_bad_file_gets_its_line_and_cause(string text, string start) =>
        Assert.StartsWith(start, Assert.Throws<InputException>(() => Read(text, _ => { })).Message);

    [Fact]
    public void A_damaged_file_is_read_or_refused_with_a_message() =>
        Mutator.Check(2000, ["c a path\np edge 3 2\nn 1 5\ne 1 2\ne 3 2\n"], text =>
        {
            if (Record.Exception(() => Read(text, Mutator.AssertPlain)) is { } fault)
            {
                Mutator.AssertPlain(Assert.IsType<InputException>(fault).Message);
            }
        });

    private static Graph Read(string text, Action<string> warn) =>
        GraphFile.Read(Mutator.StreamOf(text), "g.col", warn);
}
