using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Tests.Sat.Cdcl;

public sealed class CountingAndListingTests
{
    [Fact]
    public void Bounds_on_counts_leave_exactly_the_models_that_brute_force_finds()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new SeededRandom(seed);
            var solver = new SatSolver(null, seed, FuzzCases.Tuning(random));
            List<Func<int, bool>> rules = [];

            // Later constraints name new variables, which must not meet the hidden ones of earlier constraints.
            for (int variables = 4; variables <= 8; variables += 2)
            {
                int[] literals = FuzzCases.Clause(random, variables, random.Next(40));
                int least = (literals.Length / 2) - random.Next(4), most = (literals.Length / 2) + random.Next(5) - 1;
                solver.AddAtLeast(least, literals);
                solver.AddAtMost(most, literals);
                rules.Add(bits => literals.Count(x => IsTrue(bits, x)) is var count && count >= least && count <= most);
            }

            int shown = 1 + random.Next(8);
            int[] expected = [.. Enumerable.Range(0, 256).Where(bits => rules.All(rule => rule(bits)))
                .Select(bits => bits % (1 << shown)).Distinct().Order()];
            IEnumerable<int> listed = solver.EnumerateModels(Enumerable.Range(1, shown))
                .Select(model => Enumerable.Range(0, shown).Sum(bit => model.IsTrue(bit + 1) ? 1 << bit : 0));
            Assert.Equal(expected.Length > 0, listed.Any());
            Assert.Equal(expected, listed.Order());
            Assert.InRange(solver.VariableCount, shown, 8);
        }
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(301, 40)]
    [InlineData(1000, 777)]
    public void A_large_bound_is_exact_and_needs_no_search(int variables, int most)
    {
        int[] literals = [.. Enumerable.Range(1, variables)];
        var solver = new SatSolver();
        solver.AddAtMost(most, literals);
        new SeededRandom(1).Shuffle(literals.AsSpan());

        Assert.Equal(most, literals.Count(solver.Solve(literals.AsSpan(0, most)).IsTrue));
        Assert.False(solver.Solve(literals.AsSpan(0, most + 1)).IsSatisfiable);
        Assert.Equal(0, solver.Conflicts);
        Assert.Equal(variables + 1, solver.NewVariable());
    }

    [Fact]
    public void A_listing_keeps_to_its_assumptions()
    {
        var solver = new SatSolver();
        solver.AddClause(1, 2, 3);
        Assert.Equal((3, 7), (solver.EnumerateModels(assumptions: [-2]).Count(), solver.EnumerateModels().Count()));
    }

    [Fact]
    public void A_minimal_core_fails_and_each_of_its_literals_is_needed()
    {
        int cores = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new SeededRandom(seed);
            var solver = new SatSolver(FuzzCases.ToFormula(FuzzCases.Mixed(random, 30).Take(70)));
            solver.AddAtMost(2, FuzzCases.Clause(random, 30, 6));
            int[] assumptions = FuzzCases.Clause(random, 34, 12);
            if (solver.FindMinimalCore(assumptions) is not { } core)
            {
                Assert.True(solver.Solve(assumptions).IsSatisfiable);
                continue;
            }

            Assert.Subset(assumptions.ToHashSet(), core.ToHashSet());
            Assert.False(solver.Solve([.. core]).IsSatisfiable);
            Assert.All(core, left => Assert.True(solver.Solve([.. core.Except([left])]).IsSatisfiable));
            cores += core.Count > 2 ? 1 : 0;
        }

        Assert.InRange(cores, 10, 200);
    }

    private static bool IsTrue(int bits, int literal) => (bits >> (Math.Abs(literal) - 1)) % 2 == 1 == literal > 0;
}
