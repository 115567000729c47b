using System.Globalization;
using System.Numerics;

namespace Tailcut;

/// <summary>
/// The seeds that a program accepts. Both ends are included, and lie from 1 to <see cref="Seeds.Max"/>.
/// </summary>
internal sealed record SeedRange(int First, int Last)
{
    public int Count => Last - First + 1;

    /// <summary>Reads <c>A-B</c>. Seeds that Tailcut never gives are left out, so 0-65535 means 1-65535.</summary>
    /// <exception cref="FormatException">It is no such range, or holds no seed that can be given.</exception>
    public static SeedRange Parse(string text) => text.Split('-') is [var low, var high]
        && ulong.TryParse(low, CultureInfo.InvariantCulture, out ulong first)
        && ulong.TryParse(high, CultureInfo.InvariantCulture, out ulong last)
        && Math.Max(first, 1) <= Math.Min(last, Seeds.Max)
            ? new SeedRange((int)Math.Max(first, 1), (int)Math.Min(last, Seeds.Max))
            : throw new FormatException(
                $"'{text}' is not a range like 1-65535 that holds a seed from 1 to {Words.Number(Seeds.Max)}.");

    /// <summary>The seed of an attempt, counted from 1. No seed comes twice before all have come.</summary>
    /// <param name="range">Null for all seeds.</param>
    /// <param name="masterSeed">The call's.</param>
    /// <param name="attempt">Its number.</param>
    public static int SeedOf(SeedRange? range, long masterSeed, long attempt) =>
        range?.SeedOf(masterSeed, attempt) ?? Seeds.Of(masterSeed, attempt);

    public bool Contains(int seed) => seed >= First && seed <= Last;

    private int SeedOf(long masterSeed, long attempt)
    {
        ulong key = SeededRandom.Mix((ulong)masterSeed);
        int bits = BitOperations.Log2((uint)Count) + 1;
        uint mask = (uint)((1UL << bits) - 1), value = (uint)((attempt - 1) % Count);

        // Each step can be undone modulo 2^bits, and following a permutation until it is back in range permutes that.
        do
        {
            for (int round = 0; round < 3; round++)
            {
                value = ((value + (uint)(key >> (16 * round))) * 0x2C1B3C6D) & mask;
                value ^= value >> ((bits + 1) / 2);
            }
        }
        while (value >= Count);

        return First + (int)value;
    }
}
