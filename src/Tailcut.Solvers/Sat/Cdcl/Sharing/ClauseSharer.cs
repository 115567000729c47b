using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Sends and receives a worker's clauses through the <see cref="ClauseExchange"/>. Every derived clause follows from
/// the given formula, so it holds for the others whatever they have eliminated.
/// </summary>
internal sealed class ClauseSharer(ClauseExchange exchange, int worker, ClauseDatabase clauses, Tuning tuning)
{
    private const int MaxGlue = 2;
    private const int MaxSize = 40;
    private const int AlwaysSharedSize = 8;

    private readonly ClauseLoader _loader = new(clauses);

    // Clauses one after another: the glue, the size, and the literals' codes.
    private readonly Vec<int> _outgoing = new();
    private readonly Vec<int> _incoming = new();
    private int _factsOffered;
    private long _read;

    /// <summary>The count of conflicts at which the next exchange is due.</summary>
    public long Due { get; private set; }

    public long Imported { get; private set; }

    /// <summary>Keeps a clause that has just been learned for the others, if it is short.</summary>
    public void Offer(ReadOnlySpan<Lit> lits, int glue)
    {
        if (lits.Length <= (glue <= MaxGlue ? MaxSize : AlwaysSharedSize))
        {
            // This copy is never deleted, so the others' copies follow from it whenever they take them.
            clauses.Proof?.Add(lits);
            _outgoing.AddRange([glue, lits.Length]);
            _outgoing.AddRange(MemoryMarshal.Cast<Lit, int>(lits));
        }
    }

    /// <summary>At the root, hands over what was offered and the new facts, and takes in the others' clauses.</summary>
    public void Exchange(long conflicts)
    {
        for (; _factsOffered < clauses.Trail.Count; _factsOffered++)
        {
            Offer([clauses.Trail[_factsOffered]], 0);
        }

        clauses.Proof?.Flush();
        _incoming.Clear();
        exchange.Exchange(worker, _outgoing.Span, _incoming, ref _read);
        _outgoing.Clear();
        for (ReadOnlySpan<int> rest = _incoming.Span; !rest.IsEmpty; rest = rest[(2 + rest[1])..])
        {
            Import(MemoryMarshal.Cast<int, Lit>(rest.Slice(2, rest[1])), glue: rest[0]);
        }

        _factsOffered = clauses.Trail.Count;
        Due = conflicts + tuning.ImportInterval;
    }

    private void Import(ReadOnlySpan<Lit> lits, int glue)
    {
        foreach (Lit lit in lits)
        {
            if (clauses.Variables.IsRemoved(lit.Var))
            {
                return;
            }
        }

        Imported++;
        int offset = _loader.Add(lits);
        if (offset != ClauseDatabase.NoClause)
        {
            // It must prove its use here before it joins the first tier.
            clauses.MarkLearned(offset, glue + 1);
        }
    }
}
