using System.Numerics;
using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// The two-atom clauses that one variable triggers by taking or losing a value, indexed by that value, for the search
/// that has no clause engine. The domain is not huge.
/// </summary>
internal sealed class ValueImplications : DomainPropagator
{
    private readonly int _first;
    private readonly int _wordCount;

    // Among the store's undoable words: the values whose loss has yet to be acted on.
    private readonly int _awaited;

    // The conclusions of taking the i-th value start at _starts[2i], and those of losing it at _starts[2i + 1].
    private readonly int[] _starts;
    private readonly Atom[] _conclusions;
    private readonly bool _awaitsLosses;

    /// <param name="store">The domains.</param>
    /// <param name="x">The variable.</param>
    /// <param name="rules">Each premise is that the variable takes, or loses, one of its values.</param>
    public ValueImplications(Store store, int x, (Atom If, Atom Then)[] rules)
        : base(store, [x])
    {
        _first = store.Min(x) >= 0 && store.Max(x) < 64 ? 0 : store.Min(x);
        int width = store.Max(x) - _first + 1;
        long[] awaited = new long[_wordCount = (width + 63) / 64];
        _starts = new int[(2 * width) + 2];
        foreach ((Atom premise, _) in rules)
        {
            int bit = premise.Value - _first;
            _starts[FileOf(premise) + 2]++;
            awaited[bit >> 6] |= premise.Comparison == Comparison.NotEqual ? 1L << bit : 0;
        }

        for (int file = 1; file < _starts.Length; file++)
        {
            _starts[file] += _starts[file - 1];
        }

        _conclusions = new Atom[rules.Length];
        foreach ((Atom premise, Atom conclusion) in rules)
        {
            _conclusions[_starts[FileOf(premise) + 1]++] = conclusion;
        }

        (_awaited, _awaitsLosses) = (store.Words.Add(awaited), awaited.AsSpan().ContainsAnyExcept(0));
    }

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope[0], _awaitsLosses ? Change.Any : Change.Fixed);

    public override Progress Propagate()
    {
        (Store store, int x) = (Store, Scope[0]);
        bool isLast = store.IsFixed(x);
        for (int word = 0; word < _wordCount; word++)
        {
            long lost = store.Words[_awaited + word] & ~(long)store.Window(x, _first + (64L * word));
            store.Words[_awaited + word] ^= lost;
            for (; lost != 0; lost &= lost - 1)
            {
                if (!Conclude((2 * ((64 * word) + BitOperations.TrailingZeroCount(lost))) + 1))
                {
                    return Progress.Failed;
                }
            }
        }

        return isLast ? EntailedIf(Conclude(2 * (store.Min(x) - _first))) : Progress.Pruned;
    }

    public override int CountNeighbours()
    {
        int count = 0;
        foreach (int value in Store.Values(Scope[0]))
        {
            int file = 2 * (value - _first);
            foreach (Atom conclusion in _conclusions.AsSpan(_starts[file].._starts[file + 2]))
            {
                count += Store.IsFixed(conclusion.Var) ? 0 : 1;
            }
        }

        return count;
    }

    private int FileOf(Atom premise) =>
        (2 * (premise.Value - _first)) + (premise.Comparison == Comparison.Equal ? 0 : 1);

    private bool Conclude(int file)
    {
        foreach (Atom conclusion in _conclusions.AsSpan(_starts[file].._starts[file + 1]))
        {
            if (!Store.Apply(conclusion))
            {
                return false;
            }
        }

        return true;
    }
}
