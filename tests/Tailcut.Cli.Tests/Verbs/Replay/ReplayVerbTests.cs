using System.Text.Json;
using Tailcut.Testing;

namespace Tailcut.Cli.Tests.Verbs.Replay;

public sealed class ReplayVerbTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void It_plays_the_policies_in_the_order_given_and_logs_every_attempt()
    {
        _sandbox.Write("runs.csv", "instance,cost\na,3\nb,5\n");

        Finished finished = _sandbox.Tailcut(
            "replay", "runs.csv", "--policy", "none", "geometric:1s", "--policy", "fixed:5", "--overhead", "500ms",
            "--repeats", "2", "--log", "all.csv", "--json", "-");

        Assert.Equal(
            [("none", 4.5), ("geometric:1s", 10.75), ("fixed:5", 4.5)],
            JsonElement.Parse(finished.Expect(0).Output).GetProperty("policies").EnumerateArray()
                .Select(
                    policy => (policy.GetProperty("policy").GetString(), policy.GetProperty("mean_cost").GetDouble())));
        Assert.Equal(2 * (3 + 4), _sandbox.Read("all.csv")
            .Split('\n').Count(row => row.Contains("geometric:1s#", StringComparison.Ordinal)));
        Assert.Empty(Directory.GetFileSystemEntries(_sandbox.DataFolder));
    }

    [Fact]
    public void It_reports_what_the_record_cannot_tell()
    {
        _sandbox.Write("runs.csv", "instance,cost,status\na,1,solved\na,9,cutoff\nb,9,cutoff\n");

        Finished finished = _sandbox.Tailcut("replay", "runs.csv", "--policy", "fixed:20", "fixed:2").Expect(0);

        Assert.Contains("fixed:20 *", finished.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("fixed:2 *", finished.Output, StringComparison.Ordinal);
        Assert.Contains("beyond what was recorded", finished.Error, StringComparison.Ordinal);
        Assert.Contains("Left out 1 instance", finished.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_log_named_after_the_policies_gets_advice()
    {
        _sandbox.Write("runs.csv", "cost\n1\n");

        Assert.Contains("before --policy", _sandbox.Tailcut("replay", "--policy", "auto", "runs.csv")
            .Expect(2).Error, StringComparison.Ordinal);
    }
}
