using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Improving;

/// <summary>
/// Lin and Kernighan's descent, with chains of 3-opt moves, among which are all 2-opt and Or-opt moves. A move removes
/// the edges (t1, t2), (t3, t4) and (t5, t6), and adds (t2, t3), (t4, t5) and (t6, t1).
/// </summary>
internal sealed class LinKernighan(DistanceTable distances, ArrayTour ring, SparseGraph candidates)
{
    private const int MaxChain = 6;
    private const int Breadth = 12;
    private const int None = -1;

    // The cities around which something has changed since they were last looked at.
    private readonly Queue<int> _awake = [];
    private readonly bool[] _isAwake = new bool[distances.Count];

    // The moves of the chain under way.
    private readonly List<Move> _chain = [];

    /// <summary>The edges that a move may add, apart from its last.</summary>
    public SparseGraph Candidates { get; set; } = candidates;

    /// <summary>How many edges it has considered.</summary>
    public long Work { get; private set; }

    public void Wake(params ReadOnlySpan<int> cities)
    {
        foreach (int city in cities)
        {
            if (city != None && !_isAwake[city])
            {
                _isAwake[city] = true;
                _awake.Enqueue(city);
            }
        }
    }

    /// <summary>Improves the tour until no city is awake, or it is stopped, and gives the length saved.</summary>
    public long Descend(CancellationToken stop)
    {
        long saved = 0;
        while (!stop.IsCancellationRequested && _awake.TryDequeue(out int city))
        {
            _isAwake[city] = false;
            long gain = Improve(city, ring.After(city, 1));
            saved += gain > 0 ? gain : Improve(city, ring.After(city, -1));
        }

        return saved;
    }

    /// <summary>Makes the most promising moves in turn until one gains. If none does, takes them all back.</summary>
    private long Improve(int t1, int t2)
    {
        int mark = ring.Mark;
        long open = distances[t1, t2];
        _chain.Clear();
        while (!distances.IsFixed(t1, t2) && Find(t1, t2, open) is { } move)
        {
            long gain = move.Open - distances[move.Last, t1];
            if (gain <= 0 && _chain.Count == MaxChain - 1)
            {
                break;
            }

            Make(t1, move);
            if (gain > 0)
            {
                foreach (Move made in _chain)
                {
                    Wake(t1, made.T2, made.T3, made.T4, made.T5, made.Last);
                }

                return gain;
            }

            (t2, open) = (move.Last, move.Open);
        }

        ring.ReturnTo(mark);
        return 0;
    }

    /// <summary>The first move that gains, or else the one with the largest partial gain.</summary>
    private Move? Find(int t1, int t2, long open)
    {
        int way = ring.WayOf(t1, t2);
        Move? best = null;
        foreach ((int t3, _, long added) in Near(t2))
        {
            if (added >= open)
            {
                break;
            }

            if (t3 != t1 && t3 != ring.After(t2, way)
                && (Extend(t1, new Move(t2, t3, ring.After(t3, -way), None, None, open - added), way, ref best)
                    || Extend(t1, new Move(t2, t3, ring.After(t3, way), None, None, open - added), way, ref best)))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Tries the ways to finish a move that is about to remove (t3, t4). True if one gains.</summary>
    private bool Extend(int t1, Move start, int way, ref Move? best)
    {
        (int t2, int t3, int t4, _, _, long open) = start;
        if (distances.IsFixed(t3, t4))
        {
            return false;
        }

        // Otherwise t2 … t3 has become a cycle of its own, which the third exchange must open.
        bool staysWhole = t4 == ring.After(t3, -way);
        open += distances[t3, t4];
        if (staysWhole && open > distances[t4, t1])
        {
            best = start with { Last = t4, Open = open };
            return true;
        }

        (int ahead, int behind) = (ring.After(t4, 1), ring.After(t4, -1));
        foreach ((int t5, _, long added) in Near(t4))
        {
            Work++;
            if (added >= open)
            {
                break;
            }

            if (t5 == ahead || t5 == behind || t5 == t1)
            {
                continue;
            }

            bool isInside = ring.IsBetween(t2, t5, t3, way);
            Move move = start with { T5 = t5, Open = open - added };
            if (((isInside || staysWhole) && Close(t1, move, ring.After(t5, isInside ? way : -way), ref best))
                || (isInside && !staysWhole && t5 != t2 && Close(t1, move, ring.After(t5, -way), ref best)))
            {
                return true;
            }
        }

        return false;
    }

    private bool Close(int t1, in Move move, int t6, ref Move? best)
    {
        if (distances.IsFixed(move.T5, t6))
        {
            return false;
        }

        long open = move.Open + distances[move.T5, t6];
        bool gains = open > distances[t6, t1];
        if (gains || (open > (best?.Open ?? 0) && !WasAdded(move.T5, t6)))
        {
            best = move with { Last = t6, Open = open };
        }

        return gains;
    }

    private bool WasAdded(int a, int b)
    {
        Edge edge = Edge.Of(a, b);
        foreach (Move move in _chain)
        {
            if (edge == Edge.Of(move.T2, move.T3) || edge == Edge.Of(move.T4, move.T5))
            {
                return true;
            }
        }

        return false;
    }

    private void Make(int t1, Move move)
    {
        _chain.Add(move);
        (int t2, int t3, int t4, int t5, int t6, _) = move;
        int way = ring.WayOf(t1, t2);
        if (t4 == ring.After(t3, -way))
        {
            ring.Flip(t1, t2, t4);
            if (t5 != None)
            {
                ring.Flip(t1, t4, t6);
            }
        }
        else if (t6 == ring.After(t5, way))
        {
            // t2 … t5 and t6 … t3 change places.
            ring.Flip(t1, t2, t3);
            ring.Flip(t1, t3, t6);
            ring.Flip(t3, t5, t2);
        }
        else
        {
            ring.Flip(t1, t2, t6);
            ring.Flip(t2, t5, t3);
        }
    }

    private ReadOnlySpan<Arc> Near(int city)
    {
        ReadOnlySpan<Arc> arcs = Candidates.ArcsOf(city);
        return arcs[..Math.Min(arcs.Length, Breadth)];
    }

    /// <summary>
    /// Last is t6, or t4 in a 2-opt move, which has no t5. Open is the chain's gain before (Last, t1) is added.
    /// </summary>
    private readonly record struct Move(int T2, int T3, int T4, int T5, int Last, long Open);
}
