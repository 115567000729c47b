using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Bounding;

/// <summary>A free edge: its number in the graph, its two ends, their paths, and its scaled length.</summary>
internal readonly record struct FreeEdge(int Edge, int EndA, int EndB, int PathA, int PathB, long Length);

/// <summary>
/// Held and Karp's relaxation of a subproblem. Each forced path shrinks to a node. A 1-tree is a spanning tree on all
/// of those but the last, and two edges to the last. Every tour is one, and penalties change all tours alike, so the
/// lightest 1-tree bounds them all.
/// </summary>
internal sealed class OneTree(SparseGraph graph, FixedPoint scale)
{
    private readonly SpanningTree _spanning = new(graph.CityCount, graph.Edges.Length);

    // The ends are the cities that still need an edge.
    private readonly int[] _cityOf = new int[graph.CityCount];
    private readonly int[] _needed = new int[graph.CityCount];
    private readonly int[] _excess = new int[graph.CityCount];
    private readonly (int End, int Path)[] _placeOf = new (int, int)[graph.CityCount];
    private readonly FreeEdge[] _edges = new FreeEdge[graph.Edges.Length];
    private readonly List<FreeEdge> _atLast = [];
    private readonly int[] _chosen = new int[graph.CityCount];
    private int _endCount;
    private int _edgeCount;
    private long _forcedLength;

    /// <summary>The city at each end.</summary>
    public ReadOnlySpan<int> Ends => _cityOf.AsSpan(0, _endCount);

    public int PathCount { get; private set; }

    /// <summary>Those at the last path come last, after <see cref="InnerCount"/> others.</summary>
    public ReadOnlySpan<FreeEdge> Edges => _edges.AsSpan(0, _edgeCount);

    public int InnerCount { get; private set; }

    /// <summary>The 1-tree, as places in <see cref="Edges"/>. The two at the last path end it, lighter first.</summary>
    public ReadOnlySpan<int> Chosen => _chosen.AsSpan(0, PathCount);

    /// <summary>For each end, the 1-tree's edges there less those that it needs: a subgradient.</summary>
    public ReadOnlySpan<int> Excess => _excess.AsSpan(0, _endCount);

    /// <summary>How many edges it has looked at.</summary>
    public long Work { get; private set; }

    public static long WeightOf(in FreeEdge edge, ReadOnlySpan<long> penalties) =>
        edge.Length + penalties[edge.EndA] + penalties[edge.EndB];

    /// <summary>Takes a subproblem that is settled and not empty, or has nothing decided.</summary>
    public void Load(Subproblem problem)
    {
        (_endCount, PathCount, _forcedLength) = (0, 0, scale.Up(problem.ForcedLength));
        for (int city = 0; city < _placeOf.Length; city++)
        {
            if (problem.Needed(city) > 0)
            {
                int other = problem.OtherEnd(city);
                _placeOf[city] = (_endCount, other < city ? _placeOf[other].Path : PathCount++);
                (_cityOf[_endCount], _needed[_endCount]) = (city, problem.Needed(city));
                _endCount++;
            }
        }

        LoadEdges(problem.States);
    }

    /// <summary>Finds the lightest 1-tree under these penalties, and gives its bound; the maximum if none.</summary>
    public long Find(ReadOnlySpan<long> penalties)
    {
        if (PathCount == 0)
        {
            return _forcedLength;
        }

        Work += _edgeCount;
        ReadOnlySpan<FreeEdge> edges = Edges;
        Span<SpanningTree.Link> links = _spanning.Links[..InnerCount];
        for (int place = 0; place < links.Length; place++)
        {
            ref readonly FreeEdge edge = ref edges[place];
            links[place] = new(SpanningTree.KeyOf(WeightOf(edge, penalties), place), edge.PathA, edge.PathB);
        }

        if (!_spanning.Find(PathCount - 1, InnerCount, _chosen))
        {
            return long.MaxValue;
        }

        JoinLastPath(penalties);
        Span<int> excess = _excess.AsSpan(0, _endCount);
        excess.Clear();
        long bound = _forcedLength;
        foreach (int place in Chosen)
        {
            ref readonly FreeEdge edge = ref edges[place];
            bound += edge.Length;
            excess[edge.EndA]++;
            excess[edge.EndB]++;
        }

        for (int end = 0; end < excess.Length; end++)
        {
            bound += penalties[end] * (excess[end] -= _needed[end]);
        }

        return bound;
    }

    /// <summary>The cities in order, when no end has an excess.</summary>
    public int[] Order(Subproblem problem)
    {
        var paths = new Paths(graph.CityCount);
        for (int edge = 0; edge < graph.Edges.Length; edge++)
        {
            if (problem.States[edge] == EdgeState.Forced)
            {
                paths.TryAdd(graph.Edges[edge].A, graph.Edges[edge].B);
            }
        }

        foreach (int place in Chosen)
        {
            paths.TryAdd(_cityOf[_edges[place].EndA], _cityOf[_edges[place].EndB]);
        }

        return paths.Order();
    }

    private void LoadEdges(ReadOnlySpan<EdgeState> states)
    {
        _edgeCount = 0;
        _atLast.Clear();
        for (int edge = 0; states[edge..].IndexOf(EdgeState.Free) is >= 0 and var skipped; edge++)
        {
            edge += skipped;
            var (a, b) = (_placeOf[graph.Edges[edge].A], _placeOf[graph.Edges[edge].B]);
            var free = new FreeEdge(edge, a.End, b.End, a.Path, b.Path, scale.Up(graph.Lengths[edge]));
            if (Math.Max(a.Path, b.Path) == PathCount - 1)
            {
                _atLast.Add(free);
            }
            else
            {
                _edges[_edgeCount++] = free;
            }
        }

        _atLast.CopyTo(_edges, InnerCount = _edgeCount);
        _edgeCount += _atLast.Count;
    }

    private void JoinLastPath(ReadOnlySpan<long> penalties)
    {
        (long Weight, int Place) first = (long.MaxValue, 0), second = first;
        for (int place = InnerCount; place < _edgeCount; place++)
        {
            long weight = WeightOf(_edges[place], penalties);
            if (weight < second.Weight)
            {
                (first, second) = weight < first.Weight ? ((weight, place), first) : (first, (weight, place));
            }
        }

        (_chosen[PathCount - 2], _chosen[PathCount - 1]) = (first.Place, second.Place);
    }
}
