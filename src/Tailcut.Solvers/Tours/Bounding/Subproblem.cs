using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Bounding;

internal enum EdgeState : byte
{
    Free,
    Forced,
    Forbidden,
}

/// <summary>
/// The tours of a graph that use some edges and avoid others, with the penalties that have bounded them best. The
/// forced edges form paths.
/// </summary>
internal sealed class Subproblem
{
    private readonly SparseGraph _graph;
    private readonly EdgeState[] _states;
    private readonly City[] _cities;
    private readonly Stack<int> _unsettled = [];
    private int _forcedCount;

    /// <summary>All of the graph's tours. Nothing follows from the graph itself until <see cref="Settle"/>.</summary>
    public Subproblem(SparseGraph graph)
    {
        _graph = graph;
        _states = new EdgeState[graph.Edges.Length];
        _cities = new City[graph.CityCount];
        Penalties = new long[graph.CityCount];
        for (int city = 0; city < _cities.Length; city++)
        {
            _cities[city] = new City { Needed = 2, Free = graph.ArcsOf(city).Length, OtherEnd = city };
            _unsettled.Push(city);
        }
    }

    public ReadOnlySpan<EdgeState> States => _states;

    /// <summary>Held and Karp's π: what is added to each edge at a city, in scaled units.</summary>
    public long[] Penalties { get; }

    public long ForcedLength { get; private set; }

    /// <summary>Whether it is known to hold no tour.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>How many more edges a city needs.</summary>
    public int Needed(int city) => _cities[city].Needed;

    /// <summary>For a city that needs an edge: where its forced path ends.</summary>
    public int OtherEnd(int city) => _cities[city].OtherEnd;

    /// <summary>Becomes a settled subproblem of the same graph.</summary>
    public void CopyFrom(Subproblem other)
    {
        other._states.AsSpan().CopyTo(_states);
        other._cities.AsSpan().CopyTo(_cities);
        other.Penalties.AsSpan().CopyTo(Penalties);
        (_forcedCount, ForcedLength, IsEmpty) = (other._forcedCount, other.ForcedLength, other.IsEmpty);
        _unsettled.Clear();
    }

    /// <summary>Forces the edge numbered <c>branch / 2</c> if the branch is even, and else forbids it.</summary>
    public void Take(long branch)
    {
        if (long.IsEvenInteger(branch))
        {
            Force((int)(branch / 2));
        }
        else
        {
            Forbid((int)(branch / 2));
        }

        Settle();
    }

    public void Force(int edge)
    {
        if (_states[edge] == EdgeState.Forced)
        {
            return;
        }

        (int a, int b) = _graph.Edges[edge];
        IsEmpty |= _states[edge] == EdgeState.Forbidden || Needed(a) == 0 || Needed(b) == 0;
        if (IsEmpty)
        {
            return;
        }

        Decide(edge, EdgeState.Forced);
        _cities[a].Needed--;
        _cities[b].Needed--;
        _forcedCount++;
        ForcedLength += _graph.Lengths[edge];

        // The edge between the new path's ends would close a cycle too early, unless it is the last one needed.
        (int farA, int farB) = (OtherEnd(a), OtherEnd(b));
        (_cities[farA].OtherEnd, _cities[farB].OtherEnd) = (farB, farA);
        if (_forcedCount < _cities.Length - 1 && _graph.Find(farA, farB) is >= 0 and var closing && closing != edge)
        {
            Forbid(closing);
        }
    }

    /// <summary>Gives it up, as if it held no tour.</summary>
    public void Close() => IsEmpty = true;

    public void Forbid(int edge)
    {
        IsEmpty |= _states[edge] == EdgeState.Forced;
        if (_states[edge] == EdgeState.Free)
        {
            Decide(edge, EdgeState.Forbidden);
        }
    }

    /// <summary>Draws all that follows from each city's having two edges.</summary>
    public void Settle()
    {
        while (_unsettled.TryPop(out int city))
        {
            (int needed, int free) = (Needed(city), _cities[city].Free);
            IsEmpty |= free < needed;
            if (IsEmpty || free == 0 || (needed > 0 && free > needed))
            {
                continue;
            }

            foreach (Arc arc in _graph.ArcsOf(city))
            {
                if (_states[arc.Edge] == EdgeState.Free && needed == 0)
                {
                    Forbid(arc.Edge);
                }
                else if (_states[arc.Edge] == EdgeState.Free)
                {
                    Force(arc.Edge);
                }
            }
        }
    }

    private void Decide(int edge, EdgeState state)
    {
        (int a, int b) = _graph.Edges[edge];
        _states[edge] = state;
        _cities[a].Free--;
        _cities[b].Free--;
        _unsettled.Push(a);
        _unsettled.Push(b);
    }

    private struct City
    {
        public int Needed;
        public int Free;
        public int OtherEnd;
    }
}
