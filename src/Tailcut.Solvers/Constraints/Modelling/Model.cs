using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints;

/// <summary>
/// A constraint problem over integers within ±2,147,483,645. It may be added to and solved again, but not while it is
/// being solved, nor from several threads at once.
/// </summary>
public sealed partial class Model
{
    // A bound at the statement's limit would stand for no bound.
    private const int Limit = Domain.Limit - 1;

    private readonly Statement _statement = new();

    /// <summary>A new variable with the values from one to the other, both included.</summary>
    public IntVar NewInt(int min, int max)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(min, max);
        return Between(min, max);
    }

    /// <summary>A new variable with these values. With none, the model has no solution.</summary>
    public IntVar NewInt(IEnumerable<int> values) => new(this, _statement.Add(Domain.Of(values.Select(it => Fit(it)))));

    /// <summary>A new variable that is true or false.</summary>
    public BoolVar NewBool() => new(this, _statement.Add(Domain.Boolean));

    /// <summary>The rule must hold.</summary>
    public void Require(Rule rule) => State(rule, null);

    /// <summary>The rule must hold whenever the condition does.</summary>
    public void Require(Rule rule, Rule when) => State(rule, new Condition(Own(Holds(when)), IsExact: false));

    /// <summary>At least one of the rules must hold.</summary>
    public void RequireAny(params IEnumerable<Rule> rules)
    {
        ILookup<bool, Var> flags = rules.ToLookup(
            rule => rule is not { Flag: not null, IsTrue: false }, rule => Own(rule.Flag ?? Holds(rule)));
        Add(new Constraint.Clause([.. flags[true]], [.. flags[false]]));
    }

    /// <summary>A Boolean that is true exactly when the rule holds.</summary>
    public BoolVar Holds(Rule rule)
    {
        if (rule is { Flag: { } same, IsTrue: true })
        {
            Own(same);
            return same;
        }

        // The rule is stated first, so that one which is refused leaves no free variable behind.
        State(rule, null);
        BoolVar flag = NewBool();
        _statement.Constraints[^1] = (Constraint.Linear)_statement.Constraints[^1] with { When = new(flag.Var, true) };
        return flag;
    }

    /// <summary>Asks for the solution in which this is least, in place of any earlier objective.</summary>
    public void Minimize(IntExpr objective) => _statement.Objective = new(VarOf(objective), IsMaximum: false);

    /// <summary>Asks for the solution in which this is greatest, in place of any earlier objective.</summary>
    public void Maximize(IntExpr objective) => _statement.Objective = new(VarOf(objective), IsMaximum: true);

    /// <summary>Searches, and waits. If it is cancelled after a solution was found, it returns that.</summary>
    /// <param name="restarts">The timeout, seed, jobs, policy, and progress from one attempt to the next.</param>
    /// <param name="options">The engine, its branching, and how many solutions to find.</param>
    /// <param name="onSolution">
    /// Given each solution as it is found, one at a time; with an objective, each better one.
    /// </param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="OperationCanceledException">It was cancelled with no solution.</exception>
    /// <exception cref="InputException">A sum could overflow.</exception>
    public ModelResult Solve(
        RestartOptions? restarts = null, ConstraintOptions? options = null, Action<Solution>? onSolution = null,
        CancellationToken cancellation = default)
    {
        restarts ??= new RestartOptions();
        long start = restarts.Clock.GetTimestamp();
        var solver = new ConstraintSolver(
            _statement, (options ?? new()) with { Jobs = restarts.Jobs },
            onSolution is null ? null : values => onSolution(new Solution(this, [.. values])));
        restarts = restarts with
        {
            Seed = restarts.Seed ?? Seeds.NewMaster(),
            Timeout = Less(restarts.Timeout, restarts.Clock.GetElapsedTime(start)),
        };
        bool isComplete = false;
        try
        {
            isComplete =
                Restart.Run(solver.Search, restarts, cancellation) is { IsSolved: true, Value.IsComplete: true };
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested && solver.Best is not null)
        {
            // What was found so far is the result.
        }

        return new ModelResult
        {
            Solution = solver.Best is { } best ? new Solution(this, best) : null,
            IsComplete = isComplete,
            SolutionCount = solver.SolutionCount,
            Failures = solver.Failures,
            MasterSeed = restarts.Seed.Value,
        };
    }

    /// <summary>As <see cref="Solve"/>, on a thread of its own.</summary>
    public Task<ModelResult> SolveAsync(
        RestartOptions? restarts = null, ConstraintOptions? options = null, Action<Solution>? onSolution = null,
        CancellationToken cancellation = default) => Task.Factory.StartNew(
            () => Solve(restarts, options, onSolution, cancellation),
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    internal Var Own(IntVar variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return variable.Model == this
            ? variable.Var
            : throw new ArgumentException("This variable belongs to another model.", nameof(variable));
    }

    // A negative timeout is infinite, or is the driver's to refuse.
    private static TimeSpan? Less(TimeSpan? timeout, TimeSpan spent) =>
        timeout > spent ? timeout - spent : timeout > TimeSpan.Zero ? TimeSpan.Zero : timeout;

    private static int Fit(Int128 value) => Int128.Abs(value) <= Limit
        ? (int)value
        : throw new OverflowException(
            $"A variable would reach {value}, past the limit of ±{Limit:N0}. Use a coarser unit.");

    private IntVar Between(Int128 min, Int128 max) => new(this, _statement.Add(Domain.Between(Fit(min), Fit(max))));

    private (long Min, long Max) BoundsOf(Var variable) =>
        _statement[variable] is { IsEmpty: false } domain ? (domain.Min, domain.Max) : (0, 0);

    private void Add(Constraint constraint) => _statement.Constraints.Add(constraint);

    private void State(Rule rule, Condition? when)
    {
        ArgumentNullException.ThrowIfNull(rule);
        (List<(long Weight, IntVar Var)> terms, long constant) = rule.Sum.Expand();
        Add(new Constraint.Linear(
            [.. terms.Select(term => term.Weight)], [.. terms.Select(term => Own(term.Var))], rule.Relation,
            checked(-constant), when));
    }

    private Var[] VarsOf(IEnumerable<IntExpr> sums) => [.. sums.Select(VarOf)];

    /// <summary>A variable that equals the sum.</summary>
    private Var VarOf(IntExpr sum)
    {
        ArgumentNullException.ThrowIfNull(sum);
        if (sum is IntVar variable)
        {
            return Own(variable);
        }

        (List<(long Weight, IntVar Var)> terms, long constant) = sum.Expand();
        (Int128 min, Int128 max) = (constant, constant);
        foreach ((long weight, IntVar term) in terms)
        {
            (long low, long high) = BoundsOf(Own(term));
            min += Math.BigMul(weight, weight > 0 ? low : high);
            max += Math.BigMul(weight, weight > 0 ? high : low);
        }

        if (min == max)
        {
            return _statement.Constant(Fit(min));
        }

        IntVar equal = Between(min, max);
        Require(equal == sum);
        return equal.Var;
    }
}
