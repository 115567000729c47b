using Tailcut.Solvers.Constraints.Checking;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>The solutions of all jobs and runs. Each is checked, and none is passed on twice.</summary>
internal sealed class SolutionPool(Statement statement, long? maxSolutions, Action<int[]>? onSolution)
{
    private readonly Lock _gate = new();
    private readonly long _wanted = maxSolutions ?? (statement.Objective is null ? 1 : long.MaxValue);
    private readonly HashSet<UInt128> _seen = [];
    private long _bestCost = long.MaxValue;
    private long _leastCost = -long.MaxValue / 2;
    private (long Count, bool IsBounded) _lastLook = (-1, false);

    public Statement Statement => statement;

    /// <summary>False for a part of a problem, whose solutions are checked when they reach the whole.</summary>
    public bool IsChecked { get; init; } = true;

    /// <summary>The search may stop once <see cref="Gap"/> is at most this.</summary>
    public double AllowedGap { get; init; }

    public int[]? Best { get; private set; }

    public long Count { get; private set; }

    /// <summary>Whether several solutions are wanted for their own sake, and not as steps to the best.</summary>
    public bool Enumerates => _wanted > 1 && statement.Objective is null;

    /// <summary>Whether the first solution ends the search.</summary>
    public bool WantsOne => _wanted == 1;

    public bool MayEndEarly => _wanted < long.MaxValue;

    /// <summary>The objective's cost in the best solution, or the greatest number if there is none.</summary>
    public long BestCost => Volatile.Read(ref _bestCost);

    /// <summary>No solution within the limit of values costs less.</summary>
    public long LeastCost => Math.Min(Volatile.Read(ref _leastCost), BestCost);

    /// <summary>The objective's value in the best solution, if there are both.</summary>
    public long? Value => BestCost == long.MaxValue ? null : statement.Objective!.Sign * BestCost;

    /// <summary>The value that no solution can beat, if one is known.</summary>
    public long? Bound => LeastCost > -long.MaxValue / 2 && IsBounded() ? statement.Objective!.Sign * LeastCost : null;

    public RunScore? Score => Value is { } value ? new RunScore(value, statement.Objective!.IsMaximum) : null;

    public double? Gap => GapOf(Value, Bound);

    private bool IsWithinGap => AllowedGap > 0 && LeastCost < BestCost && Gap <= AllowedGap;

    /// <summary>The variables by which solutions are told apart.</summary>
    public int[] Shown =>
        field ??= statement.Shown is { } shown
            ? [.. shown.Select(x => x.Index).Distinct()]
            : [.. Enumerable.Range(0, statement.VariableCount)];

    /// <summary>The distance between a value and its bound, as a part of the value, or of 1 if that is 0.</summary>
    public static double? GapOf(long? value, long? bound) => (value, bound) is ({ } found, { } limit)
        ? Math.Abs((double)found - limit) / Math.Max(1, Math.Abs(found))
        : null;

    /// <summary>Notes that no solution which is better than the best costs less than this.</summary>
    public void RaiseBound(long cost)
    {
        lock (_gate)
        {
            Volatile.Write(ref _leastCost, Math.Max(_leastCost, cost));
        }
    }

    /// <summary>The same, from the bounds that such a solution's variables have.</summary>
    public void RaiseBound(Func<int, (int Min, int Max)> bounds)
    {
        if (statement.Objective is { } objective)
        {
            RaiseBound(Demand.Least(objective, bounds));
        }
    }

    /// <summary>The answer, if the solutions and the bound so far end the search.</summary>
    public ConstraintAnswer? Verdict() => Count == _wanted || IsWithinGap ? Answer(isExhausted: false)
        : LeastCost == BestCost ? Answer(isExhausted: true)
        : null;

    /// <summary>Takes a solution, and keeps the array. True once there are enough.</summary>
    public bool Offer(int[] values)
    {
        if (IsChecked && SolutionChecker.Fault(statement, values) is { } fault)
        {
            throw new InvalidOperationException($"The constraint engine found a false solution: {fault}");
        }

        long cost = statement.Objective?.CostOf(values) ?? long.MaxValue;
        lock (_gate)
        {
            if (Count < _wanted && (statement.Objective is null ? IsNew(values) : cost < _bestCost))
            {
                (Best, Count) = (values, Count + 1);
                Volatile.Write(ref _bestCost, cost);
                onSolution?.Invoke(values);
            }

            return Count == _wanted || IsWithinGap;
        }
    }

    public ConstraintAnswer Answer(bool isExhausted)
    {
        lock (_gate)
        {
            _leastCost = isExhausted && Value is not null ? _bestCost : _leastCost;
            return new ConstraintAnswer(Best, isExhausted, isExhausted ? OpenBounds.Find(statement, _bestCost) : null);
        }
    }

    // A bound says nothing about the values past the limit, unless the constraints rule those out.
    private bool IsBounded()
    {
        lock (_gate)
        {
            if (!_lastLook.IsBounded && _lastLook.Count != Count)
            {
                _lastLook = (Count, OpenBounds.Find(statement, _bestCost) is null);
            }

            return _lastLook.IsBounded;
        }
    }

    // A digest stands for each solution, so that millions of them fit in memory.
    private bool IsNew(int[] values) => !Enumerates || _seen.Add(DigestOf(values));

    private UInt128 DigestOf(int[] values)
    {
        (ulong one, ulong other) = (1, 2);
        foreach (int x in Shown)
        {
            one = SeededRandom.Mix(one + (uint)values[x] + 1);
            other = SeededRandom.Mix(other ^ one);
        }

        return new UInt128(one, other);
    }
}
