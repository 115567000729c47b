using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Solve;

public sealed class WatchingAutoTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Solve_keeps_what_runs_showed_only_when_it_watches()
    {
        _sandbox.Tailcut("generate", "ksat", "--variables", "150", "--seed", "1", "--output", "f.cnf").Expect(0);
        string[] solve = ["solve", "f.cnf", "--engine", "lookahead", "--seed", "1"];

        Finished plain = _sandbox.Tailcut([.. solve, "--family", "plain", "--log", "plain.csv"]);
        _sandbox.Tailcut([.. solve, "--family", "watched", "--log", "watched.csv", "--watch"]).Expect(plain.ExitCode);

        Assert.DoesNotContain("feature.", _sandbox.Read("plain.csv"));
        Assert.Contains("feature.binary.mean@2", _sandbox.Read("watched.csv"));
        Assert.Contains("feature.binary.mean@2", _sandbox.Tailcut("history", "export", "watched").Expect(0).Output);
    }

    [Theory]
    [InlineData("feature.run.horizon,feature.run.cost@1,feature.luck@1", "1,5,")]
    [InlineData("feature.luck", "")]
    public void Replay_lets_auto_learn_from_features_only_when_it_watches(string columns, string leading)
    {
        // One run in ten is solved, at 100 steps, and shows that at 5: an answer costs 145 watched, and 1,000 blind.
        _sandbox.Write("runs.csv", $"instance,cost,unit,status,{columns}\n" + string.Concat(
            from instance in Enumerable.Range(0, 300)
            from run in Enumerable.Range(0, 10)
            select $"i{instance},{(run == 0 ? $"100,steps,solved,{leading}1" : $"9000,steps,cutoff,{leading}0")}\n"));

        double blind = CostOfAuto(), watched = CostOfAuto("--watch");

        Assert.True(blind > 900 && watched < blind / 2, $"{watched} watched, {blind} blind");
    }

    [Fact]
    public void Replay_warns_when_there_is_nothing_to_watch()
    {
        _sandbox.Write("runs.csv", "cost\n1\n2\n");

        Assert.Contains("no features", _sandbox.Tailcut("replay", "runs.csv", "--watch").Expect(0).Error);
    }

    private double CostOfAuto(params string[] options)
    {
        string[] replay = ["replay", "runs.csv", "--policy", "auto", "--observed-at", "5", "--repeats", "2"];
        var result = JsonElement.Parse(_sandbox.Tailcut([.. replay, "--json", "-", .. options]).Expect(0).Output);
        return result.GetProperty("policies")[0].GetProperty("mean_cost").GetDouble();
    }
}
