namespace Tailcut.Solvers.Collections;

/// <summary>Sorts numbers, which are variables, literals or clauses, by a key.</summary>
internal sealed class RadixSorter
{
    private const int FewItems = 32;

    private readonly Vec<ulong> _items = new();
    private readonly Vec<ulong> _spare = new();

    public int Count => _items.Count;

    /// <summary>The number at a place in the sorted order.</summary>
    public int this[int place] => (int)_items[place];

    public void Clear() => _items.Clear();

    public void Add(uint key, int number) => _items.Add(((ulong)key << 32) | (uint)number);

    /// <summary>Puts the lowest key first. Equal keys stay in the order given.</summary>
    public void Sort()
    {
        if (Count <= FewItems)
        {
            SortByInsertion(_items.Span);
            return;
        }

        Span<ulong> from = _items.Span;
        Span<ulong> to = _spare.Resize(Count);
        ulong differing = 0;
        foreach (ulong item in from)
        {
            differing |= item ^ from[0];
        }

        for (int shift = 32; shift < 64; shift += 8)
        {
            if ((byte)(differing >> shift) != 0)
            {
                Distribute(from, to, shift);
                Span<ulong> sorted = to;
                to = from;
                from = sorted;
            }
        }

        from.CopyTo(_items.Span);
    }

    private static void SortByInsertion(Span<ulong> items)
    {
        for (int next = 1; next < items.Length; next++)
        {
            ulong item = items[next];
            ulong lastEqual = item | uint.MaxValue;
            int place = next;
            for (; place > 0 && items[place - 1] > lastEqual; place--)
            {
                items[place] = items[place - 1];
            }

            items[place] = item;
        }
    }

    private static void Distribute(ReadOnlySpan<ulong> from, Span<ulong> to, int shift)
    {
        Span<int> places = stackalloc int[256];
        foreach (ulong item in from)
        {
            places[(byte)(item >> shift)]++;
        }

        int start = 0;
        foreach (ref int place in places)
        {
            (place, start) = (start, start + place);
        }

        foreach (ulong item in from)
        {
            to[places[(byte)(item >> shift)]++] = item;
        }
    }
}
