using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Engine;

/// <summary>
/// Turns atoms into the literals that they rest on. An atom needs no literal of its own: one that has none gives way to
/// the reasons of the deduction that made it true.
/// </summary>
internal sealed class Explanation(Store store, Literals literals, Trail trail)
{
    private readonly DeductionLog _log = store.Log!;
    private readonly Vec<int> _open = new();
    private Flat<long> _visited = new(0);
    private Vec<Lit> _clause = new();
    private long _visit;

    // Only literals before this place on the trail may be used.
    private int _limit;

    // The entry being explained.
    private int _time;

    /// <summary>How many atoms and bounds it has looked up.</summary>
    public long Steps { get; private set; }

    /// <summary>Appends false literals, all before a place on the trail, whose opposites force a true atom.</summary>
    public void Of(Atom atom, int limit, Vec<Lit> clause)
    {
        Begin(limit, clause);
        Need(atom);
        Finish();
    }

    /// <summary>Appends a false clause that explains the store's failure.</summary>
    public void OfFailure(Vec<Lit> clause)
    {
        Begin(trail.Count, clause);
        Deduction failure = _log.Failure;
        if (!failure.Atom.IsNone)
        {
            Need(!failure.Atom);
        }

        _time = _log.Count;
        Expand(failure);
        Finish();
    }

    /// <summary>The least value that a variable had at the time.</summary>
    public int Min(int x) => NextChange(x) is var next and not DeductionLog.Root ? _log[next].OldMin : store.Min(x);

    public int Max(int x) => NextChange(x) is var next and not DeductionLog.Root ? _log[next].OldMax : store.Max(x);

    public void Need(Atom atom)
    {
        Steps++;
        if (TryUseLiteral(atom))
        {
            return;
        }

        (int x, int value) = (atom.Var, atom.Value);
        switch (atom.Comparison)
        {
            case Comparison.AtLeast:
                NeedBound(atom, LastBefore(x, _log.Earliest(x, new AlreadyAtLeast(value))));
                break;
            case Comparison.Below:
                NeedBound(atom, LastBefore(x, _log.Earliest(x, new AlreadyBelow(value))));
                break;
            case Comparison.Equal:
                Need(Atom.AtLeast(x, value));
                Need(Atom.AtMost(x, value));
                break;
            default:
                NeedGone(x, value);
                break;
        }
    }

    public void NeedBounds(int x)
    {
        Need(Atom.AtLeast(x, Min(x)));
        Need(Atom.AtMost(x, Max(x)));
    }

    /// <summary>Adds every earlier change of a variable to the explanation.</summary>
    public void NeedDomain(int x)
    {
        (int min, int max) = (Min(x), Max(x));
        if (min == max)
        {
            Need(Atom.Equal(x, min));
            return;
        }

        NeedBounds(x);
        NeedHoles(LastBefore(x, NextChange(x)), min, max);
    }

    public void NeedNote(int hint)
    {
        foreach (Atom atom in _log.NotesFrom(hint))
        {
            if (atom.IsNone)
            {
                return;
            }

            Need(atom);
        }
    }

    private int NextChange(int x)
    {
        Steps++;
        return _log.Earliest(x, new Since(_time));
    }

    private void Begin(int limit, Vec<Lit> clause)
    {
        (_limit, _clause) = (limit, clause);
        _visited.Reserve(_log.Count);
        _visit++;
    }

    private void Finish()
    {
        while (_open.Count > 0)
        {
            _time = _open.Pop();
            Expand(_log[_time]);
        }
    }

    private void Expand(in Deduction deduction)
    {
        if (deduction.Author == Agenda.Outside)
        {
            _clause.Add(~new Lit(deduction.Hint));
        }
        else
        {
            store.Agenda.Propagators[deduction.Author].Explain(deduction.Atom, deduction.Hint, this);
        }
    }

