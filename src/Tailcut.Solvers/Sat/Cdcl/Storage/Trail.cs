using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Told of each literal that backtracking takes back.</summary>
internal interface IUnassigned
{
    void Unassigned(Lit lit);
}

/// <summary>The true literals in the order that they were set, in levels that each begin with a decision.</summary>
internal sealed class Trail
{
    private readonly Vec<int> _levelEnds = new();
    private Flat<sbyte> _values = new(0);
    private Flat<Assignment> _assignments = new(0);
    private Flat<Lit> _lits = new(0);

    /// <summary>By literal: 1 for true, −1 for false, 0 for neither.</summary>
    public Flat<sbyte> Values => _values;

    /// <summary>By variable; meaningful while it has a value.</summary>
    public Flat<Assignment> Assignments => _assignments;

    public int Count { get; private set; }

    public int Level { get; private set; }

    /// <summary>How many literals have had their consequences drawn.</summary>
    public int Propagated { get; set; }

    /// <summary>The lowest that <see cref="Count"/> has been since somebody set this.</summary>
    public int LowWater { get; set; }

    /// <summary>How many literals are facts, true on level 0.</summary>
    public int FactCount => EndOf(0);

    public Lit this[int position] => _lits[position];

    public void Grow(int variables)
    {
        _values.Reserve(2 * variables);
        _assignments.Reserve(variables);
        _lits.Reserve(variables);
    }

    public ReadOnlySpan<Lit> Slice(int start, int end) => _lits.Slice(start, end - start);

    /// <summary>The position after a level's last literal.</summary>
    public int EndOf(int level) => level < Level ? _levelEnds[level] : Count;

    public int LevelOf(Lit lit) => _assignments[lit.Var].Level;

    /// <summary>The first literal of a level that is not empty.</summary>
    public Lit DecisionOf(int level) => _lits[_levelEnds[level - 1]];

    /// <summary>The literal's value if it is a fact, and otherwise 0.</summary>
    public int FactValue(Lit lit) => _values[lit] != 0 && LevelOf(lit) == 0 ? _values[lit] : 0;

    public void OpenLevel()
    {
        _levelEnds.Add(Count);
        Level++;
    }

    public void Decide(Lit lit)
    {
        OpenLevel();
        Assign(lit, Cause.Decision, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(Lit lit, Cause cause, int reason)
    {
        Debug.Assert(_values[lit] == 0, "A variable is set once.");
        int position = Count;
        _values[lit] = 1;
        _values[~lit] = -1;
        ref Assignment assignment = ref _assignments[lit.Var];
        assignment.Level = Level;
        assignment.Position = position;
        assignment.Reason = reason;
        assignment.Cause = cause;
        _lits[position] = lit;
        Count = position + 1;
    }

    /// <summary>Whether a literal above the root is true because of this clause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsForcedBy(Lit lit, int clause) =>
        _values[lit] > 0 && _assignments[lit.Var] is { Cause: Cause.Clause, Level: > 0 } forced
            && forced.Reason == clause;

    /// <summary>Takes back trial decisions, which the search's heuristics never knew of.</summary>
    public void Backtrack(int level) => Backtrack(level, default(NoListener));

    public void Backtrack<T>(int level, T listener)
        where T : struct, IUnassigned
    {
        if (level >= Level)
        {
            return;
        }

        int end = _levelEnds[level];
        Flat<sbyte> values = _values;
        foreach (Lit lit in Slice(end, Count))
        {
            Unsafe.As<sbyte, short>(ref values[lit.Code & ~1]) = 0;
            listener.Unassigned(lit);
        }

        _levelEnds.Resize(level);
        Level = level;
        Count = end;
        Propagated = Math.Min(Propagated, end);
        LowWater = Math.Min(LowWater, end);
    }

    private readonly struct NoListener : IUnassigned
    {
        public void Unassigned(Lit lit)
        {
        }
    }
}
