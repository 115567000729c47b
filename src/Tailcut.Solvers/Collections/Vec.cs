using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Collections;

/// <summary>A list that is reused, so that it soon stops allocating.</summary>
internal sealed class Vec<T>
    where T : unmanaged
{
    private Flat<T> _items = new(0);

    public int Count { get; private set; }

    public Span<T> Span => _items.Slice(0, Count);

    public ref T this[int index] => ref _items[index];

    public Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        int count = Count;
        _items.Reserve(count + 1L);
        _items[count] = item;
        Count = count + 1;
    }

    /// <summary>Adds an item that is to be filled in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Append()
    {
        _items.Reserve(Count + 1L);
        return ref _items[Count++];
    }

    public void AddRange(ReadOnlySpan<T> items)
    {
        int start = Count;
        items.CopyTo(Resize(start + items.Length)[start..]);
    }

    public T Pop()
    {
        Debug.Assert(Count > 0, "There is an item to take.");
        return _items[--Count];
    }

    /// <summary>Sets the count. Items that this adds hold whatever was there before.</summary>
    public Span<T> Resize(int count)
    {
        _items.Reserve(count);
        Count = count;
        return Span;
    }

    public void Reserve(long count) => _items.Reserve(count);

    public void Clear() => Count = 0;
}
