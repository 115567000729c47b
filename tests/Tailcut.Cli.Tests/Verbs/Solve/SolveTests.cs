using System.Globalization;
using System.IO.Compression;
using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Solve;

public sealed class SolveTests : IDisposable
{
    private const string Forced = "p cnf 3 3\n1 0\n-1 -2 0\n2 3 0\n";
    private const string ForcedAnswer = "s SATISFIABLE\nv 1 -2 3 0\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(Forced, 10, ForcedAnswer)]
    [InlineData("p cnf 1 2\n1 0\n-1 0\n", 20, "s UNSATISFIABLE\n")]
    [InlineData("p cnf 0 0\n", 10, "s SATISFIABLE\nv 0\n")]
    public void Answers_as_the_competition_asks(string formula, int exitCode, string output) =>
        Assert.Equal(output, _sandbox.Tailcut("solve", _sandbox.Write("f.cnf", formula), "--engine", "lookahead")
            .Expect(exitCode).Output);

    [Theory]
    [InlineData("p cnf 3 1\n1 2 0\n", "-a", 6, "c 6 models\ns SATISFIABLE\n")]
    [InlineData("c p show 1 2 0\np cnf 3 1\n1 2 0\n", "-a", 3, "c 3 models\ns SATISFIABLE\n")]
    [InlineData("p cnf 3 1\nc ind 3 0\n1 2 0\n", "-a", 2, "c 2 models\ns SATISFIABLE\n")]
    [InlineData("p cnf 3 1\n1 2 0\n", "-n=4", 4, "c at least 4 models\ns SATISFIABLE\n")]
    [InlineData("p cnf 1 2\n1 0\n-1 0\n", "-a", 0, "c 0 models\ns UNSATISFIABLE\n")]
    public void Lists_models_that_differ_in_the_shown_variables(string formula, string flag, int count, string ending)
    {
        string output = _sandbox.Tailcut("solve", _sandbox.Write("f.cnf", formula), flag).Expect(count > 0 ? 10 : 20)
            .Output;
        Assert.EndsWith(ending, output);
        string[] models = output[..^ending.Length].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((count, count), (models.Length, models.Distinct().Count()));
    }

    [Fact]
    public void Reads_a_compressed_pipe()
    {
        var packed = new MemoryStream();
        using (var text = new StreamWriter(new GZipStream(packed, CompressionLevel.Fastest)))
        {
            text.Write(Forced);
        }

        using var running = _sandbox.StartTailcut("solve", "-");
        Assert.Equal(ForcedAnswer, running.Finish(packed.ToArray()).Expect(10).Output);
    }

    [Fact]
    public void A_timeout_gives_unknown_while_searching_or_reading()
    {
        Generate("pigeonhole", "--holes", "20");
        Assert.Equal("s UNKNOWN\n",
            _sandbox.Tailcut("solve", "f.cnf", "--engine", "lookahead", "--timeout", "500ms").Expect(0).Output);
        using var stalled = _sandbox.StartTailcut("solve", "-", "--timeout", "200ms");
        Assert.Equal("s UNKNOWN\n", stalled.Finish().Expect(0).Output);
    }

    [Theory]
    [InlineData("cut.cnf:3: The last clause has no closing 0", "cut.cnf")]
    [InlineData("no such file", "missing.cnf")]
    [InlineData("Give one formula", "cut.cnf", "cut.cnf")]
    [InlineData("Give only one", "cut.cnf", "--noise", "5", "--noise-rank", "0.4")]
    [InlineData("overwrite", "cut.cnf", "--json", "./cut.cnf")]
    [InlineData("wild=noise:60", "cut.cnf", "--solver", "noise")]
    public void Bad_input_gets_one_message(string cause, params string[] arguments)
    {
        _sandbox.Write("cut.cnf", "p cnf 3 2\n1 2 0\n-1 3");
        Finished finished = _sandbox.Tailcut(["solve", .. arguments]).Expect(2);
        Assert.Contains(cause, Assert.Single(finished.Error.TrimEnd().Split('\n')));
        Assert.Empty(finished.Output);
    }

    [Fact]
    public void A_seed_repeats_a_call_with_or_without_vector_instructions()
    {
        Generate("ksat", "--variables", "160", "--ratio", "4.15", "--seed", "2");
        string[] arguments = ["--noise", "50", "--policy", "luby", "--seed", "4"];
        JsonElement first = Json(10, arguments);
        _sandbox.Variables["DOTNET_EnableHWIntrinsic"] = "0";
        JsonElement second = Json(10, arguments);
        Assert.True(first.GetProperty("attempts").GetInt32() > 1);
        Assert.Equal(160, first.GetProperty("model").GetArrayLength());
        Assert.All(["cost", "seed", "model"], field =>
            Assert.Equal(first.GetProperty(field).ToString(), second.GetProperty(field).ToString()));
    }

