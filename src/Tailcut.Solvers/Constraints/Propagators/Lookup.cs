using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>The result is the item that the index picks. The index has only values that pick one.</summary>
internal sealed class Lookup(Store store, int index, int first, int[] items, int result)
    : DomainPropagator(store, [.. items, index, result])
{
    // The values of the index whose items last had the least and the greatest bound.
    private (int Low, int High) _supports = (first, first);

    public override void Subscribe(Agenda agenda)
    {
        // Explaining holes costs more than they are worth to a search that learns.
        agenda.Watch(index, Change.Any);
        agenda.Watch([.. items, result], Store.Log is null ? Change.Any : Change.Bounds);
    }

    public override Progress Propagate() => PrunedIf(PruneIndex() && (Store.IsFixed(index) ? Equate() : PruneResult()));

    // A hint from 0 up is the variable that a bound was copied from, or the place of an item that cannot be the result.
    public override void Explain(Atom forced, int hint, Explanation why)
    {
        if (!forced.IsBound)
        {
            ExplainApart(items[hint], why);
        }
        else if (hint != Store.NoHint)
        {
            why.NeedDomain(index);
            why.Need(forced.On(hint));
        }
        else
        {
            ExplainResult(forced, why);
        }
    }

    private bool PruneIndex()
    {
        Store store = Store;
        store.Agenda.Charge(store.Size(index) >> 2);
        foreach (int value in store.Values(index))
        {
            int item = items[value - first];
            bool canBe = store.Log is null
                ? Equality.CanHold(store, item, result, 0)
                : store.Min(item) <= store.Max(result) && store.Min(result) <= store.Max(item);
            if (!canBe && !store.Remove(index, value, value - first))
            {
                return false;
            }
        }

        return true;
    }

    private bool Equate()
    {
        int item = items[Store.Min(index) - first];
        return Store.Log is null
            ? Equality.Confine(Store, item, result, 0) && Equality.Confine(Store, result, item, 0)
            : CopyBounds(item, result) && CopyBounds(result, item);
    }

    private bool CopyBounds(int from, int to) =>
        Store.SetMin(to, Store.Min(from), from) && Store.SetMax(to, Store.Max(from), from);

    private bool PruneResult()
    {
        Store store = Store;
        if (store.Log is not null && AreBoundsSupported())
        {
            return true;
        }

        (int min, int max, int start) = (int.MaxValue, int.MinValue, store.Min(result));
        ulong offered = store.Log is null && !store.IsHuge(result) ? 0 : ulong.MaxValue;
        foreach (int value in store.Values(index))
        {
            int item = items[value - first];
            _supports = (store.Min(item) < min ? value : _supports.Low, store.Max(item) > max ? value : _supports.High);
            (min, max) = (Math.Min(min, store.Min(item)), Math.Max(max, store.Max(item)));
            offered |= offered == ulong.MaxValue || store.IsHuge(item) ? ulong.MaxValue : store.Window(item, start);
        }

        return store.SetMin(result, min) && store.SetMax(result, max)
            && (offered == ulong.MaxValue || store.RemoveAll(result, start, store.Window(result, start) & ~offered));
    }

    private bool AreBoundsSupported() => Store.Has(index, _supports.Low) && Store.Has(index, _supports.High)
        && Store.Min(items[_supports.Low - first]) <= Store.Min(result)
        && Store.Max(items[_supports.High - first]) >= Store.Max(result);

    private void ExplainApart(int item, Explanation why)
    {
        (int lower, int upper) = why.Max(item) < why.Min(result) ? (item, result) : (result, item);
        Atom above = Atom.AtLeast(upper, lower == item ? why.Max(item) + 1L : why.Min(item));
        why.Need(above);
        why.Need(!above.On(lower));
    }

    // Each item either has the bound too, or was out of the index's reach.
    private void ExplainResult(Atom forced, Explanation why)
    {
        (int min, int max) = Store.RootBounds(index);
        for (int value = min; value <= max; value++)
        {
            int item = items[value - first];
            bool hasBound = forced.Comparison == Comparison.AtLeast
                ? why.Min(item) >= forced.Value
                : why.Max(item) < forced.Value;
            why.Need(hasBound ? forced.On(item) : Atom.NotEqual(index, value));
        }
    }
}
