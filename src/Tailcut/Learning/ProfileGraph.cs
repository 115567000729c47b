namespace Tailcut;

/// <summary>
/// Streeter's profile graph. A node is a profile below the bound: how many runs of each move have been made. An edge
/// makes the next runs of one move, so a path from the empty profile to the bound is a schedule. Edge
/// <c>node × moves + move</c> always leads to a later node, or to the end.
/// </summary>
internal sealed class ProfileGraph
{
    private const int End = -1;

    private readonly Move[] _moves;
    private readonly CostModel _costModel;
    private readonly Regularity? _regularity;
    private readonly List<long> _nextCounts = [1];
    private int[] _targets = [];
    private int[] _runs = [];

    private ProfileGraph(Move[] moves, CostModel costModel, Regularity? regularity) =>
        (_moves, _costModel, _regularity) = (moves, costModel, regularity);

    /// <summary>Sees a profile's counts and state, and says whether to go on.</summary>
    private delegate bool Visitor<T>(long[] counts, T state);

    public int Edges => _targets.Length;

    public int Nodes => _targets.Length / _moves.Length;

    /// <summary>
    /// The graph of all schedules of these moves, or of the α-regular ones. Null if it has too many edges.
    /// </summary>
    public static ProfileGraph? Build(Move[] moves, CostModel costModel, Regularity? regularity, long maxEdges)
    {
        // A profile is known by a random linear hash of its counts; among a million, two collide once in 10⁷ graphs.
        var graph = new ProfileGraph(moves, costModel, regularity);
        ulong[] keys = [.. moves.Select((_, move) => SeededRandom.Mix((ulong)move + 1))];
        var nodes = new Dictionary<ulong, int>();
        ulong Extend(ulong hash, int move, long runs) => hash + keys[move] * (ulong)runs;
        bool Number(long[] _, ulong hash) =>
            nodes.TryAdd(hash, nodes.Count) && (long)nodes.Count * moves.Length <= maxEdges;
        if (!graph.Walk(0UL, Extend, Number))
        {
            return null;
        }

        int edge = 0;
        (graph._targets, graph._runs) = (new int[nodes.Count * moves.Length], new int[nodes.Count * moves.Length]);
        graph.Walk(0UL, Extend, (counts, hash) =>
        {
            for (int move = 0; move < moves.Length; move++, edge++)
            {
                graph._runs[edge] = (int)Math.Min(graph.NextCount(counts[move]) - counts[move], int.MaxValue);
                graph._targets[edge] = nodes.GetValueOrDefault(Extend(hash, move, graph._runs[edge]), End);
            }

            return true;
        });
        return graph;
    }

    /// <summary>
    /// Adds an instance's cost on each edge, times a factor. A path's weight is then its schedule's cost.
    /// </summary>
    public void Weigh(InstanceState start, double factor, double[] weights)
    {
        int edge = 0;
        Walk(start, After, (_, state) =>
        {
            for (int move = 0; move < _moves.Length && !state.IsSettled; move++)
            {
                InstanceState next = state.Copy();
                double cost = next.Take(BlockOf(edge + move));

                // Failed runs can leave time over at the end of a path; the schedule is given no credit for it.
                double leftOver = _targets[edge + move] == End ? next.Unsolved * Math.Max(0, next.Left) : 0;
                weights[edge + move] += factor * (cost + leftOver);
            }

            edge += _moves.Length;
            return true;
        });

        InstanceState After(InstanceState state, int move, long runs)
        {
            if (!state.IsSettled)
            {
                (state = state.Copy()).Skip(new Block(_moves[move], runs));
            }

            return state;
        }
    }

