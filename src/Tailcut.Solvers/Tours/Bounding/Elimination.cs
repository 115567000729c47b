using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Bounding;

/// <summary>
/// Decides edges by what one exchange would add to the lightest 1-tree (Volgenant and Jonker 1983). An edge is
/// forbidden if bringing it in lifts the bound past the ceiling, and forced if leaving it out does.
/// </summary>
internal sealed class Elimination(SparseGraph graph)
{
    private const long Never = long.MaxValue / 2;

    private readonly Node[] _nodes = new Node[graph.CityCount];
    private readonly bool[] _isChosen = new bool[graph.Edges.Length];

    /// <summary>Works on the last ascent's subproblem, and gives the number of edges decided.</summary>
    public int Apply(Subproblem problem, Ascent ascent, long ceiling)
    {
        OneTree tree = ascent.Tree;
        long room = ceiling - tree.Find(ascent.Penalties);
        _isChosen.AsSpan(0, tree.Edges.Length).Clear();
        foreach (int place in tree.Chosen)
        {
            _isChosen[place] = true;
        }

        Hang(tree, ascent.Penalties);
        int decided = DecideInner(problem, tree, ascent.Penalties, room)
            + DecideAtLastPath(problem, tree, ascent.Penalties, room);
        problem.Settle();
        return decided;
    }

    /// <summary>Gives each node its parent, by removing leaves. A parent's rank is above its children's.</summary>
    private void Hang(OneTree tree, ReadOnlySpan<long> penalties)
    {
        Span<Node> nodes = _nodes.AsSpan(0, tree.PathCount - 1);
        nodes.Fill(new Node { Rank = int.MaxValue, Replacement = Never });
        foreach (int place in tree.Chosen[..^2])
        {
            nodes[tree.Edges[place].PathA].Toggle(place, 1);
            nodes[tree.Edges[place].PathB].Toggle(place, 1);
        }

        for (int start = 0, rank = 0; start < nodes.Length; start++)
        {
            for (int leaf = start; nodes[leaf].Degree == 1; leaf = nodes[leaf].Parent)
            {
                ref Node node = ref nodes[leaf];
                FreeEdge edge = tree.Edges[node.Place];
                (node.Degree, node.Rank, node.Parent) = (0, rank++, edge.PathA ^ edge.PathB ^ leaf);
                node.Weight = OneTree.WeightOf(edge, penalties);
                nodes[node.Parent].Toggle(node.Place, -1);
            }
        }
    }

    private int DecideInner(Subproblem problem, OneTree tree, ReadOnlySpan<long> penalties, long room)
    {
        int decided = 0;
        for (int place = 0; place < tree.InnerCount; place++)
        {
            FreeEdge edge = tree.Edges[place];
            if (!_isChosen[place] && ExchangeCost(edge, OneTree.WeightOf(edge, penalties)) > room)
            {
                problem.Forbid(edge.Edge);
                decided++;
            }
        }

        foreach (ref Node node in _nodes.AsSpan(0, tree.PathCount - 1))
        {
            if (node.Rank < int.MaxValue && node.Replacement - node.Weight > room)
            {
                problem.Force(tree.Edges[node.Place].Edge);
                decided++;
            }
        }

        return decided;
    }

    /// <summary>Walks the cycle that an edge closes. It could replace any edge there, best the heaviest.</summary>
    private long ExchangeCost(FreeEdge edge, long weight)
    {
        long heaviest = -Never;
        for ((int a, int b) = (edge.PathA, edge.PathB); a != b; a = _nodes[a].Parent)
        {
            (a, b) = _nodes[a].Rank < _nodes[b].Rank ? (a, b) : (b, a);
            heaviest = Math.Max(heaviest, _nodes[a].Weight);
            _nodes[a].Replacement = Math.Min(_nodes[a].Replacement, weight);
        }

        return weight - heaviest;
    }

    private int DecideAtLastPath(Subproblem problem, OneTree tree, ReadOnlySpan<long> penalties, long room)
    {
        long second = OneTree.WeightOf(tree.Edges[tree.Chosen[^1]], penalties), third = Never;
        int decided = 0;
        for (int place = tree.InnerCount; place < tree.Edges.Length; place++)
        {
            long weight = OneTree.WeightOf(tree.Edges[place], penalties);
            third = _isChosen[place] ? third : Math.Min(third, weight);
            if (weight - second > room)
            {
                problem.Forbid(tree.Edges[place].Edge);
                decided++;
            }
        }

        foreach (int place in tree.Chosen[^2..])
        {
            if (third - OneTree.WeightOf(tree.Edges[place], penalties) > room)
            {
                problem.Force(tree.Edges[place].Edge);
                decided++;
            }
        }

        return decided;
    }

    private struct Node
    {
        public int Degree;

        // The exclusive or of its edges' places, which for a leaf is that of the edge to its parent.
        public int Place;
        public int Parent;
        public int Rank;

        // The weights of the edge to the parent, and of the lightest edge that could replace it.
        public long Weight;
        public long Replacement;

        public void Toggle(int place, int change) => (Place, Degree) = (Place ^ place, Degree + change);
    }
}
