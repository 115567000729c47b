using System.Numerics;
using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>All-different: the value of a fixed variable leaves the others.</summary>
internal sealed class DistinctValues : DomainPropagator
{
    // The variables whose values have yet to leave the others come first.
    private readonly int _openCount;

    // A huge domain may keep a value that was taken from it, so each new value is compared with all variables.
    private readonly bool _hasHuge;

    // All domains are words of the same values, and no removal needs a reason of its own.
    private readonly bool _isSmall;

    public DistinctValues(Store store, int[] variables)
        : base(store, [.. variables])
    {
        _openCount = store.Words.Add(variables.Length);
        _hasHuge = variables.Any(store.IsHuge);
        _isSmall = store.Log is null && variables.Length <= 64 && variables.All(store.IsSmall);
        IsIdempotent = true;
    }

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Fixed);

    public override Progress Propagate() => PrunedIf(_isSmall ? TakeAtOnce() : TakeOneByOne());

    public override void Explain(Atom forced, int hint, Explanation why) => why.Need(Atom.Equal(hint, forced.Value));

    public override int CountNeighbours() => (int)Store.Words[_openCount] - 1;

    // Which variables are fixed, and which lose a value, is hard to guess. So each is found with no branch, as a bit
    // for each place.
    private bool TakeAtOnce()
    {
        (Store store, int[] variables) = (Store, Scope);
        int open = (int)store.Words[_openCount];
        ulong settled = 0;
        for (int place = open - 1; place >= 0; place--)
        {
            settled = (settled << 1) | (store.IsFixed(variables[place]) ? 1UL : 0);
        }

        while (settled != 0)
        {
            (ulong taken, ulong losers, int before) = (0, 0, open);
            for (; settled != 0; settled ^= 1UL << BitOperations.Log2(settled))
            {
                ref int x = ref variables[BitOperations.Log2(settled)];
                taken |= store.Bits(x);
                open--;
                (x, variables[open]) = (variables[open], x);
            }

            if (BitOperations.PopCount(taken) < before - open)
            {
                return false;
            }

            for (int place = open - 1; place >= 0; place--)
            {
                losers = (losers << 1) | ((store.Bits(variables[place]) & taken) != 0 ? 1UL : 0);
            }

            for (; losers != 0; losers &= losers - 1)
            {
                int y = variables[BitOperations.TrailingZeroCount(losers)];
                if (!store.RemoveAll(y, 0, store.Bits(y) & taken))
                {
                    return false;
                }

                settled |= losers & (0 - losers) & (0 - (store.IsFixed(y) ? 1UL : 0));
            }
        }

        store.Words[_openCount] = open;
        return true;
    }

    private bool TakeOneByOne()
    {
        (Store store, int[] variables) = (Store, Scope);
        int open = (int)store.Words[_openCount];
        for (int place = 0; place < open; place++)
        {
            int x = variables[place];
            if (!store.IsFixed(x))
            {
                continue;
            }

            variables[place] = variables[--open];
            variables[open] = x;
            int value = store.Min(x);
            if (!TakeFrom(variables.AsSpan(0, open), x, value)
                || (_hasHuge && !TakeFrom(variables.AsSpan(open + 1), x, value)))
            {
                return false;
            }

            place = -1;
        }

        store.Words[_openCount] = open;
        return true;
    }

    private bool TakeFrom(ReadOnlySpan<int> others, int x, int value)
    {
        Store store = Store;
        foreach (int y in others)
        {
            if (!store.Remove(y, value, x))
            {
                return false;
            }
        }

        return true;
    }
}
