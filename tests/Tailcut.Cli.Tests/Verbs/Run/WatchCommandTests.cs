using Tailcut.Records;

namespace Tailcut.Cli.Tests.Verbs.Commands;

public sealed class WatchCommandTests() : RunTestBase(isPortable: false)
{
    private const string Pattern = @"best (?<best>\S+)";

    private const string Rules = """
        { "version": 1, "unit": "seconds",
          "rules": { "cutoff": 600, "if": "best.min@2", "above": 5,
            "then": { "cutoff": 0 }, "else": { "cutoff": 600 } } }
        """;

    [Theory]
    [InlineData("echo best 9; echo other 1; echo best $((9 - 2 * n))")]
    [InlineData("echo best 9 >&2; echo best $((9 - 2 * n)) >&2")]
    [InlineData(@"printf 'best \033[1m9\033[0m\rbest %d\r' $((9 - 2 * n))")]
    public void A_run_is_cut_as_soon_as_its_lines_look_bad(string progress)
    {
        Sandbox.Write("rules.json", Rules);

        Run($"{progress}; [ $n = 2 ] || sleep 500", "--policy", "rules.json", "--watch", Pattern).Expect(0);

        Assert.Equal(2, Json.GetProperty("attempts").GetInt32());
    }

    [Fact]
    public void A_program_that_holds_its_lines_back_from_a_pipe_is_watched_all_the_same()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs a pseudo-terminal");
        Sandbox.Write("rules.json", Rules);
        const string Script = "{ echo best 9; echo best $((9 - 2 * n)); [ $n = 2 ] || sleep 500; } | grep best";

        Finished watched = Run(Script, "--policy", "rules.json", "--watch", Pattern).Expect(0);

        Assert.Equal("best 9\nbest 5\n", watched.Output);
        Assert.Equal(2, Json.GetProperty("attempts").GetInt32());
    }

    [Fact]
    public void A_sample_keeps_the_summaries_in_its_log_and_in_the_history()
    {
        Sandbox.Tailcut(
            "sample", "--runs", "3", "--log", "runs.csv", "--family", "f", "--watch", Pattern, "--horizon", "3", "--",
            "sh", "-c", "for x in 8 3.5e0 0.5 99; do echo best $x; done", "{seed}").Expect(0);
        string exported = Sandbox.Tailcut("history", "export", "--family", "f").Expect(0).Output;

        Assert.All([Sandbox.PathOf("runs.csv"), Sandbox.Write("exported.csv", exported)], path =>
        {
            using FileStream file = File.OpenRead(path);
            Run[] runs = RunLog.Read(file, path).Groups.Single().Runs.ToArray();
            Assert.Equal([4, 4, 4], runs.Select(run => run.Features!["best.mean@3"]));
        });
    }

    [Theory]
    [InlineData("Name the numbers", "--watch", @"best \d+")]
    [InlineData("add the --watch", "--policy", "rules.json")]
    [InlineData("ask about 'best'", "--policy", "rules.json", "--watch", @"(?<other>\d+)")]
    public void Bad_usage_is_refused_before_any_run(string message, params string[] options)
    {
        Sandbox.Write("rules.json", Rules);

        Assert.Contains(message, Run("true", options).Expect(125).Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Sandbox.PathOf("count.1")));
    }

    [Fact]
    public void A_pattern_that_never_matches_gets_a_warning() =>
        Assert.Contains(
            "matched no line", Run("echo worst 1", "--watch", Pattern).Expect(0).Error, StringComparison.Ordinal);
}
