using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Lookahead;

/// <summary>
/// An array that starts on a cache line and checks its bounds in debug builds only. It is for the probing loops, which
/// do little else than index.
/// </summary>
internal readonly unsafe struct Block<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    // Pinned, so the pointer holds for as long as the block's owner lives.
    private readonly T[] _memory;
    private readonly T* _first;

    /// <summary>A block that is not cleared takes memory only where it is written.</summary>
    public Block(int length, bool isCleared = true)
    {
        int padded = length + (CacheLine / sizeof(T)) + 1;
        _memory = isCleared
            ? GC.AllocateArray<T>(padded, pinned: true)
            : GC.AllocateUninitializedArray<T>(padded, pinned: true);
        _first = (T*)(((nint)Unsafe.AsPointer(ref _memory[0]) + CacheLine - 1) & -CacheLine);
    }

    private Block(T[] memory, T* first)
    {
        _memory = memory;
        _first = first;
    }

    public ref T this[nint index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            AssertInside(_first + index);
            return ref _first[index];
        }
    }

    /// <summary>The item at a quarter of <paramref name="code"/>: an address that x86 forms without a shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At(nint code)
    {
        AssertInside(_first + (code / 4));
        return ref *(T*)((byte*)_first + (code * (sizeof(T) / 4)));
    }

    public Block<T> From(int start) => new(_memory, _first + start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> First(int length)
    {
        AssertInside(_first + length);
        return new(_first, length);
    }

    [Conditional("DEBUG")]
    private void AssertInside(T* item) =>
        Debug.Assert(item >= _first && item < (T*)Unsafe.AsPointer(ref _memory[0]) + _memory.Length);
}
