using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>The formula as it now stands. Every change goes through here, and so into the proof.</summary>
internal sealed class ClauseDatabase(ProofLog? proof)
{
    /// <summary>Stands for the offset of a clause that is too short to be in the arena.</summary>
    public const int NoClause = -1;

    private int _factsInProof;

    public Trail Trail { get; } = new();

    public Variables Variables { get; } = new();

    public ClauseArena Arena { get; } = new();

    public WatchLists Watches { get; } = new();

    public ProofLog? Proof => proof;

    /// <summary>Whether the empty clause has been derived.</summary>
    public bool IsRefuted { get; private set; }

    public long BinaryCount { get; set; }

    /// <summary>No learned clause lies before this offset.</summary>
    public int FirstLearned { get; set; } = int.MaxValue;

    /// <summary>No garbage lies before this offset.</summary>
    public int FirstGarbage { get; set; } = int.MaxValue;

    /// <summary>About the ticks that one pass over everything takes.</summary>
    public long PassTicks => Variables.Count + BinaryCount + Arena.End / 6;

    /// <summary>What the arena would hold with the binary clauses in it.</summary>
    public long DetachedWords => Arena.End + BinaryCount * (Clause.HeaderWords + 2);

    /// <summary>The variables that are neither facts nor removed.</summary>
    public int ActiveCount => Variables.Count - Variables.RemovedCount - Trail.FactCount;

    public void Grow(int variables)
    {
        Trail.Grow(variables);
        Variables.Grow(variables);
        Watches.Grow(variables);
    }

    /// <summary>Whether a variable has no value and has not been removed.</summary>
    public bool IsFree(int variable) => Trail.Values[Lit.Positive(variable)] == 0 && !Variables.IsRemoved(variable);

    /// <summary>Adds a clause that unit propagation proves. See <see cref="Insert"/>.</summary>
    public int Derive(ReadOnlySpan<Lit> lits)
    {
        proof?.Add(lits);
        if (lits.Length == 2)
        {
            Variables.MarkInNewClause(lits);
        }

        return Insert(lits);
    }

    /// <summary>
    /// Adds a clause that the proof already has, watching its first two literals. A unit can be added only at the root.
    /// </summary>
    public int Insert(ReadOnlySpan<Lit> lits)
    {
        switch (lits.Length)
        {
            case 0:
                Refute();
                return NoClause;
            case 1:
                InsertFact(lits[0]);
                return NoClause;
            case 2:
                WatchBinary(lits[0], lits[1]);
                return NoClause;
            default:
                int clause = Arena.Add(lits);
                Watch(clause);
                return clause;
        }
    }

    public void Refute()
    {
        if (!IsRefuted)
        {
            IsRefuted = true;
            proof?.Add([]);
        }
    }

    /// <summary>Adds a learned clause whose literals after the first are false, and makes the first true.</summary>
    public void Learn(ReadOnlySpan<Lit> lits, int glue)
    {
        int offset = Derive(lits);
        if (lits.Length == 2)
        {
            Trail.Assign(lits[0], Cause.Binary, lits[1].Code);
        }
        else if (lits.Length > 2)
        {
            MarkLearned(offset, glue);
            Trail.Assign(lits[0], Cause.Clause, offset);
        }
    }

    public bool HasBinary(Lit first, Lit second)
    {
        Span<int> ofFirst = MemoryMarshal.Cast<Lit, int>(Watches.Binaries(first));
        Span<int> ofSecond = MemoryMarshal.Cast<Lit, int>(Watches.Binaries(second));
        return ofFirst.Length <= ofSecond.Length ? ofFirst.Contains(second.Code) : ofSecond.Contains(first.Code);
    }

    public void MarkLearned(int offset, int glue)
    {
        Clause clause = Arena[offset];
        clause.Set(ClauseTraits.Learned);
        clause.Glue = glue;
        clause.Freshness = Tiers.Fresh;
        FirstLearned = Math.Min(FirstLearned, offset);
    }

    /// <summary>Marks a clause as garbage. It stays watched, and in the proof, until it is collected.</summary>
    public void Discard(int offset)
    {
        Clause clause = Arena[offset];
        clause.Set(ClauseTraits.Garbage);
        FirstGarbage = Math.Min(FirstGarbage, offset);
        if (!clause.IsLearned)
        {
            MarkChanged(clause.Lits);
        }
    }

    /// <summary>Replaces a clause that is not watched by one that unit propagation proves, and is no longer.</summary>
    public void Rewrite(int offset, ReadOnlySpan<Lit> lits)
    {
        if (lits.Length < 2)
        {
            Derive(lits);
            Discard(offset);
            return;
        }

        Clause clause = Arena[offset];
        proof?.Add(lits);
        DeleteFromProof(clause.Lits);
        if (!clause.IsLearned)
        {
            MarkChanged(clause.Lits);
            Variables.MarkInNewClause(lits);
        }

        Arena.Rewrite(offset, lits);
    }

    public void DeleteFromProof(ReadOnlySpan<Lit> lits)
    {
        if (proof is null)
        {
            return;
        }

        // The clause may be all that a fact rests on.
        for (; _factsInProof < Trail.FactCount; _factsInProof++)
        {
            proof.Add([Trail[_factsInProof]]);
        }

        proof.Delete(lits);
    }

    public void Watch(int offset)
    {
        Clause clause = Arena[offset];
        Watches.Add(clause[0], new Watch(clause[1], offset));
        Watches.Add(clause[1], new Watch(clause[0], offset));
    }

    public void WatchBinary(Lit first, Lit second)
    {
        Watches.AddBinary(first, second);
        Watches.AddBinary(second, first);
        BinaryCount++;
    }

    private void MarkChanged(ReadOnlySpan<Lit> lits)
    {
        foreach (Lit lit in lits)
        {
            Variables.MarkChanged(lit.Var);
        }
    }

    private void InsertFact(Lit lit)
    {
        Debug.Assert(Trail.Level == 0, "Facts lie at the root.");
        if (Trail.Values[lit] < 0)
        {
            Refute();
        }
        else if (Trail.Values[lit] == 0)
        {
            Trail.Assign(lit, Cause.Decision, 0);
        }
    }
}
