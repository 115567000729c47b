using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>z = x + y + offset, on bounds: the commonest sum, by far, without the loops of <see cref="Sum"/>.</summary>
internal sealed class Plus : DomainPropagator
{
    private readonly int _x;
    private readonly int _y;
    private readonly int _z;
    private readonly long _offset;

    public Plus(Store store, int x, int y, int z, long offset)
        : base(store, [x, y, z]) => (_x, _y, _z, _offset, IsIdempotent) = (x, y, z, offset, true);

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Bounds);

    public override Progress Propagate()
    {
        (Store store, int x, int y, int z, long offset) = (Store, _x, _y, _z, _offset);
        for (int round = 0; round < Sum.MaxRounds; round++)
        {
            (long xMin, long xMax, long yMin, long yMax) = (store.Min(x), store.Max(x), store.Min(y), store.Max(y));
            (long zMin, long zMax) = (store.Min(z) - offset, store.Max(z) - offset);

            // Each of these six slacks is negative where a bound must move.
            long slack = (zMin - xMin - yMin) | (xMax + yMax - zMax) | (xMin + yMax - zMin)
                | (zMax - yMin - xMax) | (yMin + xMax - zMin) | (zMax - xMin - yMax);
            if (slack >= 0)
            {
                return Progress.Pruned;
            }

            if (!store.SetMin(z, xMin + yMin + offset) || !store.SetMax(z, xMax + yMax + offset)
                || !store.SetMin(x, zMin - yMax) || !store.SetMax(x, zMax - yMin)
                || !store.SetMin(y, zMin - xMax) || !store.SetMax(y, zMax - xMin))
            {
                return Progress.Failed;
            }
        }

        return Progress.Unfinished;
    }

    // A bound of one variable is explained by one bound of each of the other two.
    public override void Explain(Atom forced, int hint, Explanation why)
    {
        bool isLower = forced.Comparison == Comparison.AtLeast;
        long bound = isLower ? forced.Value : forced.Value - 1L;
        if (forced.Var == _z)
        {
            long part = isLower ? why.Min(_x) : why.Max(_x);
            why.Need(Bound(_x, part, isLower));
            why.Need(Bound(_y, bound - _offset - part, isLower));
        }
        else
        {
            int other = forced.Var == _x ? _y : _x;
            long part = isLower ? why.Max(other) : why.Min(other);
            why.Need(Bound(other, part, !isLower));
            why.Need(Bound(_z, bound + _offset + part, isLower));
        }
    }

    private static Atom Bound(int x, long value, bool isLower) =>
        isLower ? Atom.AtLeast(x, value) : Atom.AtMost(x, value);
}
