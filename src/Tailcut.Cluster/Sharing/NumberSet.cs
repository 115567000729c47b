using System.Runtime.InteropServices;

namespace Tailcut.Cluster;

/// <summary>A set of attempts' numbers, at a few bits each where they lie close together.</summary>
internal sealed class NumberSet
{
    private readonly Dictionary<long, ulong> _words = [];

    /// <summary>False if it was there already.</summary>
    public bool Add(long number)
    {
        ref ulong word = ref CollectionsMarshal.GetValueRefOrAddDefault(_words, number >> 6, out _);
        ulong before = word;
        word |= 1UL << (int)(number & 63);
        return word != before;
    }

    public bool Contains(long number) => (_words.GetValueOrDefault(number >> 6) & (1UL << (int)(number & 63))) != 0;
}
