using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>Gives back small numbers in order of merit. For a few hundred, scanning vectors beats a heap.</summary>
internal sealed class CandidateQueue
{
    public const int Capacity = 1024;

    // A key is a merit's upper bits, which order as the merit does, and then the item; 0 is no item.
    private readonly Flat<int> _keys = new(Capacity);
    private int _length;

    /// <summary>Empties the list, for items below this number.</summary>
    public void Reset(int length)
    {
        _length = (length + 7) & ~7;
        _keys.First(_length).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, float merit) =>
        _keys[item] = (BitConverter.SingleToInt32Bits(merit) & -Capacity) + Capacity + item;

    public void Remove(int item) => _keys[item] = 0;

    public bool TryTakeBest(out int item)
    {
        Vector256<int> best = Vector256<int>.Zero;
        foreach (Vector256<int> keys in MemoryMarshal.Cast<int, Vector256<int>>(_keys.First(_length)))
        {
            best = Vector256.Max(best, keys);
        }

        Vector128<int> half = Vector128.Max(best.GetLower(), best.GetUpper());
        half = Vector128.Max(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        int key = Vector128.Max(half, Vector128.Shuffle(half, Vector128.Create(1, 0, 3, 2))).ToScalar();
        item = key & (Capacity - 1);
        Remove(item);
        return key != 0;
    }
}
