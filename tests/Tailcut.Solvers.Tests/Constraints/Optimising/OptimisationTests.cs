using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Tests.Constraints.Checking;
using Tailcut.Solvers.Tests.Constraints.Engine;

namespace Tailcut.Solvers.Tests.Constraints.Optimising;

public class OptimisationTests
{
    // The side searches start at once, and there is no plain backtracking to finish a small problem before them.
    private static readonly ConstraintOptions Eager = Solving.Learning with { IgnoresOrder = true, SideDelay = -20 };

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("TAILCUT_ROUNDS"), out int n) ? n : 300;

    [Theory]
    [InlineData(null, 1L)]
    [InlineData("Linear", 1L)]
    [InlineData(null, 1_000_000_007L)]
    public void A_sum_gets_the_optimum_of_brute_force_and_no_false_bound(string? kind, long unit)
    {
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new SeededRandom(seed);
            Statement statement = RandomStatement.Draw(seed, kind, constraints: 1 + (seed % 3), room: 3000);
            long[] weights = [.. Enumerable.Range(0, statement.VariableCount).Select(_ => unit * (random.Next(9) - 4))];
            long? best =
                BruteForce.Solutions(statement).Min(values => (long?)weights.Zip(values, (w, x) => w * x).Sum());
            Check(statement, weights, best, seed);
        }
    }

    [Fact]
    public void A_programme_of_zeros_and_ones_gets_the_optimum_of_brute_force()
    {
        for (int seed = 0; seed < Rounds; seed++)
        {
            (var random, var statement) = (new SeededRandom(seed), new Statement());
            Var[] flags = [.. Enumerable.Range(0, 11).Select(x => statement.Add(Domain.Between(0, x == 0 ? 2 : 1)))];
            long[] Weights(int least) =>
                Array.ConvertAll(flags, _ => random.Next(3) == 0 ? 0L : least + random.Next(12));
            for (int rows = 1 + random.Next(6); rows > 0; rows--)
            {
                long[] row = Weights(-11 * random.Next(2));
                statement.Constraints.Add(new Constraint.Linear(
                    row, flags, random.Next(6) == 0 ? Relation.Equal : Relation.AtMost, row.Sum() / 2,
                    random.Next(5) == 0 ? new Condition(flags[1 + random.Next(10)], random.NextBool()) : null));
            }

            long[] costs = Weights(-8);
            Check(statement, costs,
                BruteForce.Solutions(statement).Min(it => (long?)costs.Zip(it, (w, x) => w * x).Sum()), seed);
        }
    }

    // These are too large for brute force, so the learning engine without any side search is the judge.
    [Theory]
    [InlineData("Linear")]
    [InlineData("Cumulative")]
    [InlineData("Circuit")]
    public void A_larger_problem_gets_the_optimum_that_one_engine_proves(string kind)
    {
        for (int seed = 0; seed < Rounds / 20; seed++)
        {
            (Statement statement, _) = new PlantedStatement(seed).Draw(kind);
            var random = new SeededRandom(seed);
            long[] weights = [.. Enumerable.Range(0, 8).Select(_ => random.Next(9) - 4L)];
            Statement plain = new PlantedStatement(seed).Draw(kind).Statement;
            Minimize(plain, weights, isFlipped: false);
            ConstraintOptions judge = Eager with { SideDelay = double.PositiveInfinity };
            Check(statement, weights, Solving.Of(plain, judge).Solver.Solutions.Value, seed);
        }
    }

    [Fact]
    public void A_knapsack_is_proved_with_few_conflicts_and_the_same_ones_each_time()
    {
        (Model model, long optimum) = Knapsack();
        ModelResult[] results = [.. Enumerable.Range(0, 2).Select(_ => model.Solve(new RestartOptions { Seed = 3 }))];
        Assert.Equal((ModelStatus.Optimal, optimum, optimum, 0.0),
            (results[0].Status, results[0].Objective, results[0].Bound, results[0].Gap));
        Assert.InRange(results[0].Failures, 1, 100_000);
        Assert.Equal(results[0].Failures, results[1].Failures);
    }

    [Fact]
    public void A_call_stops_at_its_gap()
    {
        (Model model, long optimum) = Knapsack();
        ModelResult result = model.Solve(new RestartOptions { Seed = 1 }, new ConstraintOptions { Gap = 0.9 });
        Assert.Equal(ModelStatus.Feasible, result.Status);
        Assert.InRange(result.Gap!.Value, double.Epsilon, 0.9);
        Assert.InRange(optimum, result.Objective!.Value, result.Bound!.Value);
    }

    [Fact]
    public void A_wide_range_is_not_crept_through()
    {
        var model = new Model();
        IntVar x = model.NewInt(0, 1_000_000), y = model.NewInt(0, 1_000_000), z = model.NewInt(0, 1_000_000);
        model.Require((3 * x) + (5 * y) + (7 * z) <= 1_000_003);
        model.Maximize((4 * x) + (6 * y) + (9 * z));
        ModelResult result = model.Solve(new RestartOptions { Seed = 1 });
        Assert.Equal((ModelStatus.Optimal, 1_333_337L), (result.Status, result.Objective));
        Assert.InRange(result.SolutionCount, 1, 3000);
    }

    private static (Model Model, long Optimum) Knapsack()
    {
        (var model, var random, long[] best) = (new Model(), new SeededRandom(5), new long[2501]);
        (int Weight, int Value, BoolVar IsTaken)[] items =
            [.. Enumerable.Range(0, 100).Select(_ => 10 + random.Next(90))
            .Select(weight => (weight, weight + random.Next(30), model.NewBool()))];
        model.Require(IntExpr.Sum(items.Select(it => it.Weight * it.IsTaken)) <= 2500);
        model.Maximize(IntExpr.Sum(items.Select(it => it.Value * it.IsTaken)));
        foreach ((int weight, int value, _) in items)
        {
            for (int room = 2500; room >= weight; room--)
            {
                best[room] = Math.Max(best[room], best[room - weight] + value);
            }
        }

        return (model, best[^1]);
    }

    /// <summary>Minimises a sum over the first variables, or maximises its negation.</summary>
    private static void Minimize(Statement statement, long[] weights, bool isFlipped)
    {
        Var[] terms = [.. weights.Select((_, x) => new Var(x))];
        long most = terms.Sum(x => Math.Abs(weights[x.Index]) * Math.Max(-statement[x].Min, statement[x].Max));
        Var total = statement.Add(Domain.Between(-most, most));
        statement.Constraints.Add(
            new Constraint.Linear([.. weights, isFlipped ? 1 : -1], [.. terms, total], Relation.Equal, 0));
        statement.Objective = new Objective(total, isFlipped);
        WideValues.Widen(statement, most > Domain.Limit ? new() { [total] = (-most, most) } : []);
    }

    private static void Check(Statement statement, long[] weights, long? best, int seed)
    {
        Minimize(statement, weights, isFlipped: seed % 2 == 1);
        var random = new SeededRandom(seed);
        if (weights.Length > 0 && seed % 3 == 0)
        {
            statement.Hints[new Var(random.Next(weights.Length))] = random.Next(4);
        }

        ConstraintOptions options = seed % 10 == 9 ? Eager with { Jobs = 2 } : Eager;
        ConstraintSolver? solver = null;
        long highestBound = long.MinValue;
        solver = new ConstraintSolver(statement, options, _ => highestBound = solver!.Solutions.LeastCost);
        RestartResult<ConstraintAnswer> result = Restart.Run(
            solver.Search, new RestartOptions { Seed = seed, Jobs = options.Jobs, Timeout = TimeSpan.FromMinutes(1) });
        Assert.True(
            result is { IsSolved: true, Value.IsComplete: true } && solver.Solutions.BestCost == (best ?? long.MaxValue)
                && !(highestBound > best),
            $"Seed {seed}: {result.Status} {solver.Solutions.BestCost}, not {best}\n"
                + RandomStatement.Describe(statement));
    }
}
