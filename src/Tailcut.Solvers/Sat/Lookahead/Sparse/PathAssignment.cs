using System.Runtime.CompilerServices;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Sparse;

/// <summary>
/// The values along the path, closed under unit propagation, with what they leave of each literal's clauses. Undoing
/// restores everything exactly, the order of the free variables included.
/// </summary>
internal sealed class PathAssignment
{
    /// <summary>What a clause with two free literals weighs. Each further literal divides that by four.</summary>
    public const int BinaryWeight = 1 << 16;

    private readonly ClauseIndex _index;
    private readonly sbyte[] _values;
    private readonly (int NotFalse, int True)[] _counts;
    private readonly int[] _binaries;
    private readonly long[] _wideWeights;
    private readonly int[] _trail;

    // The free variables come first. _places is the inverse, but keeps a fixed variable's last free place.
    private readonly int[] _variables;
    private readonly int[] _places;
    private int _propagated;

    public PathAssignment(ClauseIndex index)
    {
        int literals = 2 * index.VariableCount;
        _index = index;
        (_values, _binaries, _wideWeights, Truth) =
            (new sbyte[literals], new int[literals], new long[literals], new(literals));
        (_trail, _counts) = (new int[index.VariableCount], new (int, int)[index.WideCount]);
        _variables = [.. Enumerable.Range(0, index.VariableCount)];
        _places = [.. _variables];
        for (int literal = 0; literal < literals; literal++)
        {
            _binaries[literal] = index.Partners[literal].Length;
        }

        for (int clause = 0; clause < index.WideCount; clause++)
        {
            _counts[clause].NotFalse = index.Literals[clause].Length;
            AddWeight(clause, WeightOf(_counts[clause].NotFalse));
        }
    }

    /// <summary>
    /// By literal: every lane if it is true. Probes borrow the masks of free literals, and clear them again.
    /// </summary>
    public Flat<Mask> Truth { get; }

    /// <summary>How many variables have a value.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<int> FreeVariables => _variables.AsSpan(0, _variables.Length - Count);

    public bool IsTrue(int literal) => _values[literal] > 0;

    public bool IsFree(int literal) => _values[literal] == 0;

    public bool IsSatisfied(int wideClause) => _counts[wideClause].True > 0;

    /// <summary>The weight of the open clauses that hold a free literal, which is 0 only if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Support(int literal) => _wideWeights[literal] + ((long)BinaryWeight * _binaries[literal]);

    /// <summary>The part of <see cref="Support"/> that comes from wide clauses.</summary>
    public long WideSupport(int literal) => _wideWeights[literal];

    /// <summary>The open clauses, and those with two free literals. In a large formula they are sampled.</summary>
    public (double Open, double Binary) CountClauses()
    {
        const int Sample = 2048;
        ReadOnlySpan<int> free = FreeVariables, binaries = _binaries;
        ReadOnlySpan<(int NotFalse, int True)> counts = _counts;
        (int variableStep, int clauseStep) = (1 + (free.Length / Sample), 1 + (counts.Length / Sample));
        long ends = 0, wide = 0, shortened = 0;
        for (int place = 0; place < free.Length; place += variableStep)
        {
            ends += binaries[2 * free[place]] + binaries[(2 * free[place]) + 1];
        }

        for (int clause = 0; clause < counts.Length; clause += clauseStep)
        {
            int isOpen = counts[clause].True == 0 ? 1 : 0;
            (wide, shortened) = (wide + isOpen, shortened + (isOpen & (counts[clause].NotFalse == 2 ? 1 : 0)));
        }

        double given = ends * variableStep / 2.0;
        return (given + (wide * clauseStep), given + (shortened * clauseStep));
    }

    /// <summary>
    /// Makes a literal true, with all that follows. After a conflict, which gives false, only undoing is valid.
    /// </summary>
    public bool Assign(int literal)
    {
        bool isConsistent = Set(literal);
        while (isConsistent && _propagated < Count)
        {
            int next = _trail[_propagated++];
            Satisfy(next);
            isConsistent = Falsify(next ^ 1);
        }

        return isConsistent;
    }

    /// <summary>Goes back to when <see cref="Count"/> was this.</summary>
    public void UndoTo(int count)
    {
        while (Count > count)
        {
            int literal = _trail[--Count];
            if (Count < _propagated)
            {
                Unfalsify(literal ^ 1);
                Unsatisfy(literal);
            }

            (_values[literal], _values[literal ^ 1], Truth[literal]) = (0, 0, Mask.Zero);
            int last = _variables.Length - Count - 1, place = _places[literal >> 1];
            _places[_variables[last] = _variables[place]] = last;
            _places[_variables[place] = literal >> 1] = place;
        }

        _propagated = Math.Min(_propagated, count);
    }

    // All long clauses weigh 1, so they shrink without an update.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WeightOf(int length) => BinaryWeight >> (2 * Math.Clamp(length - 2, 0, 8));

    private bool Set(int literal)
    {
        if (_values[literal] != 0)
        {
            return _values[literal] > 0;
        }

        (_values[literal], _values[literal ^ 1], Truth[literal]) = (1, -1, Mask.AllBitsSet);
        int last = _variables.Length - Count - 1, place = _places[literal >> 1];
        _places[_variables[place] = _variables[last]] = place;
        _trail[Count++] = literal;
        return true;
    }

    private void Satisfy(int literal)
    {
        foreach (int partner in _index.Partners[literal])
        {
            _binaries[partner]--;
        }

        foreach (int clause in _index.Wide[literal])
        {
            if (_counts[clause].True++ == 0)
            {
                AddWeight(clause, -WeightOf(_counts[clause].NotFalse));
            }
        }
    }

    private void Unsatisfy(int literal)
    {
        foreach (int partner in _index.Partners[literal])
        {
            _binaries[partner]++;
        }

        foreach (int clause in _index.Wide[literal])
        {
            if (--_counts[clause].True == 0)
            {
                AddWeight(clause, WeightOf(_counts[clause].NotFalse));
            }
        }
    }

    // Goes on past a conflict, so that Unfalsify is its exact inverse.
    private bool Falsify(int literal)
    {
        bool isConsistent = true;
        foreach (int partner in _index.Partners[literal])
        {
            isConsistent &= Set(partner);
        }

        foreach (int clause in _index.Wide[literal])
        {
            if (_counts[clause].True == 0)
            {
                int left = --_counts[clause].NotFalse;
                AddWeight(clause, WeightOf(left) - WeightOf(left + 1));
                isConsistent &= left > 1 || SetLastLiteral(clause);
            }
        }

        return isConsistent;
    }

    private void Unfalsify(int literal)
    {
        foreach (int clause in _index.Wide[literal])
        {
            if (_counts[clause].True == 0)
            {
                int left = _counts[clause].NotFalse++;
                AddWeight(clause, WeightOf(left + 1) - WeightOf(left));
            }
        }
    }

    private bool SetLastLiteral(int clause)
    {
        foreach (int literal in _index.Literals[clause])
        {
            if (_values[literal] >= 0)
            {
                return Set(literal);
            }
        }

        return false;
    }

    private void AddWeight(int clause, int change)
    {
        if (change != 0)
        {
            foreach (int literal in _index.Literals[clause])
            {
                _wideWeights[literal] += change;
            }
        }
    }
}
