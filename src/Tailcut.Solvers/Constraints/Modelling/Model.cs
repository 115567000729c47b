using System.Runtime.CompilerServices;
using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints;

/// <summary>
/// A constraint problem over integers within ±2,147,483,645. It may be added to and solved again, but not while it is
/// being solved, nor from several threads at once.
/// </summary>
public sealed partial class Model
{
    private const int Limit = Domain.Limit - 1;

    private readonly Statement _statement = new();
    private (Rule Rule, Var Flag)[] _assumptions = [];
    private IntExpr? _objective;

    /// <summary>A new variable with the values from one to the other, both included.</summary>
    public IntVar NewInt(int min, int max) => NewInt(min, max, null);

    /// <summary>The same, with a name for <c>ToString</c> and FlatZinc.</summary>
    public IntVar NewInt(int min, int max, string? name)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(min, max);
        return Declare(new IntVar(this, _statement.Add(Domain.Between(Fit(min), Fit(max)))), name);
    }

    /// <summary>A new variable with these values. With none, the model has no solution.</summary>
    public IntVar NewInt(IEnumerable<int> values) => NewInt(values, null);

    /// <summary>The same, with a name.</summary>
    public IntVar NewInt(IEnumerable<int> values, string? name) =>
        Declare(new IntVar(this, _statement.Add(Domain.Of(values.Select(it => Fit(it))))), name);

    /// <summary>A new variable that is true or false.</summary>
    public BoolVar NewBool() => NewBool(null);

    /// <summary>The same, with a name.</summary>
    public BoolVar NewBool(string? name) => Declare(new BoolVar(this, _statement.Add(Domain.Boolean)), name);

    /// <summary>The rule must hold.</summary>
    public void Require(Rule rule) => State(rule, null);

    /// <summary>The rule must hold whenever the condition does.</summary>
    public void Require(Rule rule, Rule when) => State(rule, new Condition(Own(Holds(when)), IsExact: false));

    /// <summary>The rule must hold whenever all of the conditions do.</summary>
    [OverloadResolutionPriority(-1)]
    public void Require(Rule rule, IEnumerable<Rule> when) => Require(rule, new Rule([.. when], needsAll: true));

    /// <summary>The rule must hold whenever all of the Booleans are true.</summary>
    [OverloadResolutionPriority(-2)]
    public void Require(Rule rule, IEnumerable<BoolVar> when) => Require(rule, when.Select(flag => (Rule)flag));

    /// <summary>At least one of the rules must hold.</summary>
    public void RequireAny(params IEnumerable<Rule> rules) => Add(ClauseOf(rules));

    /// <summary>A Boolean that is true exactly when the rule holds.</summary>
    public BoolVar Holds(Rule rule)
    {
        if (rule is { Flag: { } same, IsTrue: true })
        {
            Own(same);
            return same;
        }

        // The rule is translated first, so that one which is refused leaves no free variable behind.
        ArgumentNullException.ThrowIfNull(rule);
        Constraint constraint = !rule.IsJoined ? LinearOf(rule) : ClauseOf((rule.NeedsAll ? !rule : rule).Parts());
        var flag = new BoolVar(this, Between(0, 1).Var);
        var when = new Condition(flag.Var, IsExact: true);
        Add(constraint is Constraint.Linear linear ? linear with { When = when }
            : (Constraint.Clause)constraint with { When = when });
        return rule.IsJoined && rule.NeedsAll ? Holds(!flag) : flag;
    }

    /// <summary>Asks for the solution in which this is least, in place of any earlier objective.</summary>
    public void Minimize(IntExpr objective) => Optimize(objective, isMaximum: false);

    /// <summary>Asks for the solution in which this is greatest, in place of any earlier objective.</summary>
    public void Maximize(IntExpr objective) => Optimize(objective, isMaximum: true);

    /// <summary>Has the search try this value first. It changes neither the solutions nor the optimum.</summary>
    public void Hint(IntVar variable, int value) => _statement.Hints[Own(variable)] = value;

    /// <summary>The same, for a Boolean.</summary>
    public void Hint(BoolVar flag, bool value) => Hint(flag, value ? 1 : 0);

    /// <summary>
    /// Requires these rules until the next call of this. If they leave no solution, <see cref="ModelResult.Core"/> says
    /// which of them are to blame.
    /// </summary>
    public void Assume(params IEnumerable<Rule> rules) => _assumptions = [.. rules.Select(it => (it, Holds(it).Var))];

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
        restarts = restarts with { Seed = restarts.Seed ?? Seeds.NewMaster() };
        RestartOptions Left() =>
            restarts with { Timeout = Less(restarts.Timeout, restarts.Clock.GetElapsedTime(start)) };
        (ConstraintSolver solver, bool isComplete) = Assuming(() =>
        {
            var made = new ConstraintSolver(
                _statement, (options ?? new()) with { Jobs = restarts.Jobs },
                onSolution is null ? null : values => onSolution(new Solution(this, [.. values])));
            try
            {
                var search = new Problems.ScoredSearch<ConstraintAnswer>(made.Search, () => made.Solutions.Score);
                return (made, Restart.Run(search, Left(), cancellation) is { IsSolved: true, Value.IsComplete: true });
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested && made.Best is not null)
            {
                // What was found so far is the result.
                return (made, false);
            }
        });

        return new ModelResult
        {
            Solution = solver.Best is { } best ? new Solution(this, best) : null,
            IsComplete = isComplete,
            Objective = solver.Solutions.Value,
            Bound = isComplete ? solver.Solutions.Value : solver.Solutions.Bound,
            Core = isComplete && solver.Best is null && _assumptions.Length > 0 ? FindCore(Left(), cancellation) : [],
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

    /// <summary>A new variable that will be defined by others.</summary>
    private IntVar Between(Int128 min, Int128 max)
    {
        _statement.Derived.Add(_statement.Add(Domain.Between(Fit(min), Fit(max))));
        return new(this, _statement.Derived[^1]);
    }

    private T Declare<T>(T variable, string? name)
        where T : IntVar
    {
        variable.Name = name;
        Variables.Add(variable);
        return variable;
    }

    /// <summary>Does some work while the assumptions are constraints.</summary>
    private T Assuming<T>(Func<T> work)
    {
        (int start, int count) = (_statement.Constraints.Count, _assumptions.Length);
        Array.ForEach(_assumptions, it => Add(new Constraint.Clause([it.Flag], [])));
        try
        {
            return work();
        }
        finally
        {
            _statement.Constraints.RemoveRange(start, count);
        }
    }

    // All assumptions together are a core too, for when the time runs out.
    private Rule[] FindCore(RestartOptions restarts, CancellationToken cancellation)
    {
        RestartResult<Var[]> found = Restart.Run(
            new AssumptionCore(_statement, [.. _assumptions.Select(it => it.Flag)]),
            new RestartOptions { Seed = restarts.Seed, Timeout = restarts.Timeout, Clock = restarts.Clock },
            cancellation);
        return [.. _assumptions.Where(it => !found.IsSolved || found.Value.Contains(it.Flag)).Select(it => it.Rule)];
    }

    private void Optimize(IntExpr objective, bool isMaximum)
    {
        ArgumentNullException.ThrowIfNull(objective);
        (Int128 min, Int128 max) = RangeOf(objective);
        if (min >= -Limit && max <= Limit)
        {
            (_statement.Objective, _objective) = (new(VarOf(objective), isMaximum), objective);
            return;
        }

        Constraint.Linear sum = LinearOf(objective == 0);
        Int128 magnitude = sum.Vars.Zip(sum.Weights).Aggregate(
            Int128.Abs(sum.Bound), (total, term) => total + (Int128.Abs(term.Second) * SizeOf(term.First)));
        if (magnitude > WideValues.Limit)
        {
            throw new OverflowException($"The objective could pass ±{WideValues.Limit:N0}. Use a coarser unit.");
        }

        Var value = _statement.Add(Domain.Unbounded);
        Add(sum with { Weights = [.. sum.Weights, -1], Vars = [.. sum.Vars, value] });
        (_statement.Objective, _objective) = (new(value, isMaximum), objective);
        WideValues.Widen(_statement, new() { [value] = ((long)min, (long)max) });
    }

    private (long Min, long Max) BoundsOf(Var variable) =>
        _statement[variable] is { IsEmpty: false } domain ? (domain.Min, domain.Max) : (0, 0);

    private void Add(Constraint constraint) => _statement.Constraints.Add(constraint);

    private void State(Rule rule, Condition? when)
    {
        ArgumentNullException.ThrowIfNull(rule);
        foreach (Rule part in rule is { IsJoined: true, NeedsAll: true } ? rule.Parts() : [rule])
        {
            Add(part.IsJoined ? ClauseOf(part.Parts()) with { When = when } : LinearOf(part) with { When = when });
        }
    }

    private Constraint.Linear LinearOf(Rule comparison)
    {
        (List<(long Weight, IntVar Var)> terms, long constant) = comparison.Sum.Expand();
        return new(
            [.. terms.Select(term => term.Weight)], [.. terms.Select(term => Own(term.Var))], comparison.Relation,
            checked(-constant));
    }

    private Constraint.Clause ClauseOf(IEnumerable<Rule> rules)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        ILookup<bool, Var> flags = rules.ToLookup(
            rule => rule is not { Flag: not null, IsTrue: false }, rule => Own(rule.Flag ?? Holds(rule)));
        return new([.. flags[true]], [.. flags[false]]);
    }

    private (Int128 Min, Int128 Max) RangeOf(IntExpr sum)
    {
        (List<(long Weight, IntVar Var)> terms, long constant) = sum.Expand();
        (Int128 min, Int128 max) = (constant, constant);
        foreach ((long weight, IntVar term) in terms)
        {
            (long low, long high) = BoundsOf(Own(term));
            min += Math.BigMul(weight, weight > 0 ? low : high);
            max += Math.BigMul(weight, weight > 0 ? high : low);
        }

        return (min, max);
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

        (Int128 min, Int128 max) = RangeOf(sum);
        if (min == max)
        {
            return _statement.Constant(Fit(min));
        }

        IntVar equal = Between(min, max);
        Require(equal == sum);
        return equal.Var;
    }
}
