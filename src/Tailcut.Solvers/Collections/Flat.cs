using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Collections;

/// <summary>
/// An array for the hot loops. It starts on a cache line, and its bounds are checked only in debug builds. A copy must
/// not be used after the original has grown.
/// </summary>
internal unsafe struct Flat<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    // The array is pinned, so the pointer holds for as long as the owner lives.
    private T[]? _memory;
    private T* _first;

    /// <summary>An array that is not cleared takes memory only where it is written.</summary>
    public Flat(int length, bool isCleared = true)
    {
        if (length > 0)
        {
            _memory = isCleared
                ? GC.AllocateArray<T>(length + Padding, pinned: true)
                : GC.AllocateUninitializedArray<T>(length + Padding, pinned: true);
            _first = (T*)(((nint)Unsafe.AsPointer(ref _memory[0]) + CacheLine - 1) & -CacheLine);
            Length = length;
        }
    }

    public int Length { get; private init; }

    private static int Padding => (CacheLine / sizeof(T)) + 1;

    public readonly ref T this[nint index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((nuint)index < (nuint)Length, "The index lies within the array.");
            return ref _first[index];
        }
    }

    public readonly ref T this[int index] => ref this[(nint)(uint)index];

    public readonly ref T this[Lit lit] => ref this[lit.Code];

    /// <summary>The start of a run of items. An empty run may start at the very end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref T At(int index)
    {
        Debug.Assert((uint)index <= (uint)Length, "The index does not lie past the end.");
        return ref _first[(uint)index];
    }

    /// <summary>The item at a quarter of <paramref name="code"/>: an address that x86 forms without a shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref T AtQuarter(nint code)
    {
        Debug.Assert((nuint)code / 4 < (nuint)Length, "The index lies within the array.");
        return ref *(T*)((byte*)_first + (code * (sizeof(T) / 4)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<T> Slice(int start, int count)
    {
        Debug.Assert(count >= 0 && start + count <= Length, "The slice lies within the array.");
        return MemoryMarshal.CreateSpan(ref At(start), count);
    }

    public readonly Span<T> First(int count) => Slice(0, count);

    /// <summary>The same memory from an item on.</summary>
    public readonly Flat<T> From(int start) => this with { _first = _first + start, Length = Length - start };

    /// <summary>Asks the processor to fetch an item that will soon be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(int index)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(_first + (uint)index);
        }
    }

    /// <summary>Makes room for this many items, and keeps those that it has. New ones are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(long count)
    {
        if (count > Length)
        {
            Grow(count);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(long count)
    {
        int most = Array.MaxLength - Padding;
        if (count > most)
        {
            throw new InsufficientMemoryException("The clauses need more than the 8 GB that one table can hold.");
        }

        // Pinned arrays are slow to allocate, so small ones grow in large steps.
        var grown = new Flat<T>((int)Math.Clamp((Length * 3L / 2) + (4 * Padding), count, most));
        First(Length).CopyTo(grown.First(Length));
        GC.KeepAlive(_memory);
        this = grown;
    }
}
