using System.Text.Json;
using Tailcut.Testing;

namespace Tailcut.Cli.Tests.Verbs.Learn;

public sealed class LearnVerbTests : IDisposable
{
    private const string Runs =
        "instance,cost,unit,status\na,1,steps,solved\na,1000,steps,solved\nb,1000,steps,solved\n";

    private readonly Sandbox _sandbox = new();

    public LearnVerbTests() => _sandbox.Write("runs.csv", Runs);

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void It_writes_a_policy_that_replays_at_the_cost_it_reports()
    {
        Finished learned = _sandbox.Tailcut(
            "learn", "runs.csv", "--method", "greedy", "--bound", "5000", "--output", "p.json", "--json",
            "-").Expect(0);
        Finished replayed = _sandbox.Tailcut(
            "replay", "runs.csv", "--policy", "p.json", "--repeats", "3000", "--json", "-")
            .Expect(0);

        JsonElement result = JsonElement.Parse(learned.Output);
        Assert.Equal([1, 1, 1, 1, 1, 1, 1, 1, 1, 1000, 1500, 2250, 3375], result.GetProperty("cutoffs")
            .EnumerateArray().Select(cutoff => cutoff.GetDouble()));
        Assert.Equal(505.9868, result.GetProperty("expected_cost").GetDouble(), 3);
        Assert.True(result.GetProperty("cross_validated_cost").GetDouble() > 700);
        Assert.Equal(
            506, JsonElement.Parse(replayed.Output).GetProperty("policies")[0].GetProperty("mean_cost").GetDouble(),
            2.0);
    }

    [Fact]
    public void The_report_has_the_baselines_the_held_out_cost_and_the_instances_needed()
    {
        string report = _sandbox.Tailcut("learn", "runs.csv", "--method", "shortest-path", "--bound", "5000")
            .Expect(0).Output;

        Assert.All(
            ["leave-one-out", "best fixed", "best geometric", "Luby", "no restarts", "750 steps", "asks"],
            words => Assert.Contains(words, report, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("is not a method", "--method", "best")]
    [InlineData("is a time", "--bound", "2s")]
    [InlineData("Raise --bound", "--bound", "0.5")]
    [InlineData("needs the limit", "--estimator", "lemma3")]
    [InlineData("no solver 'x'", "--solver", "x")]
    [InlineData("is an input", "--json", "runs.csv")]
    [InlineData("same place", "--json", "./kept.json")]
    public void Bad_usage_gets_one_message_and_loses_nothing(string message, params string[] options)
    {
        // Two runs at one round cost look like timeouts, and would bring a warning of their own.
        const string Distinct = "instance,cost,unit,status\na,1,steps,solved\na,731,steps,solved\nb,987,steps,solved\n";
        _sandbox.Write("runs.csv", Distinct);
        _sandbox.Write("kept.json", "kept");

        string error = _sandbox.Tailcut(["learn", "runs.csv", "--output", "kept.json", .. options]).Expect(2).Error;

        Assert.Contains(
            message, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
        Assert.Equal((Distinct, "kept"), (_sandbox.Read("runs.csv"), _sandbox.Read("kept.json")));
    }
}
