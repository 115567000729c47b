using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tailcut.Cli.Tests.Verbs.Analyze;

/// <summary>Advice must do no harm where the runs leave something unknown, and must not contradict itself.</summary>
public sealed class SafeAdviceTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Runs_that_may_have_hung_get_a_policy_that_ends_either_way()
    {
        _sandbox.Write("runs.txt", Lines(Enumerable.Range(0, 21).Select(run => run < 18 ? $"1.{40 + run}" : ">2.4")));

        string report = Report("runs.txt");

        Assert.Contains("may have hung", report);
        Assert.Contains("--policy luby:4.8s", report);
        Assert.DoesNotMatch("--policy none|let each run finish|gain is|gain of", report);
    }

    [Fact]
    public void A_gain_is_called_at_least_no_more_than_its_interval_starts_at()
    {
        _sandbox.Write("runs.txt", Lines(["1", "1.1", "1.2", "2", "3", "5", "9", "20", "40", ">90", ">90", ">90"]));

        Match claim = Regex.Match(Report("runs.txt"), @"at least ([\d.]+) times sooner.*starts at ([\d.]+) times");

        Assert.True(claim.Success);
        Assert.Equal(claim.Groups[2].Value, claim.Groups[1].Value);
    }

    [Fact]
    public void Instances_that_gain_apart_are_counted_and_named_and_the_next_command_keeps_the_options()
    {
        _sandbox.Write("runs.csv", Logs.Header + Logs.Heavy("lucky", 0.001) + Logs.Rows("slow", share => 800 + share));

        string report = Report("runs.csv", "--overhead", "1ms", "--cost-column", "time");

        Assert.StartsWith("Restarts help 1 of 2 instances", report);
        Assert.Contains("greatest gains are on lucky", report);
        Assert.Contains("one schedule for all would solve", report);
        Assert.Contains("tailcut learn runs.csv --overhead 1ms --cost-column time --output policy.json", report);
    }

    [Fact]
    public void Unstable_queries_are_not_said_to_gain_nothing()
    {
        string log = Corpus.Find("runs/multiseed/mariposa-unstable-284.csv.gz");

        JsonElement family = _sandbox.Analyze(log, "--solver", "block2").GetProperty("families")[0];

        Assert.InRange(family.GetProperty("gaining").GetArrayLength(), 100, 200);
        Assert.Equal("auto", family.GetProperty("policy").GetString());
    }

    [Fact]
    public void Learn_and_replay_agree_on_what_unsolved_runs_cost()
    {
        _sandbox.Write("runs.csv", Logs.Header + Logs.Heavy("a", 50) + Logs.Heavy("b") + "never,900,timeout\n");
        JsonElement Result(params string[] words) =>
            JsonElement.Parse(_sandbox.Tailcut([.. words, "--json", "-"]).Expect(0).Output);

        JsonElement learned = Result("learn", "runs.csv");
        JsonElement replayed = Result("replay", "runs.csv", "--repeats", "4000", "--policy", "none");

        Assert.Equal(learned.GetProperty("bound").GetDouble(), replayed.GetProperty("bound").GetDouble());
        Assert.InRange(
            replayed.GetProperty("policies")[0].GetProperty("mean_cost").GetDouble()
                / learned.GetProperty("baselines").GetProperty("none").GetDouble(),
            0.9,
            1.1);
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("learn")]
    [InlineData("replay")]
    public void Each_verb_says_how_a_foreign_log_was_read(string verb)
    {
        _sandbox.Write("runs.csv", Logs.Header + Logs.Steady("a"));

        Assert.Contains("read runs.csv as 100 runs", _sandbox.Tailcut(verb, "runs.csv").Expect(0).Error);
    }

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private string Report(params string[] arguments) =>
        _sandbox.Tailcut(["analyze", .. arguments]).Expect(0).Output.ReplaceLineEndings(" ");
}
