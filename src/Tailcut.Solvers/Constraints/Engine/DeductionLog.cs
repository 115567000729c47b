using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Constraints.Engine;

/// <summary>One change to a domain.</summary>
internal struct Deduction
{
    /// <summary>The atom that was applied. A bound may have moved further, past missing values.</summary>
    public Atom Atom;

    /// <summary>The propagator that asked, or <see cref="Agenda.Outside"/> if the hint is a literal's code.</summary>
    public int Author;

    public int Hint;
    public int OldMin;
    public int OldMax;

    /// <summary>The variable's deduction before this one.</summary>
    public int Previous;

    /// <summary>A skip pointer, which finds any earlier deduction in logarithmic time (Myers 1983).</summary>
    public int Jump;

    /// <summary>How many deductions the variable has had, this one included.</summary>
    public int Rank;
}

/// <summary>
/// The changes since the root, in order, so that each can be explained if a conflict turns out to need it.
/// </summary>
internal sealed class DeductionLog
{
    /// <summary>The entry before every variable's first. It stands for all that is known at the root.</summary>
    public const int Root = 0;

    // This many entries take 1.3 GB. Only bounds that cross a vast range in small steps need so many.
    private const int MaxCount = 1 << 25;

    private readonly Store _store;
    private readonly Vec<Deduction> _entries = new();
    private readonly Vec<int> _latest = new();
    private readonly Vec<Atom> _notes = new();
    private readonly Vec<(int Entries, int Notes)> _levels = new();
    private int _noteStart;

    public DeductionLog(Store store)
    {
        _store = store;
        _entries.Add(default);
    }

    public int Count => _entries.Count;

    /// <summary>The change that could not be made, or that a propagator failed.</summary>
    public Deduction Failure { get; private set; }

    public ref readonly Deduction this[int entry] => ref _entries[entry];

    public void AddVariable() => _latest.Add(Root);

    public int Latest(int x) => _latest[x];

    public void Record(Atom atom, int hint, int oldMin, int oldMax)
    {
        if (Count == MaxCount)
        {
            throw new InputException(
                "Bounds are creeping across a vast range, a step at a time. "
                + "Give the variables smaller domains, or use the backtrack engine.");
        }

        int previous = _latest[atom.Var];
        ref Deduction parent = ref _entries[previous];
        ref Deduction uncle = ref _entries[parent.Jump];
        int jump = parent.Rank - uncle.Rank == uncle.Rank - _entries[uncle.Jump].Rank ? uncle.Jump : previous;
        int rank = parent.Rank + 1;
        _latest[atom.Var] = Count;
        ref Deduction entry = ref _entries.Append();
        (entry.Atom, entry.Author, entry.Hint) = (atom, _store.Agenda.Running, hint);
        (entry.OldMin, entry.OldMax, entry.Previous, entry.Jump, entry.Rank) = (oldMin, oldMax, previous, jump, rank);
    }

    public void RecordFailure(Atom refused, int hint) =>
        Failure = new Deduction { Atom = refused, Author = _store.Agenda.Running, Hint = hint };

    /// <summary>Adds an atom to the note being written: a reason that would be hard to find again later.</summary>
    public void Note(Atom atom) => _notes.Add(atom);

    /// <summary>Ends the note, and gives the hint that stands for it.</summary>
    public int CloseNote()
    {
        int hint = _noteStart;
        _notes.Add(Atom.None);
        _noteStart = _notes.Count;
        return hint;
    }

    /// <summary>A note's atoms, which end at <see cref="Atom.None"/>.</summary>
    public ReadOnlySpan<Atom> NotesFrom(int hint) => _notes.Span[hint..];

    /// <summary>
    /// A variable's earliest entry of which a test holds, or <see cref="Root"/> if there is none. The test must hold of
    /// all entries after one that it holds of.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Earliest<T>(int x, T test)
        where T : struct, IDeductionTest
    {
        int found = Root;
        for (int entry = _latest[x]; entry != Root && test.Holds(entry, _entries[entry]);)
        {
            int jump = _entries[entry].Jump;
            found = jump != Root && test.Holds(jump, _entries[jump]) ? jump : entry;
            entry = _entries[found].Previous;
        }

        return found;
    }

    public void Push() => _levels.Add((Count, _notes.Count));

    public void Undo(int level)
    {
        Truncate(_levels[level].Entries, _levels[level].Notes);
        _levels.Resize(level);
    }

    /// <summary>At the root, makes facts of all entries, since nobody will ask for their reasons.</summary>
    public void Settle()
    {
        foreach (ref Deduction entry in _entries.Span[1..])
        {
            _store.Settle(entry.Atom.Var);
        }

        Truncate(1, 0);
    }

    private void Truncate(int entries, int notes)
    {
        for (int entry = Count - 1; entry >= entries; entry--)
        {
            _latest[_entries[entry].Atom.Var] = _entries[entry].Previous;
        }

        _entries.Resize(entries);
        _notes.Resize(_noteStart = notes);
    }
}

internal interface IDeductionTest
{
    bool Holds(int entry, in Deduction deduction);
}
