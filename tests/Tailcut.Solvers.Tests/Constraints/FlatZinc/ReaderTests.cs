using System.Text;
using Tailcut.Solvers.Constraints;
using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Constraints.Stating;
using static Tailcut.Solvers.Tests.Constraints.FlatZinc.FlatZincText;

namespace Tailcut.Solvers.Tests.Constraints.FlatZinc;

public class ReaderTests
{
    private const string X = "var 1..3: x :: output_var;\n";

    private const string Sample = """
        % Every kind of item.
        predicate own(array [int] of var int: x, set of int: s);
        int: ten = 0xA;
        float: unused = -1.5e-3;
        set of int: odd = {1, 3, 5};
        array [1..2] of set of int: sets = [1..2, {}];
        array [1..2] of int: weights = [0o2, -1];
        var 1..9: x :: output_var :: mzn_path("a \"b\"; c");
        var 0..20: _y :: var_is_introduced :: is_defined_var;
        var int: alias :: output_var = _y;
        var bool: b :: output_var = true;
        array [1..2] of var 0..8: both :: output_array([0..0, 1..2]) = [x, 7];
        constraint int_lin_eq(weights, [both[1], _y], 0) :: defines_var(_y) :: "named";
        constraint set_in(x, odd);
        constraint int_lt(_y, ten);
        solve :: seq_search([int_search(both, first_fail, indomain_max, complete)]) :: restart_luby(50) satisfy;

        """;

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-32BE", "\n\n")]
    public void Every_kind_of_item_is_read_however_the_file_was_saved(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Sample.ReplaceLineEndings(lineEnd))];
        var model = FlatZincModel.Read(new MemoryStream(bytes), "m.fzn", Assert.Fail);
        Assert.Equal(["1 2 1 1 7", "3 6 1 3 7"], Solutions(model));
        Assert.Equal(new RestartRule(RestartKind.Luby, 50), model.Restarts);
        Phase phase = Assert.Single(model.Statement.Phases);
        Assert.Equal((VarOrder.FirstFail, ValueOrder.Max), (phase.VarOrder, phase.ValueOrder));
    }

    [Theory]
    [InlineData("var 1..3: x = 4;")]
    [InlineData("var 3..1: x;")]
    [InlineData("var {}: x;")]
    [InlineData("var 1..3: x; var 4..5: y = x;")]
    [InlineData("array [1..1] of var 1..3: a = [4];")]
    [InlineData("constraint bool_eq(false, true);")]
    [InlineData("var 1..3: x; constraint int_le(5000000000, x);")]
    public void A_contradiction_is_no_error(string items) => Assert.Empty(Solutions(Read($"{items} solve satisfy;")));

    [Theory]
    [InlineData("var float: y;", "floats")]
    [InlineData("var 0.0..1.0: y;", "floats")]
    [InlineData("constraint float_le(1.0, 2.0);", "floats")]
    [InlineData("solve minimize 1.5;", "floats")]
    [InlineData("var set of 1..3: s;", "set variables")]
    [InlineData("constraint nvalue(x, [x]);", "no constraint nvalue with 2")]
    [InlineData("constraint int_le(x);", "no constraint int_le with 1")]
    [InlineData("constraint int_le(x, y);", "'y' is not declared")]
    [InlineData("var 1..3: x;", "declared twice")]
    [InlineData("constraint int_lin_le([1, 2], [x], 3);", "as many weights")]
    [InlineData("constraint bool_not(x, true);", "needs a Boolean")]
    [InlineData("array [1..2] of int: a = [1];", "as many items")]
    [InlineData("array [1..2000000000] of var int: a;", "limit")]
    [InlineData("int: n = 99999999999999999999;", "64 bits")]
    [InlineData("var 3000000000..3000000001: y; constraint int_abs(y, y);", "past the limit")]
    [InlineData("include \"globals.mzn\";", "Expected a FlatZinc declaration")]
    [InlineData("solve :: restart_luby(0) satisfy;", "at least 1")]
    [InlineData("solve satisfy; solve satisfy;", "nothing after")]
    [InlineData("constraint int_le(x, ", "cut short")]
    public void Bad_input_gets_its_line_and_cause(string item, string cause)
    {
        string text = X + item + (item.EndsWith(';') && !item.StartsWith('s') ? "\nsolve satisfy;" : "");
        string message = Assert.Throws<InputException>(() => Read(text)).Message;
        Assert.StartsWith("m.fzn:2: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains("nested", Assert.Throws<InputException>(() => Read($"int: n = {new('[', 1_000_000)}")).Message);

    [Fact]
    public void An_annotation_that_is_not_followed_is_named_once()
    {
        List<string> warnings = [];
        Read($"{X}solve :: int_search([x], impact, indomain) :: int_search([x], impact, indomain) satisfy;",
            warnings.Add);
        Assert.Contains("impact", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("all_different_int([x, x])", "Bounds")]
    [InlineData("all_different_int([x, x]) :: domain", "Domain")]
    [InlineData("all_different_int([x, x]) :: val", "Value")]
    public void All_different_prunes_as_Gecodes_does(string constraint, string strength) => Assert.Equal(
        Enum.Parse<Strength>(strength),
        Assert.IsType<Constraint.AllDifferent>(
            Read($"{X}constraint {constraint}; solve satisfy;").Statement.Constraints[0]).Strength);

    [Fact]
    public void A_damaged_file_is_solved_or_refused_with_a_message()
    {
        var random = new SeededRandom(1);
        string[] samples = [Sample, .. Definitions.All[^40..].Select(it => new RandomModel(it, random).Text)];
        int solved = 0;
        Mutator.Check(5000, samples, text =>
        {
            try
            {
                var solver = new ConstraintSolver(Read(text).Statement, new());
                var options = new RestartOptions { Seed = 1, Timeout = TimeSpan.FromMilliseconds(200) };
                solved += Restart.Run(solver.Search, options).IsSolved ? 1 : 0;
            }
            catch (InputException refusal)
            {
                Mutator.AssertPlain(refusal.Message);
            }
        });
        Assert.True(solved > 100);
    }
}
