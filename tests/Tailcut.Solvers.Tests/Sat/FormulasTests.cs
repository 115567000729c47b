using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Tests.Sat;

public class FormulasTests
{
    [Fact]
    public void Random_clauses_have_distinct_variables_and_even_signs()
    {
        Formula formula = Formulas.RandomKSat(4, 10, 5_000, seed: 3);
        int[][] clauses = [.. Enumerable.Range(0, formula.ClauseCount).Select(clause => formula[clause].ToArray())];
        Assert.Equal(5_000, clauses.Count(clause => clause.DistinctBy(Math.Abs).Count() == 4));
        Assert.All(clauses.SelectMany(clause => clause).CountBy(literal => literal), count =>
            Assert.InRange(count.Value, 880, 1120));
        Assert.Equal(DimacsTests.Written(formula), DimacsTests.Written(Formulas.RandomKSat(4, 10, 5_000, seed: 3)));
        Assert.NotEqual(DimacsTests.Written(formula), DimacsTests.Written(Formulas.RandomKSat(4, 10, 5_000, seed: 4)));
    }

    [Fact]
    public void Sizes_match_the_published_formulas()
    {
        Assert.Equal((110, 561), Size(Formulas.Pigeonhole(10)));
        Assert.Equal(31_310, Formulas.Adder(3, 31).ClauseCount);
        Assert.Equal(32_316, Formulas.Adder(3, 32).ClauseCount);
    }

    [Theory]
    [InlineData(1, 2, false)]
    [InlineData(1, 3, true)]
    [InlineData(2, 5, false)]
    [InlineData(2, 11, true)]
    public void An_adder_needs_enough_gates(int bits, int gates, bool isPossible) =>
        Assert.Equal(isPossible, new SatSolver(Formulas.Adder(bits, gates)).Solve().IsSatisfiable);

    [Fact]
    public void A_formula_past_the_limit_is_refused_before_it_is_built()
    {
        Assert.Throws<InputException>(() => Formulas.Pigeonhole(int.MaxValue));
        Assert.Throws<InputException>(() => Formulas.Adder(int.MaxValue, 1));
        Assert.Throws<InputException>(() => Formulas.RandomKSat(3, 10, int.MaxValue, 1));
    }

    private static (int, int) Size(Formula formula) => (formula.VariableCount, formula.ClauseCount);
}
