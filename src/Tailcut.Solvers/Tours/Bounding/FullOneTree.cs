using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Bounding;

/// <summary>
/// The lightest 1-tree among all edges, in quadratic time and linear memory. Only its bound holds for the whole
/// problem. The last city is the one outside the spanning tree.
/// </summary>
internal sealed class FullOneTree
{
    private readonly DistanceTable _distances;
    private readonly FixedPoint _scale;
    private readonly long[] _penalties;

    // In the order in which Prim's method takes them, so that a parent comes before its children.
    private readonly (int City, int Parent, long Weight)[] _nodes;
    private readonly Shortlist _atLast = new(2);

    public FullOneTree(DistanceTable distances, FixedPoint scale, ReadOnlySpan<long> penalties, CancellationToken stop)
    {
        (_distances, _scale, _penalties) = (distances, scale, penalties.ToArray());
        _nodes = [.. Enumerable.Range(0, Last).Select(city => (city, 0, long.MaxValue))];
        for (int city = 0; city < Last; city++)
        {
            _atLast.Offer(city, WeightOf(Last, city));
        }

        Bound = _atLast.Keys[0] + _atLast.Keys[1] - (2 * _penalties.Sum());
        for (int taken = 1; taken < _nodes.Length; taken++)
        {
            stop.ThrowIfCancellationRequested();
            TakeNearest(taken);
            Bound += _nodes[taken].Weight;
        }
    }

    public long Bound { get; }

    public IEnumerable<Edge> Edges => _nodes.Skip(1).Select(node => Edge.Of(node.City, _nodes[node.Parent].City))
        .Concat([Edge.Of(_atLast.Items[0], Last), Edge.Of(_atLast.Items[1], Last)]);

    private int Last => _distances.Count - 1;

    /// <summary>At each city, the few edges that would add least to the bound: Helsgaun's α-nearest.</summary>
    public List<Edge> Likeliest(int each, CancellationToken stop)
    {
        Shortlist[] lists = [.. Enumerable.Range(0, _distances.Count).Select(_ => new Shortlist(each))];
        Price(
            (a, b, rise) =>
            {
                lists[a].Offer(b, rise);
                lists[b].Offer(a, rise);
            },
            stop);
        return [.. lists.SelectMany((list, city) => list.Items.ToArray().Select(other => Edge.Of(city, other)))];
    }

    /// <summary>The edges that a tour can use and stay within the ceiling; null if more than the limit.</summary>
    public List<Edge>? Survivors(long ceiling, int limit, CancellationToken stop)
    {
        List<Edge> edges = [];
        Price(
            (a, b, rise) =>
            {
                if (Bound + rise <= ceiling && edges.Count <= limit)
                {
                    edges.Add(Edge.Of(a, b));
                }
            },
            stop);
        return edges.Count <= limit ? edges : null;
    }

    private long WeightOf(int a, int b) => _scale.Up(_distances[a, b]) + _penalties[a] + _penalties[b];

    private void TakeNearest(int taken)
    {
        (int newest, int nearest, long least) = (_nodes[taken - 1].City, taken, long.MaxValue);
        for (int place = taken; place < _nodes.Length; place++)
        {
            ref var node = ref _nodes[place];
            if (WeightOf(newest, node.City) is var weight && weight < node.Weight)
            {
                (node.Parent, node.Weight) = (taken - 1, weight);
            }

            if (node.Weight < least)
            {
                (nearest, least) = (place, node.Weight);
            }
        }

        (_nodes[taken], _nodes[nearest]) = (_nodes[nearest], _nodes[taken]);
    }

    /// <summary>Gives each edge with what forcing it adds: its weight, less the heaviest on its cycle.</summary>
    private void Price(Action<int, int, long> take, CancellationToken stop)
    {
        long[] heaviest = new long[_nodes.Length];
        int[] isAbove = new int[_nodes.Length];
        for (int from = 0; from < _nodes.Length; from++)
        {
            stop.ThrowIfCancellationRequested();
            heaviest[from] = long.MinValue;
            for (int place = from; place > 0; place = _nodes[place].Parent)
            {
                heaviest[_nodes[place].Parent] = Math.Max(heaviest[place], _nodes[place].Weight);
                isAbove[_nodes[place].Parent] = from;
            }

            int city = _nodes[from].City;
            for (int to = 0; to < from; to++)
            {
                if (isAbove[to] != from)
                {
                    heaviest[to] = Math.Max(heaviest[_nodes[to].Parent], _nodes[to].Weight);
                }

                take(city, _nodes[to].City, WeightOf(city, _nodes[to].City) - heaviest[to]);
            }

            take(city, Last, Math.Max(0, WeightOf(city, Last) - _atLast.Keys[1]));
        }
    }
}
