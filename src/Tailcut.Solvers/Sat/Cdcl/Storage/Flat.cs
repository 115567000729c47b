using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// An array whose bounds are checked only in debug builds. A copy goes stale when the original grows.
/// </summary>
internal struct Flat<T>(int length)
    where T : unmanaged
{
    private T[] _items = new T[length];

    public readonly int Length => _items.Length;

    public readonly ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)_items.Length, "The index lies within the array.");
            return ref At(index);
        }
    }

    public readonly ref T this[Lit lit]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref this[lit.Code];
    }

    /// <summary>The start of a run of items. An empty run may start at the very end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref T At(int index)
    {
        Debug.Assert((uint)index <= (uint)_items.Length, "The index does not lie past the end.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_items), (uint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<T> Slice(int start, int count)
    {
        Debug.Assert(count >= 0 && start + count <= _items.Length, "The slice lies within the array.");
        return MemoryMarshal.CreateSpan(ref At(start), count);
    }

    /// <summary>
    /// Asks the processor to fetch an item that will soon be read. It is only a hint, so nothing is pinned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly unsafe void Prefetch(int index)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref At(index)));
        }
    }

    /// <summary>Makes room for this many items, and keeps those that it has. New ones are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long count)
    {
        if (count > _items.Length)
        {
            Grow(count);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long count)
    {
        if (count > Array.MaxLength)
        {
            throw new InsufficientMemoryException("The clauses need more than the 8 GB that one table can hold.");
        }

        Array.Resize(ref _items, (int)Math.Clamp(_items.Length * 3L / 2 + 4, count, Array.MaxLength));
    }
}
