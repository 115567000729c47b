using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Chooses decisions by the current mode's order, and keeps that order in step with the trail.</summary>
internal sealed class Brancher(ClauseDatabase clauses, SeededRandom random, Tuning tuning)
{
    private readonly Trail _trail = clauses.Trail;
    private readonly VariableQueue _queue = new(tuning);
    private readonly ScoreHeap _heap = new(tuning);
    private readonly Vec<int> _newcomers = new();
    private Flat<bool> _isQueued = new(0);
    private int _count;
    private int _chanceDecisions;

    public Phases Phases { get; } = new(clauses.Trail);

    public bool IsStable { get; private set; }

    public long Decisions { get; private set; }

    /// <summary>Takes in new variables, the last of them first unless they are shuffled.</summary>
    public void Grow(int variables, bool shuffle)
    {
        Phases.Grow(variables, tuning.InitialPhase);
        _heap.Grow(variables);
        _isQueued.Reserve(variables);
        Span<int> newcomers = _newcomers.Resize(variables - _count);
        for (int place = 0; place < newcomers.Length; place++)
        {
            newcomers[place] = _count + place;
        }

        random.Shuffle(shuffle ? newcomers : []);
        foreach (int variable in newcomers)
        {
            _heap.Seed(variable, 1 - 1.0 / ++_count);
            Admit(variable);
        }
    }

    /// <summary>Lets a new or restored variable be decided.</summary>
    public void Admit(int variable)
    {
        if (!_isQueued[variable])
        {
            _isQueued[variable] = true;
            _queue.Add(variable);
        }

        if (IsStable)
        {
            _heap.Release(variable);
        }
    }

    /// <summary>At the root, takes up a mode, and drops the variables that have become facts or been removed.</summary>
    public void Reset(bool isStable)
    {
        IsStable = isStable;
        _heap.Clear();
        _queue.Rewind();
        for (int variable = _count - 1; variable >= 0; variable--)
        {
            if (clauses.IsFree(variable))
            {
                Admit(variable);
            }
            else if (_isQueued[variable])
            {
                _isQueued[variable] = false;
                _queue.Remove(variable);
            }
        }
    }

    /// <summary>Opens a level with a given literal or, if none, with the best variable that has no value.</summary>
    public void Decide(Lit given)
    {
        Decisions++;
        if (given == Lit.None)
        {
            int variable = _chanceDecisions > 0 ? ByChance() : Best();
            given = Lit.Of(variable, IsStable ? Phases.StableOf(variable) : Phases.Saved[variable]);
        }

        _trail.Decide(given);
    }

    /// <summary>Has the next few decisions fall on random variables, which moves the search to a new region.</summary>
    public void StartRandomDecisions() => _chanceDecisions = tuning.ChanceDecisions;

    /// <summary>Favours the variables of a conflict. Backtracking must follow.</summary>
    public void Bump(ReadOnlySpan<int> variables)
    {
        if (IsStable)
        {
            _heap.Bump(variables);
        }
        else
        {
            _queue.Bump(variables);
            _queue.Rewind();
        }
    }

    public void Backtrack(int level)
    {
        if (IsStable)
        {
            _trail.Backtrack(level, new ToHeap(_heap, Phases.Saved));
        }
        else
        {
            _trail.Backtrack(level, new ToQueue(_queue, Phases.Saved));
        }
    }

    /// <summary>
    /// Backtracks towards a level, but keeps the decisions that would be made again at once (van der Tak, Ramos and
    /// Heule 2011). Some variable must have no value.
    /// </summary>
    public void Restart(int level)
    {
        double next = Rank(Best());
        while (tuning.ReusesTrail && level < _trail.Level && Rank(_trail.DecisionOf(level + 1).Var) > next)
        {
            level++;
        }

        Backtrack(level);
    }

    private int Best() => IsStable ? _heap.Best(_trail.Values) : _queue.Best(_trail.Values);

    private int ByChance()
    {
        _chanceDecisions--;
        int variable = random.Next(_count);
        return clauses.IsFree(variable) ? variable : Best();
    }

    private double Rank(int variable) => IsStable ? _heap.ScoreOf(variable) : _queue.StampOf(variable);

    private readonly struct ToHeap(ScoreHeap heap, Flat<sbyte> saved) : IUnassigned
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Unassigned(Lit lit)
        {
            saved[lit.Var] = lit.Sign;
            heap.Release(lit.Var);
        }
    }

    private readonly struct ToQueue(VariableQueue queue, Flat<sbyte> saved) : IUnassigned
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Unassigned(Lit lit)
        {
            saved[lit.Var] = lit.Sign;
            queue.Release(lit.Var);
        }
    }
}
