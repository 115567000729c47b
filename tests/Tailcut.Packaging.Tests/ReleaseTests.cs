using System.Text.Json;

namespace Tailcut.Packaging.Tests;

/// <summary>Gives today's command line the flags of release 0.1.0, and files that its executable wrote.</summary>
public sealed class ReleaseTests : IDisposable
{
    internal const string Folder = "tests/Tailcut.Packaging.Tests/Releases/0.1.0";

    private readonly Sandbox _sandbox = new();

    public ReleaseTests()
    {
        foreach (string file in Directory.GetFiles(Repository.Find(Folder)))
        {
            File.Copy(file, _sandbox.PathOf(Path.GetFileName(file)));
        }
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Every_flag_still_exists() => Assert.Empty(
        File.ReadLines(_sandbox.PathOf("flags.txt"))
            .Select(line => line.Split(": "))
            .SelectMany(line => line[1].Split(' ').Select(flag => (line[0], flag)))
            .Except(Help.Options(_sandbox)));

    [Fact]
    public void The_history_opens_whole()
    {
        Finished export = _sandbox.Tailcut("history", "export", "--history", "history.db").Expect(0);

        Dictionary<string, string>[] then = Rows(_sandbox.Read("exported.csv")), now = Rows(export.Output);
        Assert.DoesNotContain("warning", export.Error);
        Assert.Equal(then.Length, now.Length);
        Assert.All(then.Zip(now), rows => Assert.Empty(rows.First.Except(rows.Second)));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gambler")]
    [InlineData("online")]
    [InlineData("online:path")]
    public void A_policy_goes_on_from_the_history(string policy)
    {
        int before = StoredRuns();

        Finished run = _sandbox.Tailcut(
            "run", "--history", "history.db", "--family", "command", "--policy", policy, "--", "true", "{seed}");

        Assert.DoesNotContain("warning", run.Expect(0).Error);
        Assert.True(StoredRuns() > before);
    }

    [Fact]
    public void The_winning_seed_is_still_remembered()
    {
        Finished run = _sandbox.Tailcut(
            "run", "--history", "history.db", "--family", "echo", "--reuse-seed", "--", "echo", "{seed}").Expect(0);

        Assert.Equal(_sandbox.Read("winner.txt"), run.Output);
    }

    [Fact]
    public void The_run_log_gives_the_same_figures()
    {
        JsonElement then = JsonElement.Parse(_sandbox.Read("analysis.json"));
        JsonElement now = JsonElement.Parse(_sandbox.Tailcut("analyze", "engine.csv", "--json", "-").Expect(0).Output);

        Assert.All(then.EnumerateObject(), field => Assert.True(now.TryGetProperty(field.Name, out _), field.Name));
        (then, now) = (then.GetProperty("instances")[0], now.GetProperty("instances")[0]);
        Assert.All(then.EnumerateObject(), field => Assert.True(now.TryGetProperty(field.Name, out _), field.Name));
        Assert.All(
            ["runs", "solved", "cut_off", "failed", "best_cutoff", "expected_cost"],
            name => Assert.Equal(then.GetProperty(name).GetDouble(), now.GetProperty(name).GetDouble(), 1e-9));
    }

    [Fact]
    public void A_sample_is_resumed_from_its_log()
    {
        string before = _sandbox.Read("command.csv");

        _sandbox.Tailcut("sample", "--runs", "8", "--cutoff", "1m", "--log", "command.csv", "--json", "sample.json",
            "--", "echo", "{seed}").Expect(0);

        Assert.Equal(5, JsonElement.Parse(_sandbox.Read("sample.json")).GetProperty("resumed").GetInt32());
        Dictionary<string, string>[] rows = Rows(_sandbox.Read("command.csv"));
        Assert.Equal(8, rows.DistinctBy(row => row["seed"]).Count());
        Assert.All(Rows(before).Zip(rows), pair => Assert.Empty(pair.First.Except(pair.Second)));
    }

    [Theory]
    [InlineData("schedule")]
    [InlineData("rules")]
    public void A_policy_file_cuts_where_it_did(string name)
    {
        _sandbox.Tailcut("replay", "engine.csv", "--policy", $"{name}.json", "--repeats", "3", "--log", "now.csv")
            .Expect(0);

        Assert.Equal(
            Rows(_sandbox.Read($"{name}-replayed.csv")).Select(row => (row["limit"], row["cost"], row["status"])),
            Rows(_sandbox.Read("now.csv")).Select(row => (row["limit"], row["cost"], row["status"])));
    }

    private static Dictionary<string, string>[] Rows(string csv)
    {
        string[][] lines = [.. csv.TrimEnd().ReplaceLineEndings("\n").Split('\n').Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private int StoredRuns() =>
        Rows(_sandbox.Tailcut("history", "export", "--history", "history.db").Expect(0).Output).Length;
}
