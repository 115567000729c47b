using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Unit propagation, with two watched literals in each clause. Its time goes to wrongly guessed branches and to cache
/// misses, so it works in batches: first it sifts the lists of several literals with no branch, and asks for the
/// clauses that are left; then it visits those.
/// </summary>
internal sealed class Propagator(ClauseDatabase clauses)
{
    private const int BatchSize = 24;

    private readonly Trail _trail = clauses.Trail;
    private readonly WatchLists _watches = clauses.Watches;
    private readonly ClauseArena _arena = clauses.Arena;
    private readonly Lit[] _binaryConflict = new Lit[2];

    // The batch: binary clauses that are not yet true, and watches taken out of their lists, as their blockers are not.
    private Flat<(Lit Other, Lit Falsified)> _binaries = new(0);
    private Flat<Visit> _visits = new(0);

    /// <summary>About how many cache lines have been touched: a clock that is the same on every machine.</summary>
    public long Ticks { get; set; }

    /// <summary>A clause that may force nothing, since vivification is asking whether the others imply it.</summary>
    public int Ignored { get; set; } = ClauseDatabase.NoClause;

    /// <summary>The offset of the clause that was last found false, if it is not binary.</summary>
    public int ConflictClause { get; private set; }

    public ReadOnlySpan<Lit> Conflict =>
        ConflictClause == ClauseDatabase.NoClause ? _binaryConflict : _arena[ConflictClause].Lits;

    /// <summary>Sets every literal that a clause forces. False if it finds a <see cref="Conflict"/>.</summary>
    public bool Propagate()
    {
        Trail trail = _trail;
        while (trail.Propagated < trail.Count)
        {
            int binaries = 0;
            int visits = 0;
            do
            {
                Lit falsified = ~trail[trail.Propagated++];
                _watches.Prefetch(~trail[Math.Min(trail.Propagated + 1, trail.Count - 1)]);
                binaries = SiftBinaries(falsified, binaries);
                visits = SiftWatches(falsified, visits);
            }
            while (visits < BatchSize & trail.Propagated < trail.Count);

            Span<Visit> batch = _visits.Slice(0, visits);
            foreach (ref Visit visit in batch)
            {
                _arena.Words.Prefetch(visit.Watch.Clause + Clause.HeaderWords);
            }

            if (!VisitBinaries(binaries))
            {
                PutBack(batch);
                return false;
            }

            if (!VisitClauses(batch))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Propagates on level 0, where a conflict refutes the formula. False if it is refuted.</summary>
    public bool PropagateFacts()
    {
        if (!clauses.IsRefuted && !Propagate())
        {
            clauses.Refute();
        }

        return !clauses.IsRefuted;
    }

    /// <summary>1 for a value that is false or open, and 0 for true.</summary>
    private static int OneUnlessTrue(int value) => (value - 1) >>> 31;

    /// <summary>
    /// The place of a literal that is not false among those not watched, or 0. Goes on after the last search.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindUnfalsified(Clause clause, Flat<sbyte> values)
    {
        for (int place = clause.Searched + 1; place < clause.Size; place++)
        {
            if (values[clause[place]] >= 0)
            {
                return place;
            }
        }

        for (int place = 2; place < clause.Searched; place++)
        {
            if (values[clause[place]] >= 0)
            {
                return place;
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SiftBinaries(Lit falsified, int count)
    {
        Span<Lit> others = _watches.Binaries(falsified);
        Ticks += 2 + (others.Length >> 3);
        _binaries.Reserve(count + others.Length);
        Flat<(Lit, Lit)> batch = _binaries;
        Flat<sbyte> values = _trail.Values;
        foreach (Lit other in others)
        {
            batch[count] = (other, falsified);
            count += OneUnlessTrue(values[other]);
        }

        return count;
    }

    // Each watch is written both to its list and to the batch, and only one of the two counts moves on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SiftWatches(Lit falsified, int count)
    {
        Span<Watch> watches = _watches.Watches(falsified);
        Ticks += (watches.Length + 7) >> 3;
        _visits.Reserve(count + watches.Length);
        Flat<Visit> batch = _visits;
        Flat<sbyte> values = _trail.Values;
        ref Watch kept = ref MemoryMarshal.GetReference(watches);
        int before = count;
        foreach (Watch watch in watches)
        {
            int isTaken = OneUnlessTrue(values[watch.Blocker]);
            kept = watch;
            batch[count] = new Visit(watch, falsified);
            kept = ref Unsafe.Add(ref kept, (uint)isTaken ^ 1);
            count += isTaken;
        }

        _watches.DropWatches(falsified, count - before);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool VisitBinaries(int count)
    {
        Flat<sbyte> values = _trail.Values;
        foreach ((Lit other, Lit falsified) in _binaries.Slice(0, count))
        {
            if (values[other] == 0)
            {
                _trail.Assign(other, Cause.Binary, falsified.Code);
            }
            else if (values[other] < 0)
            {
                (_binaryConflict[0], _binaryConflict[1], ConflictClause) = (falsified, other, ClauseDatabase.NoClause);
                return false;
            }
        }

        return true;
    }

    // It calls nothing inside its loop, so that all it needs stays in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool VisitClauses(Span<Visit> batch)
    {
        Flat<sbyte> values = _trail.Values;
        Flat<int> arena = _arena.Words;
        int homeless = 0;
        int next = 0;
        for (; next < batch.Length; next++)
        {
            int offset = batch[next].Watch.Clause;
            Lit watched = batch[next].Lit;
            var clause = new Clause(ref arena[offset]);
            var other = Lit.Other(clause[0], clause[1], watched);
            int place = clause.Searched;

            // All ones if the watch has to move, since the other one is not true.
            int moves = -OneUnlessTrue(values[other]);
            if ((values[clause[place]] & moves) < 0)
            {
                int found = FindUnfalsified(clause, values);
                if (found != 0)
                {
                    clause.Searched = place = found;
                }
                else if (TryForce(other, offset))
                {
                    moves = 0;
                }
                else
                {
                    break;
                }
            }

            int swap = (clause[place].Code ^ watched.Code) & moves;
            clause[place] = new Lit(clause[place].Code ^ swap);
            clause[0] = other;
            clause[1] = watched = new Lit(watched.Code ^ swap);
            if (!_watches.TryAdd(watched, new Watch(other, offset)))
            {
                batch[homeless++] = new Visit(new Watch(other, offset), watched);
            }
        }

        Ticks += next;
        if (homeless > 0 || next < batch.Length)
        {
            PutBack(batch[..homeless]);
            PutBack(batch[next..]);
        }

        return next == batch.Length;
    }

    /// <summary>Sets the last literal of a clause whose others are false. False if that one is false too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryForce(Lit last, int offset)
    {
        if (offset == Ignored)
        {
            return true;
        }

        if (_trail.Values[last] < 0)
        {
            ConflictClause = offset;
            return false;
        }

        _trail.Assign(last, Cause.Clause, offset);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PutBack(ReadOnlySpan<Visit> visits)
    {
        foreach (Visit visit in visits)
        {
            _watches.Add(visit.Lit, visit.Watch);
        }
    }

    /// <summary>A watch that is out of this literal's list.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 16)]
    private readonly record struct Visit(Watch Watch, Lit Lit);
}