    [Theory]
    [InlineData(130)]
    [InlineData(210)]
    public void Refuting_with_auto_costs_at_most_twice_what_it_does_with_none(int variables)
    {
        Generate("ksat", "--variables", variables.ToString(CultureInfo.InvariantCulture), "--ratio", "4.6", "--seed",
            "1");
        JsonElement none = Json(20, "--policy", "none", "--seed", "1"), auto = Json(20, "--seed", "1");
        Assert.Equal(("unsatisfiable", "backtracks"),
            (auto.GetProperty("status").GetString(), auto.GetProperty("unit").GetString()));
        Assert.InRange(auto.GetProperty("cost").GetDouble(), 2, 2 * none.GetProperty("cost").GetDouble());
    }

    [Fact]
    public void A_portfolio_logs_its_solvers_by_name()
    {
        Generate("ksat", "--variables", "100", "--ratio", "5", "--seed", "1");
        _sandbox.Tailcut("solve", "f.cnf", "--solver", "calm=noise:0", "--solver", "wild=noise-rank:0.1", "--log",
            "runs.csv").Expect(20);
        Assert.Matches("(?m)^f.cnf,(calm|wild),.*,backtracks,solved,", _sandbox.Read("runs.csv"));
    }

    [Theory]
    [InlineData("sat/logistics/logistics.d.cnf.xz")]
    [InlineData("sat/beijing/3bitadd_32.cnf.xz")]
    public void The_papers_hard_formulas_are_solved_with_restarts(string file) =>
        _sandbox.Tailcut("solve", Corpus.Find(file), "--engine", "lookahead", "--seed", "1", "--timeout", "100s")
            .Expect(10);

    [Fact]
    public void Plans_are_printed_as_the_competition_asks()
    {
        _sandbox.Tailcut("generate", "blocks", "--domain", "d.pddl").Expect(0);
        string Problem(string goal) => _sandbox.Write(
            "p.pddl",
                $"(define (problem p) (:domain BLOCKS) (:objects A B) (:init (on a b) (on-table b) (clear a)) (:goal "
                + $"{goal}))");
        Assert.Equal("(unstack a b)\n(stack b a)\n; cost = 2 (unit cost)\n",
            _sandbox.Tailcut("solve", "d.pddl", Problem("(ON B A)")).Expect(0).Output);
        Assert.Equal("; no plan exists\n",
            _sandbox.Tailcut("solve", "d.pddl", Problem("(and (on b a) (on a b))")).Expect(0).Output);
        Assert.Contains("two files", _sandbox.Tailcut("solve", "d.pddl").Expect(2).Error);
    }

    [Fact]
    public void Planning_out_of_time_exits_with_124()
    {
        _sandbox.Tailcut(
            "generate", "blocks", "--blocks", "60", "--seed", "1", "--domain", "d.pddl", "--output",
            "p.pddl").Expect(0);
        Assert.Empty(_sandbox.Tailcut("solve", "d.pddl", "p.pddl", "--timeout", "100ms").Expect(124).Output);
    }

    [Theory]
    [InlineData("ipc1998-gripper-round-1-adl", 2)]
    [InlineData("ipc1998-logistics-round-2-strips", 3)]
    [InlineData("ipc2000-blocks-strips-untyped", 13)]
    [InlineData("ipc2000-logistics-strips-typed", 17)]
    [InlineData("ipc1998-logistics-round-1-adl", 1)]
    [InlineData("../pddl-more/ipc1998-assembly-round-1-adl", 1)]
    [InlineData("../pddl-more/ipc2008-elevator-sequential-satisficing-strips", 1)]
    public void Competition_problems_get_a_plan(string set, int instance)
    {
        string folder = Corpus.Find($"pddl/{set}");
        Finished finished = _sandbox.Tailcut(
            "solve", $"{folder}/domain.pddl", $"{folder}/instance-{instance}.pddl", "--json", "-").Expect(0);
        Assert.True(JsonElement.Parse(finished.Output).GetProperty("plan").GetArrayLength() > 10);
    }

    private void Generate(params string[] arguments) =>
        _sandbox.Tailcut(["generate", .. arguments, "--output", "f.cnf"]).Expect(0);

    private JsonElement Json(int exitCode, params string[] arguments) => JsonElement.Parse(
        _sandbox.Tailcut(["solve", "f.cnf", "--engine", "lookahead", "--no-history", "--json", "-", .. arguments])
            .Expect(exitCode).Output);
}
