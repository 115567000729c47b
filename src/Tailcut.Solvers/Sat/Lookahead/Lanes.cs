using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead;

/// <summary>
/// Many probes run at once, one in each bit, or lane, of a mask. A literal's mask tells which probes set it.
/// Lanes 2p and 2p + 1 are a pair: they try the two values of one variable.
/// </summary>
internal static class Lanes
{
    public const int Count = 256;
    public const int Pairs = Count / 2;

    private const ulong FirstOfEachPair = 0x5555_5555_5555_5555;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask Only(int lane) =>
        Vector256.Equals(Vector256.Create(0UL, 1, 2, 3), Vector256.Create((ulong)(lane >> 6)))
        & Vector256.Create(1UL << lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Mask lanes) => lanes != Mask.Zero;

    /// <summary>The first lane of each pair that has both its lanes in the mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask WholePairs(Mask lanes) => lanes & (lanes >>> 1) & Vector256.Create(FirstOfEachPair);

    /// <summary>For each lane of the mask, the other one of its pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mask Partners(Mask lanes) =>
        ((lanes & Vector256.Create(FirstOfEachPair)) << 1) | ((lanes >>> 1) & Vector256.Create(FirstOfEachPair));
}
