using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Solve;

public sealed class FlatZincTests : IDisposable
{
    private const string X = "var 1..3: x :: output_var;\n";
    private const string Upwards = "solve :: int_search([x], input_order, indomain_min, complete)";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("satisfy", "", "1|")]
    [InlineData("satisfy", "-a", "1|2|3|=")]
    [InlineData("satisfy", "-n 2 --engine backtrack", "1|2|")]
    [InlineData("maximize x", "-p 2 -r -7 -t 60000 -f", "3|=")]
    [InlineData("maximize x", "-a", "1|2|3|=")]
    [InlineData("maximize x", "-i --engine backtrack", "1|2|3|=")]
    [InlineData(":: restart_geometric(1.5, 10) maximize x", "-n 2", "1|2|")]
    public void The_standard_flags_give_the_standard_output(string goal, string flags, string expected) => Assert.Equal(
        string.Concat(expected.Select(
            mark => mark switch { '|' => "----------\n", '=' => "==========\n", _ => $"x = {mark};\n" })),
        Solve($"{X}{Upwards} {goal};", flags).Expect(0).Output);

    [Fact]
    public void Arrays_Booleans_and_statistics_are_written_as_MiniZinc_reads_them()
    {
        const string Text = """
            var bool: b :: output_var;
            array [1..2] of var int: a :: output_array([0..1, 5..5]) = [-4, 2];
            array [1..0] of var int: none :: output_array([1..0]) = [];
            constraint bool_not(b, false);
            solve satisfy;
            """;
        string output = Solve(Text, "-s").Expect(0).Output;
        Assert.StartsWith(
            "b = true;\na = array2d(0..1, 5..5, [-4, 2]);\nnone = array1d(1..0, []);\n----------\n", output);
        Assert.Matches(@"\n(%%%mzn-stat: \w+=[\d.]+\n)+%%%mzn-stat-end\n$", output);

        using var json = JsonDocument.Parse(Solve(Text, "--json -").Expect(0).Output);
        Assert.Equal("solved", json.RootElement.GetProperty("status").GetString());
        Assert.Equal(-4, json.RootElement.GetProperty("solution").GetProperty("a")[0].GetInt32());
    }

    [Fact]
    public void Listing_ends_when_nobody_reads()
    {
        _sandbox.Write("m.fzn", "array [1..40] of var 1..9: a :: output_array([1..40]); solve satisfy;");
        Finished run = _sandbox.Run(Peer.Find("sh"), "-c", "\"$0\" solve m.fzn -a | head -2", Sandbox.TailcutPath);
        Assert.EndsWith("----------\n", run.Output);
        Assert.Contains("Broken pipe", run.Error);
    }

    [Fact]
    public void No_solution_and_no_time_are_told_apart()
    {
        Assert.Equal(
            "=====UNSATISFIABLE=====\n", Solve($"{X}constraint int_lt(3, x); solve satisfy;").Expect(0).Output);
        _sandbox.Tailcut("generate", "round-robin", "--teams", "60", "--output", "hard.fzn").Expect(0);
        Assert.Equal("=====UNKNOWN=====\n", _sandbox.Tailcut("solve", "hard.fzn", "-t", "700").Expect(0).Output);
    }

    [Fact]
    public void A_search_cut_short_by_the_limit_of_values_claims_no_proof()
    {
        Finished best = Solve("var int: x :: output_var; solve maximize x;").Expect(0);
        Assert.DoesNotContain("==========", best.Output);
        Assert.Contains("x may pass", best.Error);
        Finished none = Solve("var int: x; constraint int_times(100000, 100000, x); solve satisfy;").Expect(2);
        Assert.Equal("", none.Output);
    }

    [Theory]
    [InlineData("indomain_min", "", false)]
    [InlineData("indomain_min", "--engine backtrack", false)]
    [InlineData("indomain_random", "", true)]
    [InlineData("indomain_random", "--engine backtrack", true)]
    public void An_annotated_search_restarts_only_if_it_is_random(string values, string flags, bool restarts)
    {
        Solve($"{X}solve :: int_search([x], first_fail, {values}, complete) satisfy;", $"--log runs.csv {flags}")
            .Expect(0);
        string[][] log = [.. _sandbox.Read("runs.csv").Split('\n').Select(line => line.Split(','))];
        Assert.Equal(restarts, long.TryParse(log[1][log[0].IndexOf("limit")], out _));
    }

    [Theory]
    [InlineData("var float: x; solve satisfy;", "", "m.fzn:1: Tailcut solves integer and Boolean models")]
    [InlineData("solve satisfy;", "-r 1 --seed 2", "mean the same")]
    [InlineData("solve satisfy;", "--colors 3", "does not apply")]
    [InlineData("solve satisfy;", "--engine lookahead", "Use backtrack or cdcl")]
    public void A_refusal_is_one_line(string text, string flags, string cause)
    {
        Finished refused = Solve(text, flags).Expect(2);
        Assert.Contains(cause, Assert.Single(refused.Error.TrimEnd().Split('\n')));
        Assert.Equal("", refused.Output);
    }

    private Finished Solve(string text, string flags = "")
    {
        _sandbox.Write("m.fzn", text);
        return _sandbox.Tailcut(["solve", "m.fzn", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }
}
