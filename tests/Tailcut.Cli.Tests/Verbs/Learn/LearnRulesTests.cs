using System.Text.Json;
using Tailcut.Testing;

namespace Tailcut.Cli.Tests.Verbs.Learn;

public sealed class LearnRulesTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Another_tools_log_gives_rules_to_read_and_to_replay()
    {
        WriteLog("<b>luck", run => run % 10 == 0 ? 1 : 0);

        string text = Learn("--output", "p.json", "--html", "p.html", "--json", "r.json").Expect(0).Output;
        string page = _sandbox.Read("p.html");
        string replayed = _sandbox.Tailcut(
            "replay", "runs.csv", "--policy", "p.json", "--observed-at", "5", "--repeats", "2000", "--json", "-")
            .Expect(0).Output;

        // Nine runs are cut at 5, and the tenth takes 119.5 on average.
        Assert.Equal(164.5, JsonElement.Parse(_sandbox.Read("r.json")).GetProperty("expected_cost").GetDouble(), 6);
        Assert.Equal(
            164.5, JsonElement.Parse(replayed).GetProperty("policies")[0].GetProperty("mean_cost").GetDouble(), 6.0);
        Assert.Contains("if <b>luck ≤ 0: cut now", text, StringComparison.Ordinal);
        Assert.Contains("if &lt;b&gt;luck &gt; 0: go on for", page, StringComparison.Ordinal);
        Assert.Contains("Leaf 2: go on for", page, StringComparison.Ordinal);

        // That leaf's cutoff lies beyond its longest run, so its plot has no line for it.
        Assert.DoesNotContain("<li class=\"cutoff\">", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>luck", page, StringComparison.Ordinal);
    }

    [Fact]
    public void It_says_so_when_watching_does_not_help()
    {
        WriteLog("noise", run => run / 10 % 7);

        Assert.StartsWith(
            "Watching does not clearly help, so the policy falls back to the fixed cutoff of 139 steps.",
            Learn().Expect(0).Output.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("f.cnf", "lookahead", "feature.binary.mean@2")]
    [InlineData("f.fzn", "backtrack", "feature.domain_spread.mean@2")]
    public void An_engine_is_sampled_and_then_follows_rules(string file, string engine, string column)
    {
        _sandbox.Tailcut("generate", "qwh", "--order", "16", "--holes", "200", "--seed", "1", "--output", file)
            .Expect(0);
        _sandbox.Write("cut.json", """
            { "version": 1, "unit": "backtracks", "patience": 10, "fallback": 1000,
              "rules": { "cutoff": 9, "if": "depth@3", "above": 1, "then": { "cutoff": 0 }, "else": { "cutoff": 9 } } }
            """);

        _sandbox.Tailcut("sample", file, "--engine", engine, "--runs", "45", "--cutoff", "50", "--log", "runs.csv")
            .Expect(0);
        _sandbox.Tailcut("learn", "runs.csv", "--method", "dynamic", "--output", "p.json").Expect(0);
        JsonElement Solve(string policy) => JsonElement.Parse(
            _sandbox.Tailcut("solve", file, "--engine", engine, "--policy", policy, "--seed", "1", "--json", "-")
                .Output);

        Assert.Contains(column, _sandbox.Read("runs.csv"), StringComparison.Ordinal);
        Assert.Equal("solved", Solve("p.json").GetProperty("status").GetString());

        // Each run is cut on its way down, until patience runs out.
        Assert.True(Solve("cut.json").GetProperty("attempts").GetInt32() > 10);
    }

    [Theory]
    [InlineData("not for --method dynamic", "--alpha", "2")]
    [InlineData("Write n-ary, binary or naive", "--variant", "best")]
    [InlineData("Pick one", "--horizon", "7")]
    public void Bad_usage_gets_a_message(string message, params string[] options)
    {
        WriteLog("luck", run => run);

        Assert.Contains(message, Learn(options).Expect(2).Error, StringComparison.Ordinal);
    }

    private Finished Learn(params string[] options) =>
        _sandbox.Tailcut(["learn", "runs.csv", "--method", "dynamic", "--observed-at", "5", .. options]);

    // Every tenth run is solved.
    private void WriteLog(string feature, Func<int, int> valueOf) => _sandbox.Write(
        "runs.csv", $"cost,unit,status,feature.{feature}\n" + string.Concat(Enumerable.Range(0, 400).Select(
            run => $"{(run % 10 == 0 ? $"{100 + (run / 10)},steps,solved" : "900,steps,cutoff")},{valueOf(run)}\n")));
}
