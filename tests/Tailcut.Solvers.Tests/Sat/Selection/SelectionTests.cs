using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Tests.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Sat.Selection;

public sealed class SelectionTests
{
    private static readonly RestartOptions OneRun = new() { Policy = Policy.None, Seed = 1 };

    [Theory]
    [InlineData(300, 1278, 3, true)]
    [InlineData(200, 4200, 5, true)]
    [InlineData(5000, 20_000, 3, false)]
    [InlineData(300, 300, 2, false)]
    public void Look_ahead_gets_small_random_formulas(int variables, int clauses, int size, bool expected) =>
        Assert.Equal(expected, EngineSelector.PrefersLookahead(Uniform(variables, clauses, size)));

    [Fact]
    public void Clause_learning_gets_a_chain_of_parity_gates()
    {
        IEnumerable<int[]> gates = Enumerable.Range(1, 300).SelectMany(
            x => new int[][] { [-x, x + 1, x + 2], [x, -x - 1, x + 2], [x, x + 1, -x - 2], [-x, -x - 1, -x - 2] });
        Assert.False(EngineSelector.PrefersLookahead(FuzzCases.ToFormula(gates)));
    }

    [Fact]
    public void A_large_random_formula_gets_its_model_from_local_search()
    {
        Formula formula = Formulas.RandomKSat(3, 2000, 8100, seed: 1);
        Assert.True(Restart.Run(new CdclSearch(formula), new() { Seed = 1, MaxCost = 30_000 }).IsSolved);
        Assert.True(EngineSelector.IsLargeAndRandom(Formulas.RandomKSat(3, 50_000, 200_000, seed: 1)));
    }

    [Fact]
    public void Taking_turns_does_not_change_the_look_ahead_tree()
    {
        Formula formula = Uniform(230, 1060, 3);
        RestartResult<SatAnswer> alone = Restart.Run(new LookaheadSearch(formula), OneRun);
        RestartResult<SatAnswer> inTurns = Restart.Run(new InterleavedSearch(formula), OneRun);

        Assert.InRange(alone.Cost, 200, 100_000);
        Assert.False(inTurns.Value.IsSatisfiable);
        Assert.InRange(inTurns.Cost, alone.Cost + 1, (1.12 * alone.Cost) + 200);
    }

    [Fact]
    public void Local_search_finds_a_model_that_is_out_of_the_trees_reach_and_a_seed_repeats_that()
    {
        Formula formula = Uniform(650, 2650, 3);
        RestartOptions options = OneRun with { MaxCost = 100_000 };
        RestartResult<SatAnswer> result = Restart.Run(new InterleavedSearch(formula), options);

        Assert.True(formula.IsSatisfiedBy(result.Value));
        Assert.Equal(result.Cost, Restart.Run(new InterleavedSearch(formula), options).Cost);
    }

    [Fact]
    public void A_policy_cuts_the_runs_where_it_says()
    {
        List<double> costs = [];
        Restart.Run(
            new InterleavedSearch(FuzzCases.Hard(500)),
            new() { Policy = Policy.Fixed(170), MaxAttempts = 3, OnRun = (_, run) => costs.Add(run.Cost) });
        Assert.Equal([170, 170, 170], costs);
    }

    private static Formula Uniform(int variables, int clauses, int size)
    {
        var random = new SeededRandom(7);
        return FuzzCases.ToFormula(Enumerable.Range(0, clauses).Select(_ => FuzzCases.Clause(random, variables, size)));
    }
}
