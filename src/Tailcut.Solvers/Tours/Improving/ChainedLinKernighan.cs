using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Improving;

/// <summary>
/// Chained Lin–Kernighan (Martin, Otto and Felten 1991): kicks the tour, descends, and keeps the result unless it is
/// longer.
/// </summary>
internal sealed class ChainedLinKernighan
{
    private const int WalkLength = 12;
    private const int KicksInShake = 12;

    private readonly DistanceTable _distances;
    private readonly Incumbent _incumbent;
    private readonly SeededRandom _random;
    private readonly ArrayTour _ring;
    private readonly LinKernighan _descent;
    private long _length;
    private long _kicksSinceGain;

    public ChainedLinKernighan(
        DistanceTable distances, SparseGraph candidates, Incumbent incumbent, SeededRandom random)
    {
        (_distances, _incumbent, _random) = (distances, incumbent, random);
        _ring = new ArrayTour(distances.Count);
        _descent = new LinKernighan(distances, _ring, candidates);
        _ring.Load(incumbent.Tour.Cities);
        _length = incumbent.Tour.Length;
        _descent.Wake(_ring.Order);
    }

    /// <summary>The work so far, in units of about the time that a 1-tree spends on an edge.</summary>
    public long Work => (3 * _descent.Work) + (_ring.Moved / 8);

    public long Kicks { get; private set; }

    public void Use(SparseGraph candidates)
    {
        _descent.Candidates = candidates;
        _descent.Wake(_ring.Order);
    }

    /// <summary>Goes on until it has made this many kicks in all, and hands in its best tour even if stopped.</summary>
    public void Improve(long kicks, CancellationToken stop)
    {
        _length -= _descent.Descend(stop);
        while (Kicks < kicks && !stop.IsCancellationRequested)
        {
            if (_kicksSinceGain > _distances.Count)
            {
                Shake();
                _length -= _descent.Descend(stop);
            }

            Kicks++;
            _ring.Keep();
            long change = Kick() - _descent.Descend(stop);
            _kicksSinceGain = change < 0 ? 0 : _kicksSinceGain + 1;
            _length += Math.Min(change, 0);
            if (change > 0)
            {
                _ring.ReturnTo(0);
            }
        }

        HandIn();
        stop.ThrowIfCancellationRequested();
    }

    /// <summary>Escapes a local optimum by several kicks, from the best tour if this one is far longer.</summary>
    private void Shake()
    {
        HandIn();
        Tour best = _incumbent.Tour;
        if (_length - best.Length > Math.Abs(best.Length) / _distances.Count)
        {
            _ring.Load(best.Cities);
            _length = best.Length;
        }

        for (int kick = 0; kick < KicksInShake; kick++)
        {
            _length += Kick();
        }

        _kicksSinceGain = 0;
    }

    private void HandIn() => _incumbent.Offer(_ring.Order, _length);

    /// <summary>A double bridge between four cities near each other, which no chain undoes. Gives its cost.</summary>
    private long Kick()
    {
        Span<int> places = stackalloc int[4];
        int city = _random.Next(_distances.Count);
        foreach (ref int place in places)
        {
            place = _ring.PlaceOf(city);
            for (int step = 0; step < WalkLength; step++)
            {
                ReadOnlySpan<Arc> arcs = _descent.Candidates.ArcsOf(city);
                city = arcs[_random.Next(arcs.Length)].To;
            }
        }

        places.Sort();
        (int a, int b, int c, int d) =
            (_ring.Order[places[0]], _ring.Order[places[1]], _ring.Order[places[2]], _ring.Order[places[3]]);
        (int a2, int b2, int c2, int d2) = (_ring.After(a, 1), _ring.After(b, 1), _ring.After(c, 1), _ring.After(d, 1));
        if (a == b || b == c || c == d || d2 == a
            || _distances.IsFixed(a, a2) || _distances.IsFixed(b, b2)
            || _distances.IsFixed(c, c2) || _distances.IsFixed(d, d2))
        {
            return 0;
        }

        // a [a2 … b] [b2 … c] [c2 … d] d2 becomes a [c2 … d] [b2 … c] [a2 … b] d2.
        _ring.Flip(a, a2, d);
        _ring.Flip(a, d, c2);
        _ring.Flip(d, c, b2);
        _ring.Flip(c, b, a2);
        _descent.Wake(a, a2, b, b2, c, c2, d, d2);
        return _distances[a, c2] + _distances[d, b2] + _distances[c, a2] + _distances[b, d2]
            - _distances[a, a2] - _distances[b, b2] - _distances[c, c2] - _distances[d, d2];
    }
}
