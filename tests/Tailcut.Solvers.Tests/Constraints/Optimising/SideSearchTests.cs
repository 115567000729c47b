using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Relaxing;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Tests.Constraints.FlatZinc;

namespace Tailcut.Solvers.Tests.Constraints.Optimising;

public class SideSearchTests
{
    // An assignment problem's relaxation is whole-numbered, so the simplex method must find the best permutation.
    [Fact]
    public void The_simplex_method_solves_assignment_problems_from_any_earlier_basis()
    {
        const int N = 5;
        int[] places = [.. Enumerable.Range(0, N)];
        int[][] orders = [.. Checking.BruteForce.Assignments([.. places.Select(_ => places)])
            .Where(order => order.Distinct().Count() == N).Select(order => order.ToArray())];
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new SeededRandom(seed);
            double[] costs = [.. Enumerable.Range(0, N * N).Select(_ => 1 + random.NextDouble())];
            var simplex = new DualSimplex(
                [.. places.SelectMany(i => ((int, double)[][])[
                    [.. places.Select(j => ((i * N) + j, 1.0))], [.. places.Select(j => ((j * N) + i, -1.0))]])],
                [.. places.SelectMany(_ => ((double, bool)[])[(1, seed % 2 == 0), (-1, false)])], costs);
            for (int round = 0; round < 10; round++)
            {
                Array.ForEach([.. Enumerable.Range(0, N * N)], cell =>
                    simplex.Upper[cell] = Math.Min(1, random.Next(3)));
                double? best = orders.Where(order => places.All(i => simplex.Upper[(i * N) + order[i]] == 1))
                    .Min(order => (double?)places.Sum(i => costs[(i * N) + order[i]]));

                SimplexResult result = simplex.Solve(double.PositiveInfinity, 1000, default);

                Assert.Equal(best is null ? SimplexResult.Infeasible : SimplexResult.Optimal, result);
                Assert.Equal(best ?? 0, best is null ? 0 : costs.Zip(simplex.Values, (c, x) => c * x).Sum(), 1e-6);
            }
        }
    }

    [Fact]
    public void Jumps_find_a_solution_of_linear_rows()
    {
        var statement = new Statement();
        Var[][] grid = [.. Enumerable.Range(0, 12)
            .Select(_ => Enumerable.Range(0, 12).Select(_ => statement.Add(Domain.Between(0, 2))).ToArray())];
        statement.Constraints.AddRange(
            grid.Concat(grid.Select((_, column) => grid.Select(row => row[column]).ToArray()))
            .Select(line => new Constraint.Linear([.. line.Select(_ => 1L)], line, Relation.Equal, 7)));
        Domain[] domains = [.. grid.SelectMany(row => row).Select(x => statement[x])];
        var found = new SolutionPool(statement, null, null);

        var search = new FeasibilityJump(found, [.. new LinearRows(statement, domains).Rows], domains, _ => null);

        Assert.Equal(Outcome.Solved, search.Run(new Trial(1, 100_000), default).Outcome);
    }

    [Fact]
    public void A_warm_start_is_the_first_solution()
    {
        List<string> warnings = [];
        var model = FlatZincText.Read("""
            var 1..99: x; var 1..99: y; constraint int_lin_le([1,1],[x,y],120);
            solve :: warm_start_array([warm_start([x,y],[41,17])]) :: relax_and_reconstruct([x,y],50) maximize x;
            """, warnings.Add);
        List<int[]> solutions = Engine.Solving.Of(model.Statement, new()).Solutions;
        Assert.Equal([41, 17], solutions[0]);
        Assert.Equal((99, 0, 50), (solutions[^1][0], warnings.Count, model.Statement.Relaxations[0].PercentKept));
    }

    [Theory]
    [InlineData("var {0,2147483646}: x; solve maximize x;", 2147483646L)]
    [InlineData("var 0..9: x; constraint set_in(x, 3..infinity); solve minimize x;", 3L)]
    [InlineData("var -infinity..5: x; constraint int_le(-2, x); solve minimize x;", -2L)]
    [InlineData("var 3000000000..4000000000: x; solve minimize x;", 3_000_000_000L)]
    [InlineData("""
        var 0..1: a; var 0..1: b; var 0..1: c; var 0..3600000000: sum; constraint int_lin_le([1,1,1],[a,b,c],2);
        constraint int_lin_eq([1500000000,1200000000,900000000,-1],[a,b,c,sum],0); solve maximize sum;
        """, 2_700_000_000L)]
    public void Values_at_and_past_32_bits_get_their_proof(string text, long optimum)
    {
        foreach (ConstraintOptions options in (ConstraintOptions[])[new(), Engine.Solving.Plain,
            Engine.Solving.Learning])
        {
            var solving = Engine.Solving.Of(FlatZincText.Read(text).Statement, options);
            Assert.Equal((true, optimum), (solving.Answer.IsComplete, solving.Solver.Solutions.Value));
        }
    }

    [Fact]
    public void A_long_chain_takes_work_in_proportion_to_its_length()
    {
        var statement = new Statement();
        Var[] chain = [.. Enumerable.Range(0, 20_000).Select(_ => statement.Add(Domain.Between(0, 100_000)))];
        statement.Constraints.AddRange(
            chain.Zip(chain.Skip(1), (x, y) => new Constraint.Linear([1, -1], [x, y], Relation.AtMost, -1)));
        BacktrackTree tree = new ConstraintSolver(statement, new()).CreateTree(Strategy.None);
        Assert.Equal(80_001, tree.RootDomains()![0].Max);
        Assert.InRange(tree.Work, 1, 3 * chain.Length);
    }
}
