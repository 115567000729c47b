using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Tests.Constraints.Engine;

public class RivalTests
{
    private static readonly ConstraintOptions Rivalled = Solving.Learning with { ConflictsBeforeFreeSearch = 0 };
    private static readonly ConstraintOptions Alone = Solving.Learning with { ConflictsBeforeFreeSearch = int.MaxValue };

    [Fact]
    public void A_random_order_gets_a_rival_and_each_seed_still_gives_another_solution()
    {
        Statement square = Square();
        Solving[] calls = [.. Enumerable.Range(1, 4).Select(seed => Solving.Of(square, Rivalled, seed))];
        Assert.Distinct(Solving.Sorted(calls.Select(call => Assert.Single(call.Solutions))));
        Assert.NotEqual(Solving.Of(square, Alone).Solver.Failures, calls[0].Solver.Failures);
    }

    [Fact]
    public void An_order_that_names_some_values_has_no_rival()
    {
        Statement square = Square();
        square.Phases.Insert(0, new Phase([.. square.Phases[0].Vars.Take(10)], VarOrder.Input, ValueOrder.Min));
        (Solving alone, Solving rivalled) = (Solving.Of(square, Alone), Solving.Of(square, Rivalled));
        Assert.Equal(alone.Solver.Failures, rivalled.Solver.Failures);
        Assert.Equal(alone.Answer.Values, rivalled.Answer.Values);
    }

    [Fact]
    public void A_refutation_holds_whichever_search_makes_it()
    {
        var pigeons = new Statement();
        Var[] holes = [.. Enumerable.Range(0, 8).Select(_ => pigeons.Add(Domain.Between(1, 7)))];
        pigeons.Constraints.AddRange(
            from first in holes
            from second in holes.TakeWhile(hole => hole != first)
            select new Constraint.AllDifferent([first, second], Strength.Value));
        pigeons.Phases.Add(new Phase(holes, VarOrder.FirstFail, ValueOrder.Random));
        Solving rivalled = Solving.Of(pigeons, Rivalled);
        Assert.True(rivalled.Answer is { IsComplete: true, HasSolution: false });
        Assert.NotEqual(Solving.Of(pigeons, Alone).Solver.Failures, rivalled.Solver.Failures);
    }

    private static Statement Square()
    {
        Statement square = Quasigroup.WithHoles(30, 320, seed: 1).State().Statement;
        Var[] cells = [.. Enumerable.Range(0, square.VariableCount).Select(x => new Var(x))];
        square.Phases.Add(new Phase(cells, VarOrder.FirstFail, ValueOrder.Random));
        return square;
    }
}
