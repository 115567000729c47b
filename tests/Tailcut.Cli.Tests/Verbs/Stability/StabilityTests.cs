using System.Text.Json;
using System.Xml.Linq;

namespace Tailcut.Cli.Tests.Verbs.Stability;

/// <summary>Each input is a shell script, which gets its seed as <c>$1</c>.</summary>
public sealed class StabilityTests : IDisposable
{
    private const string Flaky = "exit $(($1 % 2))";

    private readonly Sandbox _sandbox = new();

    public StabilityTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        _sandbox.Write("good", "true");
        _sandbox.Write("flaky", Flaky);
        _sandbox.Write("bad", "exit 4");
    }

    private JsonElement[] Instances =>
        [.. JsonElement.Parse(_sandbox.Read("result.json")).GetProperty("instances").EnumerateArray()];

    private string Verdicts => string.Join(", ", Instances.Select(input =>
        $"{input.GetProperty("instance")} {input.GetProperty("verdict")} {input.GetProperty("change")}".Trim()));

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void Each_input_stops_at_its_verdict_whatever_the_jobs_and_its_seeds_repeat()
    {
        Finished one = Judge("good", "flaky", "bad").Expect(1);
        int[] runs = [.. Instances.Select(input => input.GetProperty("runs").GetInt32())];
        Judge("good", "flaky", "bad", "--jobs", "3").Expect(1);

        Assert.Equal("bad broken, flaky flaky, good stable", Verdicts);
        Assert.Equal(runs, Instances.Select(input => input.GetProperty("runs").GetInt32()));
        Assert.Equal((22, 22), (runs[0], runs[2]));
        Assert.InRange(runs[1], 4, 15);
        Assert.EndsWith("3 inputs: 1 broken, 1 flaky, 1 stable.\n", one.Output);
        _sandbox.Run("sh", "-c", Instances[1].GetProperty("good_command").GetString()!).Expect(0);
        _sandbox.Run("sh", "-c", Instances[1].GetProperty("bad_command").GetString()!).Expect(1);
    }

    [Fact]
    public void An_input_that_never_ends_is_too_slow()
    {
        _sandbox.Write("slow", "exec sleep 60");

        Judge("slow", "--cutoff", "20ms", "--runs", "10").Expect(1);

        Assert.Equal("slow too_slow", Verdicts);
    }

    [Fact]
    public void With_a_target_only_a_run_that_reaches_it_succeeds()
    {
        _sandbox.Write("design", "echo $(($1 % 10)) MHz");

        Judge("design", "--maximize", @"(\d) MHz", "--target", "5").Expect(1);

        Assert.Equal("design flaky", Verdicts);
    }

    [Fact]
    public void A_baseline_fails_only_what_got_worse_or_is_new()
    {
        Judge("good", "flaky", "bad").Expect(1);
        File.Move(_sandbox.PathOf("result.json"), _sandbox.PathOf("old.json"));
        Judge("good", "flaky", "bad", "--baseline", "old.json").Expect(0);

        _sandbox.Write("good", Flaky);
        _sandbox.Write("bad", "true");
        _sandbox.Write("added", "false");
        Judge("good", "flaky", "bad", "added", "--baseline", "old.json").Expect(1);

        Assert.Equal("added broken new, good flaky worse, flaky flaky same, bad stable better", Verdicts);
    }

    [Fact]
    public void A_log_is_resumed_unless_its_input_changed_and_can_be_judged_alone()
    {
        _sandbox.Write("good", "echo >> count");
        Judge("good", "--log", "runs.csv", "--runs", "5").Expect(0);
        Assert.Equal("good undecided", Verdicts);

        Judge("good", "--log", "runs.csv").Expect(0);
        Judge("good", "--log", "runs.csv").Expect(0);
        Assert.Equal(("good stable", 22), (Verdicts, _sandbox.Read("count").Length));
        _sandbox.Tailcut("stability", "runs.csv", "--json", "result.json").Expect(0);
        Assert.Equal("good stable", Verdicts);

        _sandbox.Write("good", "false");
        Judge("good", "--log", "runs.csv").Expect(1);
        Assert.Equal("good broken", Verdicts);
    }

    [Fact]
    public void A_name_stays_text_in_every_report()
    {
        const string Name = "<b>&|`x`\u0007[a](b)";
        _sandbox.Write(Name, Flaky);

        Judge(Name, "good", "--junit", "r.xml", "--markdown", "r.md", "--html", "r.html").Expect(1);

        XElement[] cases = [.. XDocument.Load(_sandbox.PathOf("r.xml")).Descendants("testcase")];
        Assert.Equal([Name.Replace('\a', '?'), "good"], cases.Select(one => one.Attribute("name")!.Value));
        Assert.Equal([true, false], cases.Select(one => one.Element("failure") is not null));
        Assert.DoesNotContain("<b>", _sandbox.Read("r.md") + _sandbox.Read("r.html"));
        Assert.Contains("&lt;b&gt;&amp;|", _sandbox.Read("r.html"));
        string[] table = [.. _sandbox.Read("r.md").Split('\n').Where(line => line.StartsWith('|'))];
        Assert.Equal([10, 10, 10, 10], table.Select(line => line.Count('|')));
    }

    [Theory]
    [InlineData("nothing to judge")]
    [InlineData("--jobs needs a command", "runs.csv", "--jobs", "2")]
    [InlineData("is for judging a log", "good", "--replay", "--", "true")]
    [InlineData("would overwrite it", "good", "--junit", "good", "--", "true")]
    public void Bad_usage_gets_one_message(string message, params string[] arguments) =>
        Assert.Contains(message, _sandbox.Tailcut(["stability", .. arguments]).Expect(2).Error);

    private Finished Judge(params string[] arguments) => _sandbox.Tailcut(
        ["stability", "--seed", "1", "--json", "result.json", .. arguments, "--", "sh", "{instance}", "{seed}"]);
}
