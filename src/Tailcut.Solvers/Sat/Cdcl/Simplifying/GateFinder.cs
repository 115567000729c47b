using System.Numerics;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Looks among a variable's clauses for ones that define it as an and, an if-then-else or an exclusive or, and marks
/// them with <see cref="ClauseTraits.Gate"/>. Only those need resolving with the rest (Eén and Biere 2005).
/// </summary>
internal sealed class GateFinder(ClauseArena arena, Occurrences occurrences, LitSet marked)
{
    private const int MaxXorSize = 5;

    // Matching pairs of clauses takes the cube of this.
    private const int MaxClausesToPair = 32;

    private readonly Vec<int> _gate = new();

    /// <summary>The variable's lists must hold no garbage.</summary>
    public bool Find(Lit lit)
    {
        bool isFew = occurrences.Count(lit) <= MaxClausesToPair && occurrences.Count(~lit) <= MaxClausesToPair;
        if (!(FindAnd(lit) || FindAnd(~lit) || (isFew && (FindChoice(lit) || FindXor(lit)))))
        {
            _gate.Clear();
        }

        foreach (int offset in _gate)
        {
            arena[offset].Set(ClauseTraits.Gate);
        }

        return _gate.Count > 0;
    }

    public void Unmark()
    {
        while (_gate.Count > 0)
        {
            arena[_gate.Pop()].Unset(ClauseTraits.Gate);
        }
    }

    private static (Lit, Lit) OthersOfThree(Clause clause, Lit lit) =>
        (clause[0] == lit ? clause[2] : clause[0], clause[1] == lit ? clause[2] : clause[1]);

    // (¬x a) (¬x b) … and (x ¬a ¬b …)
    private bool FindAnd(Lit output)
    {
        marked.SetTo([output]);
        foreach (Occurrence occurrence in occurrences.Of(~output))
        {
            Clause clause = arena[occurrence.Clause];
            if (clause.Size == 2)
            {
                marked.Add(~Lit.Other(clause[0], clause[1], ~output));
            }
        }

        foreach (Occurrence occurrence in occurrences.Of(output))
        {
            if (marked.CountIn(arena[occurrence.Clause].Lits) == arena[occurrence.Clause].Size)
            {
                TakeAnd(output, occurrence.Clause);
                return true;
            }
        }

        return false;
    }

    private void TakeAnd(Lit output, int longClause)
    {
        _gate.Add(longClause);
        marked.SetTo(arena[longClause].Lits);
        foreach (Occurrence occurrence in occurrences.Of(~output))
        {
            Clause clause = arena[occurrence.Clause];
            Lit input = Lit.Other(clause[0], clause[1], ~output);
            if (clause.Size == 2 && marked.Contains(~input))
            {
                marked.Remove(~input);
                _gate.Add(occurrence.Clause);
            }
        }
    }

    // (x a b) (¬x a ¬b) and (x ¬a c) (¬x ¬a ¬c)
    private bool FindChoice(Lit output)
    {
        foreach (Occurrence occurrence in occurrences.Of(output))
        {
            if (arena[occurrence.Clause].Size == 3)
            {
                (Lit first, Lit second) = OthersOfThree(arena[occurrence.Clause], output);
                if (FindBranches(output, occurrence.Clause, first, second)
                    || FindBranches(output, occurrence.Clause, second, first))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool FindBranches(Lit output, int clause, Lit condition, Lit value)
    {
        int mirror = FindTernary(~output, condition, ~value);
        foreach (Occurrence other in mirror == ClauseDatabase.NoClause ? [] : occurrences.Of(output))
        {
            Clause candidate = arena[other.Clause];
            if (candidate.Size == 3 && candidate.Lits.Contains(~condition))
            {
                (Lit first, Lit second) = OthersOfThree(candidate, output);
                int otherMirror = FindTernary(~output, ~condition, ~Lit.Other(first, second, ~condition));
                if (otherMirror != ClauseDatabase.NoClause)
                {
                    _gate.AddRange([clause, mirror, other.Clause, otherMirror]);
                    return true;
                }
            }
        }

        return false;
    }

    private int FindTernary(Lit listed, Lit first, Lit second)
    {
        int signature = Occurrences.SignatureOf([listed, first, second]);
        foreach (Occurrence occurrence in occurrences.Of(listed))
        {
            if ((signature & ~occurrence.Signature) == 0 && arena[occurrence.Clause].Size == 3)
            {
                (Lit, Lit) others = OthersOfThree(arena[occurrence.Clause], listed);
                if (others == (first, second) || others == (second, first))
                {
                    return occurrence.Clause;
                }
            }
        }

        return ClauseDatabase.NoClause;
    }

    // Every clause over the same variables that differs from the first in an even number of signs.
    private bool FindXor(Lit output)
    {
        int fewest = Math.Min(occurrences.Count(output), occurrences.Count(~output));
        foreach (Occurrence first in occurrences.Of(output))
        {
            int size = arena[first.Clause].Size;
            if (size is > 3 and <= MaxXorSize && fewest >= 1 << (size - 2))
            {
                uint patterns = 0;
                TakeEvenVariants(first, occurrences.Of(output), ref patterns);
                TakeEvenVariants(first, occurrences.Of(~output), ref patterns);
                if (_gate.Count == 1 << (size - 1))
                {
                    return true;
                }

                _gate.Clear();
            }
        }

        return false;
    }

    private void TakeEvenVariants(Occurrence first, ReadOnlySpan<Occurrence> list, ref uint patterns)
    {
        ReadOnlySpan<Lit> lits = arena[first.Clause].Lits;
        foreach (Occurrence other in list)
        {
            if (other.Signature != first.Signature || arena[other.Clause].Size != lits.Length)
            {
                continue;
            }

            int shared = 0;
            uint flips = 0;
            for (int place = 0; place < lits.Length; place++)
            {
                foreach (Lit lit in arena[other.Clause].Lits)
                {
                    shared += lit.Var == lits[place].Var ? 1 : 0;
                    flips |= lit == ~lits[place] ? 1u << place : 0;
                }
            }

            if (shared == lits.Length && BitOperations.PopCount(flips) % 2 == 0 && (patterns & (1u << (int)flips)) == 0)
            {
                patterns |= 1u << (int)flips;
                _gate.Add(other.Clause);
            }
        }
    }
}
