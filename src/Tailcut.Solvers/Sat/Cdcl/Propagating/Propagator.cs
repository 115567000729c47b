using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Unit propagation, with two watched literals in each clause.</summary>
internal sealed class Propagator(ClauseDatabase clauses)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly WatchLists _watches = clauses.Watches;
    private readonly ClauseArena _arena = clauses.Arena;
    private readonly Lit[] _binaryConflict = new Lit[2];

    // Watches bound for a list that is full. Moving that list has to wait until the one being read is done with.
    private Flat<(Lit Lit, Watch Watch)> _waiting = new(0);
    private int _waitingCount;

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
            Lit falsified = ~trail[trail.Propagated++];
            if (!VisitBinaries(falsified))
            {
                return false;
            }

            Span<Watch> watches = _watches.Watches(falsified);
            if (!watches.IsEmpty)
            {
                _waiting.Reserve(watches.Length);
                bool isConsistent = VisitClauses(falsified, watches);
                if (_waitingCount > 0)
                {
                    AddWaitingWatches();
                }

                if (!isConsistent)
                {
                    return false;
                }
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

    /// <summary>The place of a literal that is not false among those not watched, or 0. Goes on from the last search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindUnfalsified(Clause clause, Flat<sbyte> values)
    {
        int place = clause.Searched;
        do
        {
            if (values[clause[place]] >= 0)
            {
                return place;
            }
        }
        while (++place < clause.Size);

        for (place = 2; place < clause.Searched; place++)
        {
            if (values[clause[place]] >= 0)
            {
                return place;
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool VisitBinaries(Lit falsified)
    {
        Flat<sbyte> values = _trail.Values;
        Span<Lit> others = _watches.Binaries(falsified);
        Ticks += 2 + (others.Length >> 3);
        foreach (Lit other in others)
        {
            sbyte value = values[other];
            if (value > 0)
            {
                continue;
            }

            if (value < 0)
            {
                (_binaryConflict[0], _binaryConflict[1], ConflictClause) = (falsified, other, ClauseDatabase.NoClause);
                return false;
            }

            _trail.Assign(other, Cause.Binary, falsified.Code);
        }

        return true;
    }

    // The hottest loop. It calls nothing, so that all it needs stays in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool VisitClauses(Lit falsified, Span<Watch> watches)
    {
        Flat<sbyte> values = _trail.Values;
        Flat<int> arena = _arena.Words;
        ref Watch next = ref MemoryMarshal.GetReference(watches);
        ref Watch end = ref Unsafe.Add(ref next, watches.Length);
        ref Watch free = ref next;
        bool isConsistent = true;
        Ticks += 1 + (watches.Length >> 3);
        while (Unsafe.IsAddressLessThan(ref next, ref end))
        {
            Lit blocker = next.Blocker;
            free = next;
            next = ref Unsafe.Add(ref next, 1);
            if (values[blocker] > 0)
            {
                free = ref Unsafe.Add(ref free, 1);
                continue;
            }

            Ticks++;
            int offset = free.Clause;
            var clause = new Clause(ref arena[offset]);
            var other = Lit.Other(clause[0], clause[1], falsified);
            if (values[other] > 0)
            {
                free.Blocker = other;
                free = ref Unsafe.Add(ref free, 1);
                continue;
            }

            int place = FindUnfalsified(clause, values);
            if (place != 0)
            {
                Lit replacement = clause[place];
                clause.Searched = place;
                clause[0] = other;
                clause[1] = replacement;
                clause[place] = falsified;
                if (!_watches.TryAdd(replacement, new Watch(other, offset)))
                {
                    _waiting[_waitingCount++] = (replacement, new Watch(other, offset));
                }

                continue;
            }

            free = ref Unsafe.Add(ref free, 1);
            if (offset == Ignored)
            {
                continue;
            }

            if (values[other] < 0)
            {
                ConflictClause = offset;
                isConsistent = false;
                break;
            }

            _trail.Assign(other, Cause.Clause, offset);
        }

        for (; Unsafe.IsAddressLessThan(ref next, ref end); next = ref Unsafe.Add(ref next, 1))
        {
            free = next;
            free = ref Unsafe.Add(ref free, 1);
        }

        _watches.DropWatches(falsified, (int)(Unsafe.ByteOffset(ref free, ref end) >> 3));
        return isConsistent;
    }

    private void AddWaitingWatches()
    {
        foreach ((Lit lit, Watch watch) in _waiting.Slice(0, _waitingCount))
        {
            _watches.Add(lit, watch);
        }

        _waitingCount = 0;
    }
}
