namespace Tailcut.Solvers.Constraints.Engine;

/// <summary>Shows variables as they are or negated, so that a rule for one bound also serves the other.</summary>
internal readonly record struct SignedView(bool Negates)
{
    public static SignedView Plain => new(false);

    public static SignedView Negated => new(true);

    public long Min(Store store, int x) => Negates ? -store.Max(x) : store.Min(x);

    public long Max(Store store, int x) => Negates ? -store.Min(x) : store.Max(x);

    public bool SetMin(Store store, int x, long value, int hint) =>
        Negates ? store.SetMax(x, -value, hint) : store.SetMin(x, value, hint);

    public bool SetMax(Store store, int x, long value, int hint) =>
        Negates ? store.SetMin(x, -value, hint) : store.SetMax(x, value, hint);

    public Atom AtLeast(int x, long value) => Negates ? Atom.AtMost(x, -value) : Atom.AtLeast(x, value);

    public Atom AtMost(int x, long value) => !AtLeast(x, value + 1);
}
