using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Tours.Improving;

/// <summary>A tour as an array, changed by reversals that can be taken back.</summary>
internal sealed class ArrayTour(int count)
{
    private readonly int[] _order = new int[count];
    private readonly int[] _place = new int[count];
    private readonly List<(int First, int Length)> _reversals = [];

    public ReadOnlySpan<int> Order => _order;

    /// <summary>The present state, for <see cref="ReturnTo"/>.</summary>
    public int Mark => _reversals.Count;

    /// <summary>How many cities all reversals have moved.</summary>
    public long Moved { get; private set; }

    public void Load(IReadOnlyList<int> order)
    {
        for (int place = 0; place < _order.Length; place++)
        {
            _place[_order[place] = order[place]] = place;
        }

        Keep();
    }

    public int PlaceOf(int city) => _place[city];

    /// <summary>The city that follows, going one way (1) or the other (−1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int city, int way) => _order[Wrap(_place[city] + way)];

    /// <summary>The way in which one city follows its neighbour.</summary>
    public int WayOf(int from, int to) => After(from, 1) == to ? 1 : -1;

    /// <summary>Whether going this way from the first city meets the middle one no later than the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBetween(int first, int middle, int last, int way) =>
        Wrap(way * (_place[middle] - _place[first])) <= Wrap(way * (_place[last] - _place[first]));

    /// <summary>Turns <c>before first … last</c> into <c>before last … first</c>.</summary>
    public void Flip(int before, int first, int last)
    {
        (int from, int to) = WayOf(before, first) > 0 ? (_place[first], _place[last]) : (_place[last], _place[first]);
        int length = Wrap(to - from) + 1;

        // Reversing the rest gives the same tour.
        _reversals.Add(2 * length <= _order.Length ? (from, length) : (Wrap(to + 1), _order.Length - length));
        Reverse(_reversals[^1].First, _reversals[^1].Length);
    }

    public void ReturnTo(int mark)
    {
        for (int last = _reversals.Count - 1; last >= mark; last--)
        {
            Reverse(_reversals[last].First, _reversals[last].Length);
            _reversals.RemoveAt(last);
        }
    }

    /// <summary>Makes the present state mark 0.</summary>
    public void Keep() => _reversals.Clear();

    private void Reverse(int first, int length)
    {
        (int[] order, int[] place) = (_order, _place);
        int low = first, high = Wrap(first + length - 1);
        for (int swaps = length / 2; swaps > 0; swaps--)
        {
            (int a, int b) = (order[low], order[high]);
            (order[low], order[high], place[a], place[b]) = (b, a, high, low);
            low = low + 1 == order.Length ? 0 : low + 1;
            high = (high == 0 ? order.Length : high) - 1;
        }

        Moved += length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wrap(int place)
    {
        place += _order.Length & (place >> 31);
        return place >= _order.Length ? place - _order.Length : place;
    }
}
