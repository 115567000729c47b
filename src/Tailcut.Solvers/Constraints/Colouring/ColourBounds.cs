namespace Tailcut.Solvers.Constraints.Colouring;

/// <summary>What is known of a graph's colours without search.</summary>
internal sealed class ColourBounds
{
    public ColourBounds(Graph graph)
    {
        (Graph, Neighbours) = (graph, graph.Neighbours());
        var greedy = new GreedyBounds(Neighbours);
        Cliques = greedy.LargestCliques();
        Clique = Cliques.FirstOrDefault() ?? (graph.VertexCount > 0 ? [0] : []);
        int[] colouring = greedy.Colouring();
        Enough = colouring.DefaultIfEmpty().Max();
        Colouring = graph.Checked(colouring, Enough);
    }

    public Graph Graph { get; }

    public int[][] Neighbours { get; }

    /// <summary>The largest cliques that the greedy search found.</summary>
    public List<int[]> Cliques { get; }

    /// <summary>One of those cliques. No colouring has fewer colours than it has vertices.</summary>
    public int[] Clique { get; }

    public int[] Colouring { get; }

    /// <summary>The number of colours in <see cref="Colouring"/>.</summary>
    public int Enough { get; }
}
