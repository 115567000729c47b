using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Estimate;

public sealed class EstimateTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Predicts_the_search_that_solve_makes_and_a_seed_repeats_it()
    {
        Generate("f.cnf", "ksat", "--variables", "230", "--clauses", "1030", "--seed", "1");

        // By default clause learning takes turns too, and the cost includes its work.
        double leaves = Number(Json(20, "solve", "f.cnf", "--policy", "none", "--engine", "lookahead"), "cost");
        JsonElement early = Json(0, "estimate", "f.cnf", "--budget", "200");
        Assert.Equal((false, 200), (early.GetProperty("finished").GetBoolean(), Number(early, "backtracks")));
        Assert.InRange(2 * leaves, Number(early, "low"), Number(early, "high"));
        Assert.All(
            ["knuth", "weighted", "recursive"], name => Assert.InRange(Number(early, name), leaves / 5, 20 * leaves));
        Assert.Equal(Number(early, "size"), Number(Json(0, "estimate", "f.cnf", "--budget", "200"), "size"));

        JsonElement whole = Json(0, "estimate", "f.cnf", "--budget", "1000000");
        Assert.True(whole.GetProperty("finished").GetBoolean());
        Assert.All(["nodes", "low", "high", "weighted", "recursive"],
            name => Assert.Equal((2 * leaves) - 1, Number(whole, name)));
    }

    [Fact]
    public void Says_when_a_search_is_hopeless()
    {
        Generate("f.cnf", "pigeonhole", "--holes", "40");
        string text = _sandbox.Tailcut("estimate", "f.cnf", "--budget", "50", "--seed", "1").Expect(0).Output;
        Assert.Contains("would exhaust its tree in over a million years", text);
        Assert.Contains("A solution may end the search much sooner.", text);
    }

    [Fact]
    public void Branch_and_bound_has_no_probes()
    {
        Generate("p.tsp", "tsp", "--cities", "30", "--seed", "1");
        Assert.Equal(JsonValueKind.Null, Json(0, "estimate", "p.tsp", "--budget", "5").GetProperty("knuth").ValueKind);
    }

    [Fact]
    public void Solve_says_what_was_left_when_the_time_ran_out()
    {
        Generate("f.cnf", "pigeonhole", "--holes", "13");
        Assert.Matches(
            "searched .* % of the tree, .* more to exhaust it",
            _sandbox.Tailcut("solve", "f.cnf", "--engine", "lookahead", "--timeout", "4s").Expect(0).Error);
    }

    [Theory]
    [InlineData("no tree to estimate", "f.cnf", "--engine", "cdcl")]
    [InlineData("generate horizon", "p.pddl")]
    [InlineData("--budget", "f.cnf", "--budget", "0")]
    [InlineData("missing.cnf", "missing.cnf")]
    public void Refuses_what_it_cannot_estimate(string message, params string[] arguments)
    {
        _sandbox.Write("f.cnf", "p cnf 1 1\n1 0\n");
        Assert.Contains(message, _sandbox.Tailcut(["estimate", .. arguments]).Expect(2).Error);
    }

    private static double Number(JsonElement result, string name) => result.GetProperty(name).GetDouble();

    private void Generate(string file, params string[] arguments) =>
        _sandbox.Tailcut(["generate", .. arguments, "--output", file]).Expect(0);

    private JsonElement Json(int exitCode, params string[] arguments) => JsonSerializer.Deserialize<JsonElement>(
        _sandbox.Tailcut([.. arguments, "--seed", "1", "--json", "-"]).Expect(exitCode).Output);
}
