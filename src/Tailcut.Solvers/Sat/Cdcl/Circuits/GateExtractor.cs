using System.Numerics;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Recovers a circuit from the original clauses. Conjunctions are found by their binary clauses. Other gates, such as
/// exclusive or, if-then-else and majority, are found by tabulating the clauses that lie within four variables.
/// </summary>
internal sealed class GateExtractor(ClauseDatabase clauses, Budget budget)
{
    private const int MaxArity = 64;
    private const int AllRows = 0xFFFF;

    // Of the groups that share two variables, only so many neighbours are tried together.
    private const int MaxPartners = 4;

    private readonly Circuit _circuit = new();
    private readonly Vec<Lit> _inputs = new();

    // A group is the clauses over one set of variables. Bit r of its mask says that they forbid the row r.
    private readonly Dictionary<VariableSet, int> _groups = [];

    private static ReadOnlySpan<int> RowsWithBit => [0xAAAA, 0xCCCC, 0xF0F0, 0xFF00];

    /// <summary>The clauses must be watched.</summary>
    public Circuit Extract()
    {
        // Most clauses are alone in their group. Counting hashes first keeps those out of the dictionary.
        byte[] counts = new byte[BitOperations.RoundUpToPowerOf2((uint)(clauses.Arena.End / 2) + 1)];
        foreach (int offset in clauses.Arena)
        {
            Clause clause = clauses.Arena[offset];
            if (IsOriginal(clause) && clause.Size <= MaxArity + 1 && !budget.IsSpent)
            {
                FindConjunction(clause.Lits);
                if (clause.Size <= 4)
                {
                    ref byte count = ref counts[HashOf(clause.Lits) & (counts.Length - 1)];
                    count = (byte)Math.Min(count + 1, 2);
                }
            }
        }

        foreach (int offset in clauses.Arena)
        {
            Clause clause = clauses.Arena[offset];
            if (IsOriginal(clause) && clause.Size <= 4 && counts[HashOf(clause.Lits) & (counts.Length - 1)] > 1)
            {
                AddToGroup(clause.Lits);
            }
        }

        FindTables();
        FindCopies();
        return _circuit;
    }

    private static bool IsOriginal(Clause clause) => !clause.Has(ClauseTraits.Learned | ClauseTraits.Garbage);

    private static int HashOf(ReadOnlySpan<Lit> lits)
    {
        ulong sum = 0;
        foreach (Lit lit in lits)
        {
            sum += SeededRandom.Mix((ulong)lit.Var + 1);
        }

        return (int)sum;
    }

    // The clause is (x ¬a ¬b …), and there are clauses (¬x a), (¬x b) and so on.
    private void FindConjunction(ReadOnlySpan<Lit> lits)
    {
        foreach (Lit output in lits)
        {
            if (clauses.Watches.Binaries(~output).Length < lits.Length - 1)
            {
                continue;
            }

            _inputs.Clear();
            foreach (Lit lit in lits)
            {
                if (lit != output)
                {
                    budget.Spend(1);
                    if (!clauses.HasBinary(~output, ~lit))
                    {
                        break;
                    }

                    _inputs.Add(~lit);
                }
            }

            if (_inputs.Count == lits.Length - 1)
            {
                _circuit.Add(output, _inputs.Span, _inputs.Count == 2 ? (byte)0x88 : (byte)0x80);
                return;
            }
        }
    }

    // Removing the last facts can leave a gate as the two clauses (x y) and (¬x ¬y). Its one input is listed twice.
    private void FindCopies()
    {
        for (int variable = 0; variable < clauses.Variables.Count && !budget.IsSpent; variable++)
        {
            var output = Lit.Positive(variable);
            foreach (Lit other in clauses.Watches.Binaries(~output).IsEmpty ? [] : clauses.Watches.Binaries(output))
            {
                budget.Spend(1);
                if (other.Var < variable && clauses.HasBinary(~output, ~other))
                {
                    _circuit.Add(output, [~other, ~other], 0x88);
                }
            }
        }
    }

    private void AddToGroup(ReadOnlySpan<Lit> lits)
    {
        var set = VariableSet.Of(lits[0].Var, lits[1].Var, lits[2].Var, lits[^1].Var);
        int row = 0;
        foreach (Lit lit in lits)
        {
            row |= lit.Sign < 0 ? 1 << set.PlaceOf(lit.Var) : 0;
        }

        CollectionsMarshal.GetValueRefOrAddDefault(_groups, set, out _) |= 1 << row;
    }