    private bool TryUseLiteral(Atom atom)
    {
        Lit lit = literals.Find(atom);
        if (lit == Lit.None || trail.Values[lit] <= 0 || trail.Assignments[lit.Var].Position >= _limit)
        {
            return false;
        }

        _clause.Add(~lit);
        return true;
    }

    private int LastBefore(int x, int entry) => entry == DeductionLog.Root ? _log.Latest(x) : _log[entry].Previous;

    private void NeedEntry(int entry)
    {
        if (_visited[entry] != _visit)
        {
            _visited[entry] = _visit;
            if (!TryUseLiteral(_log[entry].Atom))
            {
                _open.Add(entry);
            }
        }
    }

    /// <summary>
    /// Explains a bound by the entry that set it, and by the removed values that it then skipped.
    /// </summary>
    private void NeedBound(Atom bound, int entry)
    {
        if (entry == DeductionLog.Root)
        {
            return;
        }

        NeedEntry(entry);
        ref readonly Deduction cause = ref _log[entry];
        bool isLower = bound.Comparison == Comparison.AtLeast;
        if (cause.Atom.Comparison == Comparison.Equal)
        {
            return;
        }

        if (cause.Atom.Comparison == Comparison.NotEqual)
        {
            NeedBoundBefore(cause, isLower);
        }

        (int low, int high) = isLower ? (cause.Atom.Value, bound.Value - 1) : (bound.Value, cause.Atom.Value - 1);
        NeedHoles(cause.Previous, low, high);
    }

    // A run of removals at a bound is walked once, and not by one recursion each.
    private void NeedBoundBefore(in Deduction removal, bool isLower)
    {
        (int x, int removed) = (removal.Atom.Var, removal.Atom.Value);
        if (TryUseLiteral(isLower ? Atom.AtLeast(x, removed) : Atom.AtMost(x, removed)))
        {
            return;
        }

        (int low, int high) = isLower ? (int.MinValue, removed) : (removed, int.MaxValue);
        int entry = removal.Previous;
        for (; entry != DeductionLog.Root; entry = _log[entry].Previous)
        {
            Atom atom = _log[entry].Atom;
            if (atom.Comparison == (isLower ? Comparison.AtLeast : Comparison.Below))
            {
                NeedEntry(entry);
                (low, high) = isLower ? (atom.Value, high) : (low, atom.Value - 1);
                break;
            }
        }

        NeedHoles(removal.Previous, low, high);
    }

    /// <summary>Adds the removals of values in a range to the explanation, from an entry back.</summary>
    private void NeedHoles(int entry, int low, int high)
    {
        for (; entry != DeductionLog.Root && low <= high; entry = _log[entry].Previous)
        {
            Atom atom = _log[entry].Atom;
            if (atom.Comparison == Comparison.NotEqual && atom.Value >= low && atom.Value <= high)
            {
                NeedEntry(entry);
            }
        }
    }

    /// <summary>Explains a missing value by the entry that removed it, unless the root lacks it.</summary>
    private void NeedGone(int x, int value)
    {
        for (int entry = _log.Latest(x); entry != DeductionLog.Root; entry = _log[entry].Previous)
        {
            if (_log[entry].Atom == Atom.NotEqual(x, value))
            {
                NeedEntry(entry);
                return;
            }
        }

        if (store.HadAtRoot(x, value))
        {
            Need(value < store.Min(x) ? Atom.AtLeast(x, value + 1L) : Atom.AtMost(x, value - 1L));
        }
    }

    private readonly struct Since(int time) : IDeductionTest
    {
        public bool Holds(int entry, in Deduction deduction) => entry >= time;
    }

    private readonly struct AlreadyAtLeast(int value) : IDeductionTest
    {
        public bool Holds(int entry, in Deduction deduction) => deduction.OldMin >= value;
    }

    private readonly struct AlreadyBelow(int value) : IDeductionTest
    {
        public bool Holds(int entry, in Deduction deduction) => deduction.OldMax < value;
    }
}
