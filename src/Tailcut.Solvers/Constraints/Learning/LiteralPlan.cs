using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// Decides, from how each variable is used, which of its atoms get literals before the search. Any choice is correct;
/// more literals give better clauses and slower propagation.
/// </summary>
internal sealed class LiteralPlan(Store store)
{
    // Past this size, the order encoding keeps a variable to one value more cheaply than a clause for each pair.
    private const int MaxDirect = 48;
    private const int MaxLadder = 128;
    private const int MaxEnumerated = 1024;

    private readonly int[] _valueUses = new int[store.Count];
    private readonly bool[] _usesBounds = new bool[store.Count];
    private readonly bool[] _isFollowed = new bool[store.Count];

    // What is left for literals that no clause asks for, so that many large domains cannot fill the memory.
    private long _spare = 1_000_000 + (8L * store.Count);
    private long _sparePairs = 8_000_000 + (32L * store.Count);

    public void NoteClauses(ReadOnlySpan<Atom> atoms)
    {
        foreach (Atom atom in atoms)
        {
            if (!atom.IsNone)
            {
                _usesBounds[atom.Var] |= atom.IsBound;
                _valueUses[atom.Var] += atom.IsBound ? 0 : 1;
            }
        }
    }

    /// <summary>Notes a variable that a propagator, the order of search or the objective looks at.</summary>
    public void NoteFollowed(int x, Change changes)
    {
        bool readsValues = (changes & (Change.Inside | Change.Fixed)) != 0;
        _isFollowed[x] = true;
        _usesBounds[x] |= !readsValues;
        _valueUses[x] += readsValues ? 1 : 0;
    }

    public void Apply(Literals literals)
    {
        for (int x = 0; x < store.Count; x++)
        {
            foreach (int watch in store.Agenda.WatchesOf(x))
            {
                NoteFollowed(x, Agenda.ChangesOf(watch));
            }

            if (!store.IsFixed(x))
            {
                Encode(x, store.Given(x), literals);
            }
        }
    }

    private void Encode(int x, Domain domain, Literals literals)
    {
        bool hasValues = domain.Size == 2 || (domain.Size <= _valueUses[x])
            || (_valueUses[x] > 0 && domain.Size <= MaxEnumerated && Afford(2 * domain.Size));
        literals.IsSilent[x] = hasValues && !_isFollowed[x];
        if (hasValues && !_usesBounds[x] && domain.Size is > 2 and <= MaxDirect && !store.IsHuge(x)
            && (_sparePairs -= domain.Size * (domain.Size - 1) / 2) >= 0)
        {
            literals.AddDirect(x);
        }
        else if (hasValues)
        {
            foreach (int value in domain.Values())
            {
                literals.FindOrAdd(Atom.Equal(x, value));
            }
        }
        else if (_usesBounds[x] && domain.Size <= MaxLadder && Afford(domain.Size))
        {
            foreach (int value in domain.Values().Skip(1))
            {
                literals.FindOrAdd(Atom.AtLeast(x, value));
            }
        }
    }

    private bool Afford(long literals) => (_spare -= literals) >= 0;
}
