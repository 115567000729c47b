using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>x × y = z, on bounds. Two values always multiply within 64 bits.</summary>
internal sealed class Product(Store store, int x, int y, int z) : DomainPropagator(store, [x, y, z])
{
    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Bounds);

    public override Progress Propagate() => PrunedIf(x == y
        ? PruneSquare()
        : PruneProduct() && PruneFactor(x, y) && PruneFactor(y, x));

    // Each change rests on the bounds of the two other variables; with no negative values, on one bound of each.
    public override void Explain(Atom forced, int hint, Explanation why)
    {
        (bool isLower, int other) = (forced.Comparison == Comparison.AtLeast, forced.Var == y ? x : y);

        // While the other factor may be 0, a factor's upper bound also rests on the product not being 0.
        if (forced.IsBound && x != z && y != z && Store.RootBounds(x).Min >= 0 && Store.RootBounds(y).Min >= 0
            && (isLower || forced.Var == z || x == y || why.Min(other) > 0))
        {
            void Need(int variable, bool least) =>
                why.Need(least ? Atom.AtLeast(variable, why.Min(variable)) : Atom.AtMost(variable, why.Max(variable)));
            Need(forced.Var == z ? x : z, isLower);
            if (x != y)
            {
                Need(other, forced.Var == z == isLower);
            }

            return;
        }

        foreach (int variable in Scope)
        {
            if (variable != forced.Var || x == y || x == z || y == z)
            {
                why.NeedBounds(variable);
            }
        }
    }

    /// <summary>The quotient, rounded down.</summary>
    public static long FloorOf(long dividend, long divisor) =>
        (dividend / divisor) - (dividend % divisor != 0 && (dividend ^ divisor) < 0 ? 1 : 0);

    private bool PruneProduct()
    {
        (long one, long two) = ((long)Store.Min(x) * Store.Min(y), (long)Store.Min(x) * Store.Max(y));
        (long three, long four) = ((long)Store.Max(x) * Store.Min(y), (long)Store.Max(x) * Store.Max(y));
        return Store.SetMin(z, Math.Min(Math.Min(one, two), Math.Min(three, four)))
            && Store.SetMax(z, Math.Max(Math.Max(one, two), Math.Max(three, four)));
    }

    private bool PruneFactor(int factor, int other)
    {
        (long min, long max, long low, long high) = (Store.Min(other), Store.Max(other), Store.Min(z), Store.Max(z));
        if (min <= 0 && max >= 0 && low <= 0 && high >= 0)
        {
            return true;
        }

        // The quotient is extreme at a bound of the divisor, or at ±1.
        (long least, long most) = (long.MaxValue, long.MinValue);
        foreach (long divisor in (ReadOnlySpan<long>)[min, max, -1, 1])
        {
            if (divisor != 0 && divisor >= min && divisor <= max)
            {
                least = Math.Min(least, -Math.Max(FloorOf(-low, divisor), FloorOf(-high, divisor)));
                most = Math.Max(most, Math.Max(FloorOf(low, divisor), FloorOf(high, divisor)));
            }
        }

        bool isNotZero = low > 0 || high < 0;
        return Store.SetMin(factor, least) && Store.SetMax(factor, most) && (!isNotZero || Store.Remove(factor, 0));
    }

    private bool PruneSquare()
    {
        long nearest = Math.Max(0, Math.Max(Store.Min(x), -Store.Max(x)));
        long farthest = Math.Max(-Store.Min(x), Store.Max(x));
        if (!Store.SetMin(z, nearest * nearest) || !Store.SetMax(z, farthest * farthest))
        {
            return false;
        }

        (long inner, long outer) = ((long)Math.Ceiling(Math.Sqrt(Store.Min(z))), (long)Math.Sqrt(Store.Max(z)));
        return Store.SetMin(x, -outer) && Store.SetMax(x, outer)
            && (Store.Min(x) <= -inner || Store.SetMin(x, inner))
            && (Store.Max(x) >= inner || Store.SetMax(x, -inner));
    }
}
