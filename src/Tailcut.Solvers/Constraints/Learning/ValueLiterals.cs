using System.Runtime.CompilerServices;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>For each variable, some values with a literal each, in rising order. All lie in one array.</summary>
internal sealed class ValueLiterals(int variables)
{
    private readonly (int Start, int Count, int Capacity)[] _extents = new (int, int, int)[variables];
    private readonly Vec<(int Value, Lit Lit)> _entries = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<(int Value, Lit Lit)> Of(int x) => _entries.Span.Slice(_extents[x].Start, _extents[x].Count);

    /// <summary>How many entries lie below a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlaceOf(ReadOnlySpan<(int Value, Lit Lit)> entries, int value)
    {
        if (entries.IsEmpty || value <= entries[0].Value)
        {
            return 0;
        }

        // Where no value is skipped, no search is needed.
        int high = (int)Math.Min((long)value - entries[0].Value, entries.Length);
        return entries[high - 1].Value < value ? high : Bisect(entries[..high], value);
    }

    public void Insert(int x, int value, Lit lit)
    {
        ref (int Start, int Count, int Capacity) extent = ref _extents[x];
        if (extent.Count == extent.Capacity)
        {
            int start = _entries.Count;
            extent.Capacity = Math.Max(1, 2 * extent.Count);
            Span<(int, Lit)> room = _entries.Resize(start + extent.Capacity)[start..];
            Of(x).CopyTo(room);
            extent.Start = start;
        }

        int place = PlaceOf(Of(x), value);
        extent.Count++;
        Span<(int, Lit)> entries = Of(x);
        entries[place..^1].CopyTo(entries[(place + 1)..]);
        entries[place] = (value, lit);
    }

    private static int Bisect(ReadOnlySpan<(int Value, Lit Lit)> entries, int value)
    {
        int low = 0;
        for (int count = entries.Length; count > 1; count -= count / 2)
        {
            low += (count / 2) & (entries[low + (count / 2)].Value < value ? -1 : 0);
        }

        return low + 1;
    }
}
