namespace Tailcut.Solvers.Tours.Distances;

/// <summary>Two cities, the smaller number first.</summary>
internal readonly record struct Edge(int A, int B)
{
    public static Edge Of(int a, int b) => new(Math.Min(a, b), Math.Max(a, b));

    public static IEnumerable<Edge> Along(IReadOnlyList<int> tour) =>
        tour.Select((city, place) => Of(city, tour[(place + 1) % tour.Count]));
}

/// <summary>An edge as one of its cities sees it.</summary>
internal readonly record struct Arc(int To, int Edge, long Length);

/// <summary>Some of a problem's edges, numbered from the shortest. It never changes.</summary>
internal sealed class SparseGraph
{
    private readonly int[] _firstArc;
    private readonly Arc[] _arcs;

    /// <param name="distances">The problem.</param>
    /// <param name="edges">In any order, perhaps repeated.</param>
    public SparseGraph(DistanceTable distances, IEnumerable<Edge> edges)
    {
        Edges = [.. edges.Distinct()];
        Lengths = Array.ConvertAll(Edges, edge => distances[edge.A, edge.B]);
        Array.Sort(Lengths, Edges);

        _firstArc = new int[distances.Count + 1];
        foreach ((int a, int b) in Edges)
        {
            _firstArc[a]++;
            _firstArc[b]++;
        }

        for (int city = 1; city < _firstArc.Length; city++)
        {
            _firstArc[city] += _firstArc[city - 1];
        }

        _arcs = new Arc[2 * Edges.Length];
        for (int edge = Edges.Length - 1; edge >= 0; edge--)
        {
            (int a, int b) = Edges[edge];
            _arcs[--_firstArc[a]] = new Arc(b, edge, Lengths[edge]);
            _arcs[--_firstArc[b]] = new Arc(a, edge, Lengths[edge]);
        }
    }

    public int CityCount => _firstArc.Length - 1;

    public Edge[] Edges { get; }

    public long[] Lengths { get; }

    /// <summary>Shortest first.</summary>
    public ReadOnlySpan<Arc> ArcsOf(int city) => _arcs.AsSpan(_firstArc[city].._firstArc[city + 1]);

    /// <summary>The number of the edge between two cities, or −1.</summary>
    public int Find(int a, int b)
    {
        foreach (Arc arc in ArcsOf(a))
        {
            if (arc.To == b)
            {
                return arc.Edge;
            }
        }

        return -1;
    }
}
