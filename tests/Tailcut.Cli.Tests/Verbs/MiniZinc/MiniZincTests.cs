namespace Tailcut.Cli.Tests.Verbs.MiniZinc;

public sealed class MiniZincTests : IDisposable
{
    private const string Variables = """
        include "globals.mzn";
        array[2..5] of var 1..5: x;
        array[1..3] of var 0..2: y;
        var bool: b;

        """;

    private readonly Sandbox _sandbox = new();

    public MiniZincTests()
    {
        _sandbox.Variables["HOME"] = _sandbox.PathOf("Zoë's home");
        _sandbox.Tailcut("minizinc", "register").Expect(0);
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Unregistering_leaves_nothing_behind()
    {
        Assert.Contains("org.tailcut.tailcut", MiniZinc("--solvers").Output);
        _sandbox.Tailcut("minizinc", "unregister").Expect(0);
        Assert.Empty(Directory.GetFiles(_sandbox.Folder, "*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("tailcut_circuit", "circuit(x) /\\ disjunctive([x[2], x[3], x[4]], y)")]
    [InlineData("tailcut_inverse", "let { array[1..4] of var 2..5: z } in inverse(x, z) /\\ z[1] > y[1] + 2")]
    [InlineData("tailcut_regular", "regular(x, 2, 3, [|1, 2, 0|0, 1, 2|], 1, {2}) /\\ all_different(y)")]
    [InlineData("tailcut_table_bool", "table(y, [|0, 1, 2|2, 2, 7|]) /\\ table([b, x[2] > 2], [|true, false|])")]
    [InlineData("fzn_cumulative", "cumulative([x[2], x[3], x[4]], y, [2, 1, x[5]], 3) /\\ increasing(x)")]
    [InlineData("fzn_global_cardinality", "global_cardinality(x, [1, 2, 5], y) /\\ (b <-> all_different(x))")]
    [InlineData("_low_up_closed", "global_cardinality_closed(x, [1, 4], [1, 0], [2, 3])")]
    [InlineData("tailcut_subcircuit", "subcircuit(x) /\\ lex_lesseq([b, y[1] > 0], [y[2] > 0, true])")]
    [InlineData("tailcut_lex", "lex_less([x[2], x[3]], y) /\\ count(x, y[1], y[2]) /\\ b")]
    [InlineData(
        "tailcut_precede", "seq_precede_chain(x) /\\ value_precede_chain([2, 0, 1], y) /\\ value_precede(1, 3, x)")]
    [InlineData("tailcut_diffn", "diffn([x[2], x[3], 2], y, [2, y[1], 1], [1, 2, 2]) /\\ x[4] = x[5] /\\ b")]
    [InlineData("tailcut_bin_packing",
        "bin_packing(3, y, [2, 2, 1]) /\\ bin_packing_capa([2, 1, 4], array1d(x), [1, 2, 1, 2])")]
    [InlineData("fzn_disjunctive", "disjunctive([x[2], x[3], if b then x[4] else <> endif], [1, 2, 2]) /\\ sum(y) = 0")]
    [InlineData("int_div", "abs(x[2] * y[1] - 3) = max(x) div (y[2] - 1) + x[3] mod 2")]
    [InlineData("bool_lin_eq", "let { var set of 1..3: s } in card(s) = y[1] /\\ x[2] in s /\\ all_equal(x)")]
    public void The_library_keeps_the_solutions_of_MiniZincs_own_definitions(string native, string constraint)
    {
        _sandbox.Write("m.mzn", $"{Variables}constraint {constraint};");
        HashSet<string> Solutions(params string[] solver) =>
            [.. MiniZinc(["--solver", .. solver, "-a", "--fzn", "m.fzn", "m.mzn"]).Output.Split("----------\n")];

        HashSet<string> expected = Solutions("gecode", "-G", "std");
        Assert.True(expected.Count > 2);
        Assert.Equal(expected, Solutions("tailcut"));
        Assert.Contains(native, _sandbox.Read("m.fzn"));
    }

    [Fact]
    public void A_call_in_the_manner_of_the_IDE_streams_its_solutions()
    {
        _sandbox.Write("m.mzn", "var 1..5: x; solve maximize x;");
        _sandbox.Write("settings.mpc", """
            { "solver": "org.tailcut.tailcut", "intermediate-solutions": true, "time-limit": 60000, "statistics": true,
              "--engine": "backtrack", "--branching": "auto", "--policy": "auto", "--no-history": true }
            """);
        string output = MiniZinc("--json-stream", "--param-file-no-push", "settings.mpc", "m.mzn").Output;
        Assert.Contains("x = 5;", output);
        Assert.Contains("OPTIMAL_SOLUTION", output);
    }

    [Fact]
    public void The_corpus_gets_Gecodes_answers()
    {
        foreach (string[] entry in File.ReadLines(Corpus.Find("minizinc/ANSWERS.tsv")).Skip(1)
            .Select(line => line.Split('\t')))
        {
            string output = MiniZinc([
                "--solver", "tailcut", "--output-mode", "dzn", "--output-objective",
                .. entry[..2].Where(file => file != "-").Select(file => Corpus.Find($"minizinc/{file}"))]).Output;
            string ending = entry[4] switch
            {
                "SAT" => "----------\n",
                "UNSAT" => "=====UNSATISFIABLE=====\n",
                _ => $"_objective = {entry[5]};\n----------\n==========\n",
            };
            Assert.True(output.EndsWith(ending, StringComparison.Ordinal), $"{entry[0]} {entry[1]}:\n{output}");
        }
    }

    private Finished MiniZinc(params string[] arguments) => _sandbox.Run(Peer.Find("minizinc"), arguments).Expect(0);
}