    /// <summary>Lemma 1: the schedule of least weight, up to where nothing is left to solve.</summary>
    public Schedule ShortestPath(double[] weights)
    {
        double[] distances = new double[Nodes];
        int[] best = new int[Nodes];
        for (int node = Nodes - 1; node >= 0; node--)
        {
            distances[node] = double.PositiveInfinity;
            for (int edge = node * _moves.Length; edge < (node + 1) * _moves.Length; edge++)
            {
                // At a tie the longer cutoff wins, as the safer one.
                double distance = weights[edge] + At(distances, edge);
                if (distance <= distances[node])
                {
                    (distances[node], best[node]) = (distance, edge);
                }
            }
        }

        return Follow(node => node > 0 && distances[node] <= 1e-9 * distances[0] ? End : best[node]);
    }

    /// <summary>
    /// For each node, the logarithm of the sum of exp(−rate × weight) over its paths to the end (György and Ottucsák).
    /// At rate 0, that of the first node counts the schedules.
    /// </summary>
    public double[] LogSums(double[] weights, double rate)
    {
        double[] sums = new double[Nodes], costModel = new double[_moves.Length];
        for (int node = Nodes - 1; node >= 0; node--)
        {
            sums[node] = Odds(node, weights, rate, sums, costModel) + PortableMath.Log(WeightedChoice.Total(costModel));
        }

        return sums;
    }

    /// <summary>A schedule drawn with a chance in proportion to exp(−rate × weight).</summary>
    public Schedule DrawPath(double[] weights, double rate, SeededRandom random)
    {
        double[] sums = LogSums(weights, rate), costModel = new double[_moves.Length];
        return Follow(node =>
        {
            Odds(node, weights, rate, sums, costModel);
            return node * _moves.Length + WeightedChoice.Draw(costModel, random);
        });
    }

    /// <summary>
    /// Fills in the odds of a node's edges, scaled to at most 1, and returns the logarithm of the scale.
    /// </summary>
    private double Odds(int node, double[] weights, double rate, double[] sums, double[] odds)
    {
        for (int move = 0, edge = node * odds.Length; move < odds.Length; move++, edge++)
        {
            odds[move] = At(sums, edge) - rate * weights[edge];
        }

        double greatest = odds.Max();
        for (int move = 0; move < odds.Length; move++)
        {
            odds[move] = PortableMath.Exp(odds[move] - greatest);
        }

        return greatest;
    }

    private double At(double[] ofNodes, int edge) => _targets[edge] == End ? 0 : ofNodes[_targets[edge]];

    private Block BlockOf(int edge) => new(_moves[edge % _moves.Length], _runs[edge]);

    private Schedule Follow(Func<int, int> edgeFrom)
    {
        var blocks = new List<Block>();
        for (int node = 0; node != End && edgeFrom(node) is var edge and not End; node = _targets[edge])
        {
            blocks.Add(BlockOf(edge));
        }

        return new Schedule(blocks);
    }

    private long NextCount(long count)
    {
        if (_regularity is not { } regularity)
        {
            return count + 1;
        }

        int found = _nextCounts.BinarySearch(count + 1);
        if (found < 0 && ~found == _nextCounts.Count)
        {
            _nextCounts.Add((long)regularity.RoundUp(count + 1));
        }

        return _nextCounts[found < 0 ? ~found : found];
    }

    /// <summary>Visits the profiles in the lexicographic order of their counts, which no edge goes against.</summary>
    private bool Walk<T>(T start, Func<T, int, long, T> extend, Visitor<T> visit)
    {
        long[] counts = new long[_moves.Length];
        return From(0, 0, start);

        bool From(int firstMove, double size, T state)
        {
            bool goesOn = visit(counts, state);
            for (int move = _moves.Length - 1; move >= firstMove && goesOn; move--)
            {
                T extended = state;
                double each = _moves[move].Cutoff + _costModel.Overhead;
                for (long count = 1; goesOn && size + count * each < _costModel.Bound; count = NextCount(count))
                {
                    extended = extend(extended, move, count - counts[move]);
                    counts[move] = count;
                    goesOn = From(move + 1, size + count * each, extended);
                }

                counts[move] = 0;
            }

            return goesOn;
        }
    }
}
