using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Tests.Sat.Cdcl;

/// <summary>Formulas that plain clause learning cannot refute, but reasoning about their structure can.</summary>
public sealed class StructureTests
{
    [Theory]
    [InlineData(12, 12)]
    [InlineData(14, 1)]
    public void Too_many_pigeons_are_refuted_by_counting(int holes, int extra) =>
        AssertRefutedAtOnce(FuzzCases.Pigeons(holes, extra), new Tuning());

    [Fact]
    public void A_crowd_is_found_among_pigeons_that_have_room_and_cannot_reach_every_hole()
    {
        // Pigeon p cannot reach hole p. Sparse numbers make the proof's own variables go through the renumbering.
        List<int[]> clauses = [.. FuzzCases.Pigeons(12).Select(clause => clause.Where(x => x < 0 || x % 13 != 1))
            .Concat(FuzzCases.Pigeons(5, 0).Select(clause => clause.Select(x => x + (Math.Sign(x) * 200))))
            .Select(clause => clause.Select(x => 1000 * x).ToArray())];
        AssertRefutedAtOnce(clauses, new Tuning());
    }

    [Fact]
    public void Copies_of_a_multiplier_are_merged_by_congruence_alone() =>
        AssertRefutedAtOnce(Miter(8, differs: false), new Tuning { SweepPasses = 0 });

    [Fact]
    public void Multipliers_with_different_adders_are_merged_by_sweeping() =>
        AssertRefutedAtOnce(Miter(8, differs: true), new Tuning());

    private static void AssertRefutedAtOnce(List<int[]> clauses, Tuning tuning)
    {
        var options = new CdclOptions { Tuning = tuning };
        var search = new CdclSearch(FuzzCases.ToFormula(clauses), options);
        Assert.True(Restart.Run(search, new RestartOptions { MaxCost = 3000, Seed = 1 }).IsSolved);
        Refutations.AssertRefuted(clauses, options);
    }

    private static List<int[]> Miter(int bits, bool differs)
    {
        List<int[]> clauses = [];
        int variables = 2 * bits;
        int Gate(int kind, params int[] inputs)
        {
            clauses.AddRange(FuzzCases.Gate(kind, ++variables, inputs));
            return variables;
        }

        int And(int a, int b) => Gate(0, a, b);
        int Xor(int a, int b) => Gate(3, a, b);
        int[] Multiply(Func<int, int, int, (int, int)> add)
        {
            int zero = And(1, -1);
            int[] product = [.. Enumerable.Repeat(zero, 2 * bits)];
            for (int row = 0; row < bits; row++)
            {
                for (int column = 0; column < bits; column++)
                {
                    (product[row + column], product[row + bits]) =
                        add(product[row + column], And(1 + row, 1 + bits + column), product[row + bits]);
                }
            }

            return product;
        }

        (int, int) ByChoice(int a, int b, int c) => (Gate(4, a, b, c), Gate(2, Xor(a, b), c, a));
        (int, int) ByAnds(int a, int b, int c) => (Xor(a, Xor(b, c)), -And(-And(b, c), -And(a, -And(-b, -c))));
        int[] differences = [.. Multiply(ByChoice).Zip(Multiply(differs ? ByAnds : ByChoice), Xor)];
        return [.. clauses, differences];
    }
}
