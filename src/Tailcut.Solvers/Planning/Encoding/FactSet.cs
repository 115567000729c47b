using System.Numerics;

namespace Tailcut.Solvers.Planning.Encoding;

/// <summary>A set of facts, a bit each.</summary>
internal sealed class FactSet(int factCount)
{
    private readonly ulong[] _words = new ulong[(factCount + 63) / 64];

    public int Count => _words.Sum(BitOperations.PopCount);

    public static FactSet[] Matrix(int factCount) => [.. Enumerable.Range(0, factCount).Select(_ => new FactSet(factCount))];

    public bool Contains(int fact) => ((_words[fact >> 6] >> fact) & 1) != 0;

    public bool ContainsAll(ReadOnlySpan<int> facts)
    {
        foreach (int fact in facts)
        {
            if (!Contains(fact))
            {
                return false;
            }
        }

        return true;
    }

    public void Add(int fact) => _words[fact >> 6] |= 1UL << fact;

    public void Remove(int fact) => _words[fact >> 6] &= ~(1UL << fact);

    public void CopyFrom(FactSet other) => other._words.CopyTo(_words, 0);

    public void IntersectWith(FactSet other)
    {
        for (int i = 0; i < _words.Length; i++)
        {
            _words[i] &= other._words[i];
        }
    }

    public void ExceptWith(FactSet other)
    {
        for (int i = 0; i < _words.Length; i++)
        {
            _words[i] &= ~other._words[i];
        }
    }

    /// <summary>The least member that is not below <paramref name="from"/>, or −1.</summary>
    public int Next(int from)
    {
        for (int i = from >> 6; i < _words.Length; i++, from = 0)
        {
            if ((_words[i] & (ulong.MaxValue << from)) is not 0 and var bits)
            {
                return (64 * i) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return -1;
    }
}
