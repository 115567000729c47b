using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Tests.Constraints.Engine;

public class LimitTests
{
    private readonly Statement _statement = new();

    public static TheoryData<ConstraintEngine> Engines { get; } = [.. Enum.GetValues<ConstraintEngine>()];

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_product_past_the_limit_is_not_called_unsatisfiable(ConstraintEngine engine)
    {
        (Var factor, Var product) = (_statement.Add(Domain.Between(100_000, 200_000)), _statement.Add(
            Domain.Unbounded));
        _statement.Constraints.Add(new Constraint.Arithmetic(Operation.Times, factor, factor, product));

        ConstraintAnswer answer = Solve(engine);

        Assert.Equal((false, false, product), (answer.HasSolution, answer.IsComplete, answer.Unbounded));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void An_optimum_at_the_limit_is_not_called_optimal(ConstraintEngine engine)
    {
        Var x = _statement.Add(Domain.Between(5, long.MaxValue));
        _statement.Objective = new Objective(x, IsMaximum: true);
        Assert.Equal(x, Solve(engine).Unbounded);

        _statement.Objective = new Objective(x, IsMaximum: false);
        ConstraintAnswer least = Solve(engine);
        Assert.Equal((5, true), (least.Values![0], least.IsComplete));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Variables_that_the_constraints_bound_need_no_domain(ConstraintEngine engine)
    {
        Var x = _statement.Add(Domain.Between(1, 9));
        (Var sum, Var square) = (_statement.Add(Domain.Unbounded), _statement.Add(Domain.Unbounded));
        _statement.Constraints.Add(new Constraint.Linear([3, 1, -1], [x, square, sum], Relation.Equal, 0));
        _statement.Constraints.Add(new Constraint.Arithmetic(Operation.Times, x, x, square));
        _statement.Objective = new Objective(sum, IsMaximum: true);

        ConstraintAnswer answer = Solve(engine);

        Assert.True(answer.IsComplete);
        Assert.Equal([9, 108, 81], answer.Values!);
    }

    [Fact]
    public void A_sum_that_could_overflow_is_refused()
    {
        Var[] terms = [_statement.Add(Domain.Unbounded), _statement.Add(Domain.Unbounded)];
        _statement.Constraints.Add(new Constraint.Linear([1L << 40, -(1L << 40) + 1], terms, Relation.Equal, 7));

        Assert.Contains(
            "overflow", Assert.Throws<InputException>(() => Solve(default)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_propagation_that_would_take_minutes_stops_on_time(ConstraintEngine engine)
    {
        // Each pair creeps through its whole range, a step at a time.
        Var[] pair = [_statement.Add(Domain.Unbounded), _statement.Add(Domain.Unbounded)];
        _statement.Constraints.Add(new Constraint.Linear([1, -1], pair, Relation.AtMost, -1));
        _statement.Constraints.Add(new Constraint.Linear([-1, 1], pair, Relation.AtMost, -1));
        var solver = new ConstraintSolver(_statement, new ConstraintOptions { Engine = engine });

        RestartResult<ConstraintAnswer> result = Restart.Run(
            solver.Search, new RestartOptions { Policy = Policy.None, Timeout = TimeSpan.FromMilliseconds(100) });

        Assert.Equal(RestartStatus.TimedOut, result.Status);
    }

    [Fact]
    public void A_very_large_easy_problem_ends_in_the_opening()
    {
        const int Groups = 2000;
        for (int group = 0; group < Groups; group++)
        {
            _statement.Constraints.Add(new Constraint.AllDifferent(
                [.. Enumerable.Range(0, 10).Select(_ => _statement.Add(Domain.Between(1, 12)))]));
        }

        var solving = Solving.Of(_statement, new ConstraintOptions());

        // One node for each variable, and the root: the learning engine has added none.
        Assert.Equal((true, (10 * Groups) + 1), (solving.Answer.HasSolution, solving.Solver.Nodes));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void Among_hundreds_of_tasks_one_with_no_duration_is_still_kept_out_of_the_others(int place)
    {
        List<(Var Start, Var Duration)> tasks =
            [.. Enumerable.Range(0, 300).Select(task => (_statement.Constant(2 * task), _statement.Constant(2)))];
        Var instant = _statement.Add(Domain.Between(1, 5));
        tasks.Insert(place, (instant, _statement.Constant(0)));
        _statement.Constraints.Add(new Constraint.Disjunctive(
            [.. tasks.Select(task => task.Start)], [.. tasks.Select(task => task.Duration)], IsStrict: true));

        List<int[]> solutions = Solving.Of(_statement, Solving.Plain with { MaxSolutions = 9 }).Solutions;

        Assert.Equal([2, 4], solutions.Select(values => values[instant.Index]).Order());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_maximum_of_thousands_follows_a_chain_of_them(ConstraintEngine engine)
    {
        Var[] chain = [.. Enumerable.Range(0, 3000).Select(link => _statement.Add(Domain.Between(link, link + 1)))];
        _statement.Constraints.AddRange(chain.Zip(
            chain[1..], (one, next) => new Constraint.Linear([1, -1], [one, next], Relation.AtMost, -1)));
        _statement.Constraints.Add(new Constraint.Extreme(chain, _statement.Constant(2999), IsMaximum: true));

        Assert.Equal(Enumerable.Range(0, 3000), Solve(engine).Values![..3000]);
    }

    [Fact]
    public void A_problem_that_shows_only_its_objective_is_searched_on_the_other_variables()
    {
        (Var hidden, Var cost) = (_statement.Add(Domain.Boolean), _statement.Add(Domain.Boolean));
        (_statement.Objective, _statement.Shown) = (new Objective(cost, IsMaximum: false), [cost]);

        Assert.Equal([hidden], Strategy.Free(_statement, Solving.Plain, VarOrder.Brelaz).Phases.Single().Vars);
    }

    private ConstraintAnswer Solve(ConstraintEngine engine) =>
        Solving.Of(_statement, Solving.Learning with { Engine = engine }).Answer;
}
