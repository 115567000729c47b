using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>A clause in a literal's list, with a hash of its variables that rules out most subsumption tests.</summary>
internal readonly struct Occurrence(int signature, int clause)
{
    public Watch AsWatch { get; } = new(new Lit(signature), clause);

    public int Signature => AsWatch.Blocker.Code;

    public int Clause => AsWatch.Clause;
}

/// <summary>
/// For each literal, the original clauses that have it. The lists borrow the memory of the watches while the clauses
/// are detached, and may hold garbage. Every change to the clauses meanwhile goes through here.
/// </summary>
internal sealed class Occurrences(ClauseDatabase clauses, Collector collector, Tuning tuning)
{
    private const int AnyLongSize = 3;

    private readonly WatchLists _lists = clauses.Watches;
    private readonly ClauseArena _arena = clauses.Arena;
    private readonly Vec<int> _counts = new();
    private readonly Vec<Lit> _lits = new();
    private int _factsApplied;

    /// <summary>The variables of the clauses that went or shrank, for the reader to clear.</summary>
    public Vec<int> Touched { get; } = new();

    public static int SignatureOf(ReadOnlySpan<Lit> lits)
    {
        int signature = 0;
        foreach (Lit lit in lits)
        {
            signature |= 1 << (int)((uint)lit.Var * 0x9E3779B1 >> 27);
        }

        return signature;
    }

    public void Open()
    {
        collector.Detach();
        _counts.Resize(2 * clauses.Variables.Count).Clear();
        _factsApplied = clauses.Trail.Count;
        foreach (int offset in _arena)
        {
            if (IsListed(offset) && collector.Clean(offset))
            {
                foreach (Lit lit in _arena[offset].Lits)
                {
                    _lists.Expect(lit, AnyLongSize);
                }
            }
        }

        _lists.LayOut();
        foreach (int offset in _arena)
        {
            if (IsListed(offset))
            {
                List(offset);
            }
        }

        ApplyFacts();
    }

    public void Close()
    {
        _lists.Clear();
        collector.Attach();
    }

    /// <summary>How many clauses have the literal, without garbage.</summary>
    public int Count(Lit lit) => _counts[lit.Code];

    /// <summary>Stale once a clause is added or strengthened.</summary>
    public Span<Occurrence> Of(Lit lit) => MemoryMarshal.Cast<Watch, Occurrence>(_lists.Watches(lit));

    /// <summary>The list, rid of garbage.</summary>
    public Span<Occurrence> Live(Lit lit)
    {
        Span<Occurrence> list = Of(lit);
        if (list.Length > Count(lit))
        {
            int kept = 0;
            foreach (Occurrence occurrence in list)
            {
                list[kept] = occurrence;
                kept += _arena[occurrence.Clause].IsGarbage ? 0 : 1;
            }

            _lists.DropWatches(lit, list.Length - kept);
        }

        return Of(lit);
    }

    /// <summary>Adds a resolvent, and returns its offset unless it is a fact.</summary>
    public int Derive(ReadOnlySpan<Lit> lits)
    {
        if (lits.Length < 2)
        {
            return clauses.Derive(lits);
        }

        clauses.Proof?.Add(lits);
        clauses.Variables.MarkInNewClause(lits);
        int offset = _arena.Add(lits);
        List(offset);
        return offset;
    }

    public void Discard(int offset)
    {
        clauses.Discard(offset);
        foreach (Lit lit in _arena[offset].Lits)
        {
            _counts[lit.Code]--;
            Touched.Add(lit.Var);
        }
    }

    /// <summary>Takes a literal out of a clause, as unit propagation must allow.</summary>
    public void Strengthen(int offset, Lit dropped)
    {
        _lits.Clear();
        foreach (Lit lit in _arena[offset].Lits)
        {
            if (lit != dropped)
            {
                _lits.Add(lit);
            }
        }

        if (_lits.Count == 1)
        {
            clauses.Derive(_lits.Span);
            Discard(offset);
            return;
        }

        clauses.Rewrite(offset, _lits.Span);
        _counts[dropped.Code]--;
        Touched.Add(dropped.Var);
        if (clauses.Trail.Values[dropped] >= 0)
        {
            _lists.Remove(dropped, offset);
        }
    }

    /// <summary>Rids the clauses of the facts found since the last call, and of those that follow.</summary>
    public void ApplyFacts()
    {
        while (_factsApplied < clauses.Trail.Count && !clauses.IsRefuted)
        {
            Lit fact = clauses.Trail[_factsApplied++];
            foreach (Occurrence satisfied in Live(fact))
            {
                Discard(satisfied.Clause);
            }

            foreach (Occurrence shortened in Of(~fact))
            {
                // A long clause would be copied once for each fact. It is cleaned in one pass at the close.
                Clause clause = _arena[shortened.Clause];
                if (!clause.IsGarbage && clause.Size <= tuning.MaxResolventSize + 1 && clause.Lits.Contains(~fact))
                {
                    Strengthen(shortened.Clause, ~fact);
                }
            }

            _lists.DropWatches(~fact, Of(~fact).Length);
        }
    }

    private bool IsListed(int offset) => !_arena[offset].Has(ClauseTraits.Learned | ClauseTraits.Garbage);

    private void List(int offset)
    {
        ReadOnlySpan<Lit> lits = _arena[offset].Lits;
        Watch entry = new Occurrence(SignatureOf(lits), offset).AsWatch;
        foreach (Lit lit in lits)
        {
            _lists.Add(lit, entry);
            _counts[lit.Code]++;
        }
    }
}
