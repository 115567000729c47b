using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>States a graph's colouring. Vertex v's colour is variable v.</summary>
internal sealed class ColouringModel
{
    private static readonly long[] Difference = [1, -1];

    private readonly Graph _graph;
    private readonly Var[] _colours;

    // The vertices among which each colour appears only after the one before it.
    private readonly List<int> _ordered = [];

    /// <summary>
    /// With at most this many colours or, for null, with fewer than <see cref="First"/> and as few as can be.
    /// Unless it must be searched for, a greedy colouring that has few enough is stated as the only solution.
    /// </summary>
    public ColouringModel(ColourBounds bounds, int? colours, bool mustSearch = true)
    {
        (_graph, First, Fewest) = (bounds.Graph, colours is null ? bounds.Colouring : null, bounds.Clique.Length);

        // Colours past one more than the highest degree are never needed.
        Most = colours is { } given
            ? Math.Min(given, bounds.Neighbours.Select(near => near.Length).DefaultIfEmpty().Max() + 1)
            : bounds.Enough - 1;
        if (Most < Fewest)
        {
            (Statement, _colours) = (new Statement(), []);
            Statement.Add(Domain.Empty);
            return;
        }

        if (!mustSearch && bounds.Enough <= Most)
        {
            Statement = new Statement();
            _colours = Array.ConvertAll(bounds.Colouring, colour => Statement.Add(Domain.Between(colour, colour)));
            return;
        }

        (Statement, IReadOnlyList<Output> outputs, _) = Plain(_graph, Most);
        Statement.Shown = _colours = outputs[0].Vars;
        Var count = Statement.Add(Domain.Between(colours is null ? Fewest : Most, Most));
        if (colours is null)
        {
            Statement.Objective = new Objective(count, IsMaximum: false);
            Statement.Constraints.Add(new Constraint.Extreme(_colours, count, IsMaximum: true));
        }

        BreakSymmetry(bounds.Clique, bounds.Neighbours);
        if (Fewest > 2 && Statement[count].Contains(Fewest))
        {
            RequireEveryColour(bounds.Cliques, count);
        }
    }

    public Statement Statement { get; }

    /// <summary>When the fewest colours are sought: a colouring found without search.</summary>
    public int[]? First { get; }

    /// <summary>The size of a clique, which no colouring can beat.</summary>
    public int Fewest { get; }

    /// <summary>The most colours that a solution of the statement has.</summary>
    public int Most { get; }

    /// <summary>A variable for each vertex and a constraint for each edge, with nothing added.</summary>
    public static FlatZincModel Plain(Graph graph, int colours)
    {
        var statement = new Statement();
        Domain palette = Domain.Between(1, colours);
        Var[] vertices = [.. Enumerable.Range(0, graph.VertexCount).Select(_ => statement.Add(palette))];
        statement.Constraints.AddRange(graph.Edges.Select(edge =>
            new Constraint.Linear(Difference, [vertices[edge.One], vertices[edge.Other]], Relation.NotEqual, 0)));
        return new FlatZincModel(statement, [new Output("color", vertices, false, [new(1, vertices.Length)])]);
    }

    /// <summary>The colours in a solution, checked against the graph itself.</summary>
    public int[] ColouringOf(int[] values) => _graph.Checked(values[.._graph.VertexCount], Most);

    /// <summary>A colouring as values of the vertices' variables, renamed as the statement wants them.</summary>
    public IEnumerable<(Var Var, int Value)> ValuesOf(int[] colouring)
    {
        Dictionary<int, int> names = _ordered.Select(vertex => colouring[vertex]).Concat(colouring).Distinct().Index()
            .ToDictionary(it => it.Item, it => it.Index + 1);
        return _colours.Zip(colouring.Select(colour => names[colour]));
    }

    // Colours can be renamed, so each may be made to appear only after the one before it, in any order of vertices.
    // The order starts with the clique and goes on to the vertices most tied to those before.
    private void BreakSymmetry(int[] clique, int[][] neighbours)
    {
        const int OrderedVertices = 30;
        int[] ties = new int[neighbours.Length];
        Var highest = Statement.Constant(clique.Length);
        int ordered = Math.Min(ties.Length, clique.Length + (Most > Fewest + 1 ? OrderedVertices : 0));
        for (int place = 0; place < ordered; place++)
        {
            int vertex = place < clique.Length ? clique[place] : ties.AsSpan().IndexOf(ties.Max());
            ties[vertex] = int.MinValue;
            _ordered.Add(vertex);
            Array.ForEach(neighbours[vertex], other => ties[other]++);
            if (place < clique.Length)
            {
                Statement[_colours[vertex]] = Domain.Between(place + 1, place + 1);
                continue;
            }

            Var next = Statement.Add(Domain.Between(Fewest, Most));
            Statement.Constraints.Add(
                new Constraint.Linear(Difference, [_colours[vertex], highest], Relation.AtMost, 1));
            Statement.Constraints.Add(new Constraint.Extreme([_colours[vertex], highest], next, IsMaximum: true));
            highest = next;
        }
    }

    // A clique with as many vertices as there are colours has them all, which the edges alone reveal only by search.
    private void RequireEveryColour(List<int[]> cliques, Var count)
    {
        Dictionary<(Var, int), Var> flags = [];
        Var Is(Var variable, int value)
        {
            if (!flags.TryGetValue((variable, value), out Var flag))
            {
                flags[(variable, value)] = flag = Statement.Add(Domain.Boolean);
                Statement.Constraints.Add(
                    new Constraint.Linear([1], [variable], Relation.Equal, value, new(flag, true)));
            }

            return flag;
        }

        foreach (int[] clique in cliques.Take(_graph.VertexCount))
        {
            for (int colour = 1; colour <= Fewest; colour++)
            {
                Var[] places = Array.ConvertAll(clique, vertex => Is(_colours[vertex], colour));
                Statement.Constraints.Add(new Constraint.Clause(places, [Is(count, Fewest)]));
            }
        }
    }
}
