using System.Runtime.CompilerServices;
using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// Keeps the rows that are still possible as bits, and each value that one of them has (Demeulenaere and others 2016).
/// The variables are distinct, and have only values of their columns.
/// </summary>
internal sealed class CompactTable : DomainPropagator
{
    // Stands for the only column whose change removed rows. That column needs no filtering.
    private const int Nobody = -1;
    private const int Several = -2;

    private readonly TableIndex _table;
    private readonly long[] _mask;
    private readonly int _live;

    // By column, the size of its domain when the live rows last agreed with it.
    private readonly int _sizes;

    public CompactTable(Store store, int[] variables, TableIndex table)
        : base(store, variables)
    {
        _table = table;
        _mask = new long[(table.RowCount + 63) / 64];
        _live = store.Words.Add([.. _mask.Select(_ => -1L)]);
        _sizes = store.Words.Add(new long[variables.Length]);
        (IsIdempotent, IsDear) = (true, _mask.Length > 4);
    }

    public override Progress Propagate()
    {
        (Store store, int[] scope) = (Store, Scope);
        bool isFirst = store.Words[_sizes] == 0;
        int culprit = isFirst ? Several : Nobody;
        for (int column = 0; column < scope.Length; column++)
        {
            if (store.Words[_sizes + column] != store.Size(scope[column]))
            {
                (long kept, long dropped) = DropRows(scope[column], _table.Columns[column]);
                culprit = dropped == 0 ? culprit : culprit == Nobody ? column : Several;
                if (kept == 0)
                {
                    return Fail();
                }
            }
        }

        // A live row gives every column a value, so nothing fails from here on.
        for (int column = 0; column < scope.Length; column++)
        {
            if (culprit != Nobody && culprit != column && !store.IsFixed(scope[column]))
            {
                DropValues(scope[column], _table.Columns[column]);
            }

            store.Words[_sizes + column] = store.Size(scope[column]);
        }

        return Progress.Pruned;
    }

    // A value goes because of the other columns. A bound of a huge domain also passes values that had gone before.
    public override void Explain(Atom forced, int hint, Explanation why)
    {
        foreach (int x in Scope)
        {
            if (forced.IsNone || forced.IsBound || x != forced.Var)
            {
                why.NeedDomain(x);
            }
        }
    }

    /// <summary>Keeps the rows that a domain allows. Gives the union of the words kept, and of those dropped.</summary>
    private (long Kept, long Dropped) DropRows(int x, TableIndex.Column entries)
    {
        (UndoableWords words, long[] mask) = (Store.Words, _mask);
        foreach (int value in Store.Values(x))
        {
            foreach ((int word, long bits) in entries.RowsOf(value))
            {
                mask[word] |= bits;
            }
        }

        (long kept, long dropped) = (0, 0);
        for (int word = 0; word < mask.Length; word++)
        {
            dropped |= words[_live + word] & ~mask[word];
            kept |= words[_live + word] &= mask[word];
            mask[word] = 0;
        }

        return (kept, dropped);
    }

    private void DropValues(int x, TableIndex.Column entries)
    {
        int greatest = Store.Min(x);
        foreach (int value in Store.Values(x))
        {
            if (IsLive(entries.RowsOf(value)))
            {
                greatest = value;
            }
            else
            {
                Store.Remove(x, value);
            }
        }

        Store.SetMax(x, greatest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLive(ReadOnlySpan<(int Word, long Bits)> rows)
    {
        foreach ((int word, long bits) in rows)
        {
            if ((Store.Words[_live + word] & bits) != 0)
            {
                return true;
            }
        }

        return false;
    }
}