    private void FindTables()
    {
        // Each entry names two variables of a group of three, and then the third.
        List<(long Pair, int Third)> partial = [];
        foreach ((VariableSet set, int forbidden) in _groups)
        {
            int count = BitOperations.PopCount((uint)forbidden);
            if (count >= 2 && !budget.IsSpent && !TryOutputs(set) && set.D == VariableSet.None)
            {
                partial.AddRange((Pair(set.A, set.B), set.C), (Pair(set.A, set.C), set.B), (Pair(set.B, set.C), set.A));
            }
        }

        partial.Sort();
        HashSet<VariableSet> tried = [];
        for (int one = 0; one < partial.Count && !budget.IsSpent; one++)
        {
            (long pair, int third) = partial[one];
            for (int other = one - 1; other >= Math.Max(0, one - MaxPartners) && partial[other].Pair == pair; other--)
            {
                var set = VariableSet.Of((int)(pair >> 32), (int)pair, third, partial[other].Third);
                if (tried.Add(set))
                {
                    TryOutputs(set);
                }
            }
        }

        static long Pair(int first, int second) => ((long)first << 32) | (uint)second;
    }

    /// <summary>Adds a gate for each variable that has a forbidden value in every row of the others.</summary>
    private bool TryOutputs(VariableSet set)
    {
        // A row has four bits. In a set of three variables the last bit has no effect.
        int size = set.D == VariableSet.None ? 3 : 4;
        int whole = _groups.GetValueOrDefault(set) * (size == 3 ? 0x101 : 1);
        Span<int> without = [0, 0, 0, 0];
        for (int place = 0; size == 4 && place < size; place++)
        {
            without[place] = Spread(_groups.GetValueOrDefault(set.Without(place)), place);
        }

        budget.Spend(8);
        int gates = _circuit.Count;
        for (int place = 0; place < size; place++)
        {
            int forbidden = whole | without[(place + 1) % 4] | without[(place + 2) % 4] | without[(place + 3) % 4];
            int open = ~(forbidden | Flip(forbidden, place)) & AllRows;

            // A gate that has lost an input to a fact or an equivalence may now rest in part on binary clauses.
            forbidden |= open != 0 && BitOperations.PopCount((uint)open) <= 8 ? open & ByBinaries(set, size, place) : 0;
            if ((forbidden | Flip(forbidden, place)) == AllRows)
            {
                AddTable(set, size, place, forbidden);
            }
        }

        return _circuit.Count > gates;
    }

    private void AddTable(VariableSet set, int size, int place, int forbidden)
    {
        int mustBeTrue = 0;
        for (int row = 0; row < 8; row++)
        {
            mustBeTrue |= ((forbidden >> Widen(row, place)) & 1) << row;
        }

        VariableSet rest = set.Without(place);
        ReadOnlySpan<Lit> inputs = [Lit.Positive(rest.A), Lit.Positive(rest.B), Lit.Positive(rest.C)];
        _circuit.Add(Lit.Positive(set[place]), inputs[..(size - 1)], (byte)mustBeTrue);
    }

    /// <summary>The rows that are forbidden by binary clauses between one variable of the set and the others.</summary>
    private int ByBinaries(VariableSet set, int size, int place)
    {
        int forbidden = 0;
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            Lit lit = Lit.Of(set[place], sign);
            for (int code = 0; code < 2 * size && !clauses.Watches.Binaries(lit).IsEmpty; code++)
            {
                (int other, int otherSign) = (code / 2, 1 - (2 * (code % 2)));
                bool isClause = other != place && clauses.HasBinary(lit, Lit.Of(set[other], otherSign));
                forbidden |= isClause ? RowsAgainst(place, sign) & RowsAgainst(other, otherSign) : 0;
            }
        }

        return forbidden;
    }

    /// <summary>The rows in which the literal of this place and sign is false.</summary>
    private static int RowsAgainst(int place, int sign) =>
        sign > 0 ? AllRows & ~RowsWithBit[place] : RowsWithBit[place];

    /// <summary>The same rows with the other value at one place.</summary>
    private static int Flip(int rows, int place) =>
        ((rows & RowsWithBit[place]) >> (1 << place)) | ((rows & ~RowsWithBit[place]) << (1 << place));

    /// <summary>Turns rows of three variables into rows of four, with either value at the new place.</summary>
    private static int Spread(int rows, int place)
    {
        int spread = 0;
        for (; rows != 0; rows &= rows - 1)
        {
            spread |= 1 << Widen(BitOperations.TrailingZeroCount(rows), place);
        }

        return spread | Flip(spread, place);
    }

    /// <summary>Inserts a 0 into a row at a place.</summary>
    private static int Widen(int row, int place) => (row & ((1 << place) - 1)) | (row >> place << (place + 1));
}
