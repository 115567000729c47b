using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// The clause engine's literals that stand for atoms, and the clauses that tie those of one variable together. Only
/// some atoms have one.
/// </summary>
internal sealed class Literals(Store store, External problem, ClauseDatabase clauses, Func<int, int?> preferred)
{
    private readonly Vec<Atom> _meanings = new();
    private readonly Vec<Atom> _origins = new();
    private readonly Vec<Lit> _clause = new();

    /// <summary>The literals of x ≥ v, each v being in the given domain.</summary>
    public ValueLiterals AtLeast { get; } = new(store.Count);

    /// <summary>The literals of x = v.</summary>
    public ValueLiterals Equal { get; } = new(store.Count);

    /// <summary>By variable: the store need not follow it, since only clauses speak of it.</summary>
    public bool[] IsSilent { get; } = new bool[store.Count];

    /// <summary>A literal's atom, or none if its variable is silent.</summary>
    public Atom MeaningOf(Lit lit) =>
        _meanings[lit.Var] is { IsNone: false } atom ? new Atom(atom.Code ^ (lit.Code & 1)) : Atom.None;

    /// <summary>A literal's atom, even if its variable is silent; none for a flag.</summary>
    public Atom OriginOf(Lit lit) =>
        _origins[lit.Var] is { IsNone: false } atom ? new Atom(atom.Code ^ (lit.Code & 1)) : Atom.None;

    /// <summary>At the root, a literal that stands for no atom. It is tried as false first.</summary>
    public Lit AddFlag() => ~NewVariable(Atom.None, isSilent: false);

    /// <summary>Whether every value has a literal but no bound has, or ever will.</summary>
    public bool IsDirect(int x) => AtLeast.Of(x).IsEmpty && !Equal.Of(x).IsEmpty;

    public Lit Find(Atom atom)
    {
        (int x, int value) = (atom.Var, atom.Value);
        ReadOnlySpan<(int Value, Lit Lit)> entries = atom.IsBound ? AtLeast.Of(x) : Equal.Of(x);
        int place = ValueLiterals.PlaceOf(entries, value);
        bool isFound = place < entries.Length
            && (entries[place].Value == value
                || (atom.IsBound && store.Given(x).Ceiling(value) == entries[place].Value));
        return isFound ? new Lit(entries[place].Lit.Code ^ (int)(atom.Code & 1)) : Lit.None;
    }

    /// <summary>The literal of an atom that the given domain leaves open. Above the root it must be a bound.</summary>
    public Lit FindOrAdd(Atom atom)
    {
        Lit lit = Find(atom);
        if (lit != Lit.None)
        {
            return lit;
        }

        lit = atom.IsBound ? AddBound(atom.Var, atom.Value) : AddValue(atom.Var, atom.Value);
        return new Lit(lit.Code ^ (int)(atom.Code & 1));
    }

    /// <summary>Gives each value of a variable a literal, of which exactly one is true.</summary>
    public void AddDirect(int x)
    {
        _clause.Clear();
        foreach (int value in store.Given(x).Values())
        {
            Lit lit = NewLiteral(Atom.Equal(x, value));
            Equal.Insert(x, value, lit);
            foreach (Lit earlier in _clause)
            {
                problem.Add([~earlier, ~lit]);
            }

            _clause.Add(lit);
        }

        problem.Add(_clause.Span);
    }

    /// <summary>At the root, adds a clause, less what the store has settled.</summary>
    public void AddClause(ReadOnlySpan<Atom> atoms)
    {
        _clause.Clear();
        foreach (Atom atom in atoms)
        {
            if (store.Holds(atom))
            {
                return;
            }

            if (!store.Holds(!atom))
            {
                _clause.Add(FindOrAdd(atom));
            }
        }

        problem.Add(_clause.Span);
    }

    // The engine tries a variable as true first, so the variable stands for what holds of the preferred value. With no
    // preference, small values come first.
    private Lit NewLiteral(Atom meaning)
    {
        int? value = preferred(meaning.Var);
        bool comesFirst = meaning.IsBound ? value >= meaning.Value : value is null || value == meaning.Value;
        return comesFirst ? NewVariable(meaning, IsSilent[meaning.Var]) : ~NewVariable(!meaning, IsSilent[meaning.Var]);
    }

    private Lit NewVariable(Atom meaning, bool isSilent)
    {
        int variable = problem.VariableCount;
        problem.Grow(variable + 1);
        _meanings.Add(isSilent ? Atom.None : meaning);
        _origins.Add(meaning);
        if (!isSilent)
        {
            problem.Freeze(variable);
        }

        return Lit.Positive(variable);
    }

    private Lit AddBound(int x, int value)
    {
        value = store.Given(x).Ceiling(value);
        Lit lit = NewLiteral(Atom.AtLeast(x, value));
        ReadOnlySpan<(int Value, Lit Lit)> entries = AtLeast.Of(x);
        int place = ValueLiterals.PlaceOf(entries, value);
        if (place > 0)
        {
            AddImplication(lit, entries[place - 1].Lit);
        }

        if (place < entries.Length)
        {
            AddImplication(entries[place].Lit, lit);
        }

        AtLeast.Insert(x, value, lit);
        return lit;
    }

    private Lit AddValue(int x, int value)
    {
        Domain domain = store.Given(x);
        Lit notBelow = value > domain.Min ? FindOrAdd(Atom.AtLeast(x, value)) : Lit.None;
        Lit notAbove = value < domain.Max ? FindOrAdd(Atom.AtMost(x, value)) : Lit.None;
        Lit lit = notBelow == Lit.None ? notAbove : notAbove == Lit.None ? notBelow : NewLiteral(Atom.Equal(x, value));
        if (lit != notBelow && lit != notAbove)
        {
            AddImplication(lit, notBelow);
            AddImplication(lit, notAbove);
            problem.Add([~notBelow, ~notAbove, lit]);
        }

        Equal.Insert(x, value, lit);
        return lit;
    }

    // Above the root, a new bound lies within the current ones, so its clauses force nothing yet.
    private void AddImplication(Lit premise, Lit conclusion)
    {
        if (clauses.Trail.Level == 0)
        {
            problem.Add([~premise, conclusion]);
        }
        else
        {
            clauses.WatchBinary(~premise, conclusion);
        }
    }
}
