using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tailcut.Cli.Tests.Verbs.Analyze;

public sealed class AnalyzeTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Json_gives_the_empirical_best_with_its_overhead()
    {
        _sandbox.Write("runs.txt", "2\n3\n>3\n5\n>8\n13\n40\n>50\n");
        JsonElement result = _sandbox.Analyze("runs.txt", "--overhead", "10s", "--curves");
        JsonElement instance = result.GetProperty("instances")[0];
        Assert.Equal((1, 8, 13), (result.GetProperty("version").GetInt32(), instance.GetProperty("runs").GetInt32(),
            instance.GetProperty("best_cutoff").GetInt32()));
        Assert.Equal(31.9583, instance.GetProperty("expected_cost").GetDouble(), 1e-4);
        Assert.Equal("too_few_runs", instance.GetProperty("verdict").GetString());
        Assert.Equal(JsonValueKind.Null, instance.GetProperty("no_restart_cost").ValueKind);
        Assert.Equal([0.125, 0.25, 0.4, 0.6, 0.8], instance.GetProperty("curve").EnumerateArray()
            .Select(point => Math.Round(point.GetProperty("solved").GetDouble(), 9)));
    }

    [Fact]
    public void The_verdict_comes_first_with_a_command_that_runs()
    {
        _sandbox.Write("runs.csv", Logs.Header + Logs.Heavy("a"));
        string report = _sandbox.Tailcut("analyze", "runs.csv").Expect(0).Output;
        Assert.Matches(@"^Restart after [2-4](\.\d)? s", report);
        Assert.Contains("heavy; index 0.5", report, StringComparison.Ordinal);
        Assert.Contains("•••", report, StringComparison.Ordinal);
        Assert.All(report.Split('\n'), line => Assert.InRange(line.Length, 0, 80));

        string[] pasted = Regex.Match(report, "^  tailcut (.*)$", RegexOptions.Multiline).Groups[1].Value.Replace(
            "COMMAND", "true", StringComparison.Ordinal).Split(' ');
        Assert.StartsWith("mostly:", pasted[2], StringComparison.Ordinal);
        _sandbox.Tailcut(pasted).Expect(0);
    }

    [Fact]
    public void A_family_gets_a_cutoff_that_solves_every_instance()
    {
        _sandbox.Write(
            "runs.csv", Logs.Header + Logs.Heavy("easy", 0.01) + Logs.Heavy("also easy", 0.02) + Logs.Heavy("hard", 5));
        JsonElement result = _sandbox.Analyze("runs.csv");
        Assert.InRange(result.GetProperty("families")[0].GetProperty("recommended_cutoff").GetDouble(), 8, 30);
        Assert.InRange(result.GetProperty("instances")[0].GetProperty("recommended_cutoff").GetDouble(), 0.02, 0.05);
        Assert.Equal("hard", _sandbox.Analyze("runs.csv", "--instance", "har").GetProperty("instances").EnumerateArray()
            .Single().GetProperty("instance").GetString());
    }

    [Theory]
    [InlineData("7", "1 run is too few")]
    [InlineData("0 0 0 0 0 0 0 0 0 0 0 0", "Restarts do not help")]
    [InlineData("0 0 0 0 0 0 0 0 0 0 1 1", "Restarts do not help")]
    [InlineData("5 5 5 5 5 5 5 5 5 5 5 5", "Restarts do not help")]
    [InlineData(">9 >9 >9", "No run was solved")]
    [InlineData(">0 >0 0", "3 runs are too few")]
    [InlineData("1e-300 1e-200 1e-9 1 2 3 4 5 6 1e9 1e200 1e300", "Restart after")]
    public void Odd_runs_get_a_sensible_answer_in_every_form(string costs, string verdict)
    {
        _sandbox.Write("runs.txt", costs.Replace(' ', '\n'));
        string report = _sandbox.Tailcut("analyze", "runs.txt", "--html", "r.html", "--json", "r.json", "--curves")
            .Expect(0).Output;
        Assert.StartsWith(verdict, report, StringComparison.Ordinal);
        string page = Regex.Replace(_sandbox.Read("r.html"), "base64,[^\"]*", "");
        Assert.DoesNotMatch("NaN|Infinity|∞", report + page + _sandbox.Read("r.json"));
    }

    [Fact]
    public void Piled_runs_get_a_warning_that_the_cutoff_flag_settles()
    {
        _sandbox.Write("runs.txt", "1\n2\n4\n300\n300\n300\n");
        Assert.Contains(
            "--cutoff 300", _sandbox.Tailcut("analyze", "runs.txt").Expect(0).Error, StringComparison.Ordinal);
        Assert.Equal(3, _sandbox.Analyze("runs.txt", "--cutoff", "5m")
            .GetProperty("instances")[0].GetProperty("cut_off").GetInt32());
    }

    [Theory]
    [InlineData("", "Name a log")]
    [InlineData("missing.csv", "no such file")]
    [InlineData("runs.txt --html runs.txt", "would overwrite it")]
    [InlineData("runs.txt --unit conflicts --overhead 1s", "is a time")]
    [InlineData("--family nobody", "no family 'nobody'")]
    public void Bad_usage_gets_one_message_and_loses_nothing(string arguments, string message)
    {
        _sandbox.Write("runs.txt", "1\n2\n");
        Finished finished = _sandbox.Tailcut(
            ["analyze", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Expect(2);
        Assert.Contains(message, Assert.Single(finished.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.Equal("1\n2\n", _sandbox.Read("runs.txt"));
    }

    [Fact]
    public void A_competitions_one_run_per_instance_is_too_few() => Assert.StartsWith(
        "One run per instance is too few",
        _sandbox.Tailcut("analyze", Corpus.Find("runs/aslib/SAT11-HAND/algorithm_runs.arff.xz")).Expect(0).Output,
        StringComparison.Ordinal);
}
