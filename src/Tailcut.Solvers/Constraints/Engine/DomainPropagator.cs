namespace Tailcut.Solvers.Constraints.Engine;

internal enum Progress
{
    Failed,
    Pruned,

    /// <summary>
    /// The constraint holds whatever else is removed, so its propagator rests until the search backtracks.
    /// </summary>
    Entailed,

    /// <summary>An idempotent propagator has broken off, and wants another turn.</summary>
    Unfinished,
}

/// <summary>
/// Removes values that one constraint rules out, and can say why. It may miss any of them, but must fail once all its
/// variables are fixed to values that break the constraint.
/// </summary>
/// <param name="store">The domains.</param>
/// <param name="scope">The constraint's variables.</param>
internal abstract class DomainPropagator(Store store, int[] scope)
{
    /// <summary>The constraint's variables, in an order that may change.</summary>
    public int[] Scope { get; } = scope;

    /// <summary>Whether it should wait until the cheap propagators are done.</summary>
    public bool IsDear { get; protected init; }

    /// <summary>Whether a second run straight after the first would remove nothing.</summary>
    public bool IsIdempotent { get; protected init; }

    protected Store Store { get; } = store;

    /// <summary>Says which changes should wake it.</summary>
    public virtual void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Any);

    public abstract Progress Propagate();

    /// <summary>
    /// Names atoms that held before a change and that force it. By default these are the log's note that the hint
    /// points to or, with no hint, all that had happened to the scope.
    /// </summary>
    /// <param name="forced">What it asked of the store, or none if it failed outright.</param>
    /// <param name="hint">The number given with the change.</param>
    /// <param name="why">Shows the domains as they were, and takes the atoms. The store itself has moved on.</param>
    public virtual void Explain(Atom forced, int hint, Explanation why)
    {
        if (hint != Store.NoHint)
        {
            why.NeedNote(hint);
            return;
        }

        foreach (int x in Scope)
        {
            why.NeedDomain(x);
        }
    }

    /// <summary>How many open variables it ties an open one of its scope to.</summary>
    public virtual int CountNeighbours()
    {
        int open = 0;
        foreach (int x in Scope)
        {
            open += Store.IsFixed(x) ? 0 : 1;
        }

        return open - 1;
    }

    protected static Progress PrunedIf(bool isConsistent) => isConsistent ? Progress.Pruned : Progress.Failed;

    protected static Progress EntailedIf(bool isConsistent) => isConsistent ? Progress.Entailed : Progress.Failed;

    protected Progress Fail(int hint = Store.NoHint) => PrunedIf(Store.Fail(hint));

    /// <summary>The constraint cannot hold, so its condition must not. With none, that is a failure.</summary>
    protected Progress Refute(Atom condition, int hint) =>
        condition.IsNone ? Fail(hint) : EntailedIf(Store.Apply(!condition, hint));
}
