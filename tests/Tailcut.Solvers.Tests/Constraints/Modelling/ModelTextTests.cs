using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Tests.Constraints.Engine;
using Tailcut.Solvers.Tests.Constraints.FlatZinc;

namespace Tailcut.Solvers.Tests.Constraints.Modelling;

public class ModelTextTests
{
    [Fact]
    public void Sums_rules_and_results_read_as_they_were_written()
    {
        var model = new Model();
        (IntVar x, IntVar y, BoolVar a) = (model.NewInt(0, 5, "x"), model.NewInt(0, 5), model.NewBool("a"));
        Rule rule = (x + (2 * y) >= 14) & (!a | x != 4);
        model.Require(rule & a);
        model.Minimize(x - y - 1);
        ModelResult result = model.Solve();
        Assert.Equal("(x + 2 * v1 >= 14 & (!a | x != 4))", $"{rule}");
        Assert.Equal("Optimal, objective -1: x = 5, v1 = 5, a = 1", $"{result}: {result.Solution}");
        Assert.EndsWith("minimize x - v1 - 1", $"{model}");
    }

    [Fact]
    public void The_export_keeps_awkward_names_apart_and_a_wide_objective_whole()
    {
        var model = new Model();
        BoolVar[] picks = [.. ((string[])["x1", "var", "a; solve", "a; solve", "", "é"]).Select(model.NewBool)];
        model.Assume(IntExpr.Sum(picks) <= 3);
        model.Hint(picks[0], true);
        model.Maximize(IntExpr.Sum(picks.Select((pick, place) => (2_000_000_000L + place) * pick)));
        using var text = new StringWriter();

        model.WriteFlatZinc(text);

        var read = FlatZincText.Read(text.ToString(), Assert.Fail);
        Assert.Equal(6, read.Outputs.Count);
        Assert.Equal(6_000_000_012, Solving.Of(read.Statement, new()).Solver.Solutions.Value);
        Assert.Equal(6_000_000_012, model.Solve().Objective);
    }

    [Fact]
    public void Assumptions_that_clash_are_named_and_can_be_dropped()
    {
        var model = new Model();
        (IntVar x, IntVar y, BoolVar a) = (model.NewInt(0, 9), model.NewInt(0, 9), model.NewBool());
        model.Require(x + y <= 10);
        Rule[] wishes = [a, x >= 6, y != 2, y >= 5, x <= 8];
        model.Assume(wishes);
        ModelResult result = model.Solve();
        Assert.Equal(ModelStatus.Infeasible, result.Status);
        Assert.Equal([wishes[1], wishes[3]], result.Core);

        model.Assume(wishes[..3]);
        Assert.Equal(ModelStatus.Feasible, model.Solve().Status);

        model.Require(x > 20);
        Assert.Empty(model.Solve().Core);
    }
}
