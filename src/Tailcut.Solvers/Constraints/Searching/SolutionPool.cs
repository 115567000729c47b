using Tailcut.Solvers.Constraints.Checking;
using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>The solutions of all jobs and runs. Each is checked, and none is passed on twice.</summary>
internal sealed class SolutionPool(Statement statement, long? maxSolutions, Action<int[]>? onSolution)
{
    private readonly Lock _gate = new();
    private readonly long _wanted = maxSolutions ?? (statement.Objective is null ? 1 : long.MaxValue);
    private readonly HashSet<UInt128> _seen = [];
    private long _demand = Atom.None.Code;

    public Statement Statement => statement;

    public int[]? Best { get; private set; }

    public long Count { get; private set; }

    /// <summary>Whether several solutions are wanted for their own sake, and not as steps to the best.</summary>
    public bool Enumerates => _wanted > 1 && statement.Objective is null;

    /// <summary>Whether the first solution ends the search.</summary>
    public bool WantsOne => _wanted == 1;

    public bool MayEndEarly => _wanted < long.MaxValue;

    /// <summary>What a solution must satisfy to be better than the best so far; none before the first.</summary>
    public Atom Demand => new(Volatile.Read(ref _demand));

    /// <summary>The variables by which solutions are told apart.</summary>
    public int[] Shown =>
        field ??= statement.Shown is { } shown
            ? [.. shown.Select(x => x.Index).Distinct()]
            : [.. Enumerable.Range(0, statement.VariableCount)];

    /// <summary>Takes a solution, and keeps the array. True once there are enough.</summary>
    public bool Offer(int[] values)
    {
        if (SolutionChecker.Fault(statement, values) is { } fault)
        {
            throw new InvalidOperationException($"The constraint engine found a false solution: {fault}");
        }

        lock (_gate)
        {
            if (Count < _wanted && (statement.Objective is { } objective ? Improves(objective, values) : IsNew(values)))
            {
                (Best, Count) = (values, Count + 1);
                onSolution?.Invoke(values);
            }

            return Count == _wanted;
        }
    }

    public ConstraintAnswer Answer(bool isExhausted)
    {
        lock (_gate)
        {
            return new ConstraintAnswer(Best, isExhausted, isExhausted ? OpenBounds.Find(statement, Demand) : null);
        }
    }

    private bool Improves(Objective objective, int[] values)
    {
        int x = objective.Var.Index;
        if (Best is { } best && (objective.IsMaximum ? values[x] <= best[x] : values[x] >= best[x]))
        {
            return false;
        }

        Atom better = objective.IsMaximum ? Atom.AtLeast(x, values[x] + 1L) : Atom.AtMost(x, values[x] - 1L);
        Volatile.Write(ref _demand, better.Code);
        return true;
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
