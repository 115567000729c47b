namespace Tailcut.Solvers.Constraints.Stating;

/// <summary>A set of integers within ±<see cref="Limit"/>, as sorted ranges with gaps between them.</summary>
internal sealed class Domain
{
    /// <summary>The largest magnitude of a value. One more still fits an <see cref="int"/>.</summary>
    public const int Limit = int.MaxValue - 1;

    private readonly (int Min, int Max)[] _ranges;

    private Domain((int Min, int Max)[] ranges)
    {
        _ranges = ranges;
        foreach ((int min, int max) in ranges)
        {
            Size += (long)max - min + 1;
        }
    }

    public static Domain Empty { get; } = new([]);

    public static Domain Boolean { get; } = new([(0, 1)]);

    /// <summary>For a variable that was given no domain.</summary>
    public static Domain Unbounded { get; } = Between(long.MinValue, long.MaxValue);

    /// <summary>Whether it stands for a set that goes on below the limit.</summary>
    public bool IsOpenBelow { get; private init; }

    public bool IsOpenAbove { get; private init; }

    public ReadOnlySpan<(int Min, int Max)> Ranges => _ranges;

    public long Size { get; }

    public bool IsEmpty => Size == 0;

    public int Min => _ranges[0].Min;

    public int Max => _ranges[^1].Max;

    /// <summary>The values from one to the other, less those past the limit.</summary>
    public static Domain Between(long min, long max)
    {
        (bool isOpenBelow, bool isOpenAbove) = (min < -Limit, max > Limit);
        (min, max) = (Math.Max(min, -Limit), Math.Min(max, Limit));
        return min > max ? Empty
            : (min, max) == (0, 1) ? Boolean
            : new([((int)min, (int)max)]) { IsOpenBelow = isOpenBelow, IsOpenAbove = isOpenAbove };
    }

    /// <summary>These values, in any order, and each within the limit.</summary>
    public static Domain Of(IEnumerable<int> values)
    {
        List<(int Min, int Max)> ranges = [];
        foreach (int value in values.Order())
        {
            if (ranges.Count > 0 && value <= ranges[^1].Max + 1)
            {
                ranges[^1] = (ranges[^1].Min, value);
            }
            else
            {
                ranges.Add((value, value));
            }
        }

        return new([.. ranges]);
    }

    public bool Contains(long value) => !IsEmpty && value <= Max && Ceiling(value) == value;

    /// <summary>The least value that is not below this one. There must be one.</summary>
    public int Ceiling(long value) => (int)Math.Max(value, _ranges[FirstReaching(value)].Min);

    /// <summary>The greatest value that is not above this one. There must be one.</summary>
    public int Floor(long value)
    {
        int place = FirstReaching(Math.Min(value, Max));
        return _ranges[place].Min <= value ? (int)Math.Min(value, Max) : _ranges[place - 1].Max;
    }

    /// <summary>The last value before the gap that follows one of the values.</summary>
    public int EndOfRange(int value) => _ranges[FirstReaching(value)].Max;

    public IEnumerable<int> Values()
    {
        foreach ((int min, int max) in _ranges)
        {
            for (int value = min; value <= max; value++)
            {
                yield return value;
            }
        }
    }

    public Domain Intersect(Domain other)
    {
        List<(int, int)> common = [];
        for (int mine = 0, theirs = 0; mine < _ranges.Length && theirs < other._ranges.Length;)
        {
            ((int Min, int Max) one, (int Min, int Max) two) = (_ranges[mine], other._ranges[theirs]);
            if (Math.Max(one.Min, two.Min) <= Math.Min(one.Max, two.Max))
            {
                common.Add((Math.Max(one.Min, two.Min), Math.Min(one.Max, two.Max)));
            }

            (mine, theirs) = one.Max < two.Max ? (mine + 1, theirs) : (mine, theirs + 1);
        }

        var result = new Domain([.. common])
        {
            IsOpenBelow = IsOpenBelow && other.IsOpenBelow,
            IsOpenAbove = IsOpenAbove && other.IsOpenAbove,
        };
        return (result.Size, result.IsOpenBelow, result.IsOpenAbove) == (Size, IsOpenBelow, IsOpenAbove) ? this
            : result;
    }

    public Domain Complement()
    {
        List<(int, int)> gaps = [];
        int next = -Limit;
        foreach ((int min, int max) in _ranges)
        {
            if (next < min)
            {
                gaps.Add((next, min - 1));
            }

            next = max + 1;
        }

        return new(next <= Limit ? [.. gaps, (next, Limit)] : [.. gaps])
        {
            IsOpenBelow = !IsOpenBelow,
            IsOpenAbove = !IsOpenAbove,
        };
    }

    private int FirstReaching(long value)
    {
        int low = 0;
        for (int high = _ranges.Length - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = _ranges[middle].Max < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
