using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>The result is the greatest of the items, on bounds. With all negated, it is the least.</summary>
internal sealed class Maximum : DomainPropagator
{
    // With more items it waits for the cheap propagators, or each link of a long chain would cost a pass over all.
    private const int MaxCheapItems = 2000;

    // A hint from 0 up is the item that raised the result.
    private const int AllBelow = -2;
    private const int UnderResult = -3;
    private const int OnlySupport = -4;

    private readonly int[] _items;
    private readonly int _result;
    private readonly SignedView _view;

    public Maximum(Store store, int[] items, int result, SignedView view)
        : base(store, [.. items, result]) =>
        (_items, _result, _view, IsDear) = (items, result, view, items.Length > MaxCheapItems);

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Bounds);

    public override Progress Propagate()
    {
        (Store store, int result, SignedView view) = (Store, _result, _view);
        (long ceiling, int supports, int support) = (long.MinValue, 0, 0);
        foreach (int x in _items)
        {
            if (!view.SetMax(store, x, view.Max(store, result), UnderResult)
                || !view.SetMin(store, result, view.Min(store, x), x))
            {
                return Progress.Failed;
            }

            ceiling = Math.Max(ceiling, view.Max(store, x));
            if (view.Max(store, x) >= view.Min(store, result))
            {
                (supports, support) = (supports + 1, x);
            }
        }

        return PrunedIf(view.SetMax(store, result, ceiling, AllBelow)
            && (supports != 1 || view.SetMin(store, support, view.Min(store, result), OnlySupport)));
    }

    public override void Explain(Atom forced, int hint, Explanation why)
    {
        // Every rule passes a bound on unchanged.
        if (hint != AllBelow)
        {
            why.Need(forced.On(hint >= 0 ? hint : _result));
        }

        foreach (int x in hint is AllBelow or OnlySupport ? _items : [])
        {
            if (hint == AllBelow || x != forced.Var)
            {
                why.Need(hint == AllBelow ? forced.On(x) : !forced.On(x));
            }
        }
    }
}
