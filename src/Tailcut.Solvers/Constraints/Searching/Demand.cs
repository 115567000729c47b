using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>
/// That the objective's cost is at most a number. With one digit that is <paramref name="Bound"/> alone. With two, the
/// bound is on the upper digit, and <paramref name="Stricter"/> or <paramref name="Rest"/> must hold as well.
/// </summary>
internal readonly record struct Demand(Atom Bound, Atom Stricter, Atom Rest)
{
    public static Demand AtMost(Objective objective, long cost)
    {
        var view = new SignedView(objective.IsMaximum);
        if (objective.High is not { } high)
        {
            return new(view.AtMost(objective.Var.Index, cost), Atom.None, Atom.None);
        }

        (long upper, long lower) = Statement.DigitsOf(objective.Sign * cost);
        return new(
            view.AtMost(high.Index, objective.Sign * upper), view.AtMost(high.Index, (objective.Sign * upper) - 1),
            view.AtMost(objective.Var.Index, objective.Sign * lower));
    }

    /// <summary>The least cost within the given bounds of each variable.</summary>
    public static long Least(Objective objective, Func<int, (int Min, int Max)> bounds)
    {
        long Cheapest(Var x) => objective.IsMaximum ? -bounds(x.Index).Max : bounds(x.Index).Min;
        return Cheapest(objective.Var) + (objective.High is { } high ? Statement.Radix * Cheapest(high) : 0);
    }

    /// <summary>Narrows the domains. False if that leaves one empty.</summary>
    public bool ApplyTo(Store store) =>
        store.Apply(Bound) && (Rest.IsNone || !store.Holds(!Stricter) || store.Apply(Rest));
}
