namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>Which attempt wins, when the call gives up, and what the user is told.</summary>
public sealed class JudgingTests() : RunTestBase(isPortable: false)
{
    private int Attempts => Json.GetProperty("attempts").GetInt32();

    [Fact]
    public void A_winner_by_exit_code_passes_its_code_on()
    {
        Run("[ $n = 1 ] || exit 20", "--success-exit", "10,20").Expect(20);

        Assert.Equal(2, Attempts);
    }

    [Fact]
    public void A_winner_by_pattern_gives_0_but_a_crash_never_wins() => Assert.Equal(
        "3\n",
        Run("echo $n; [ $n = 1 ] && exit 0; echo met timing >&2; [ $n = 2 ] && kill -9 $$; exit 10", "--success-match",
            "^met timing$").Expect(0).Output);

    [Fact]
    public void The_same_failure_stops_the_call_and_is_shown()
    {
        Finished run = Run("echo 'unknown flag' >&2; exit 64").Expect(64);

        Assert.Equal((20, "failed"), (Attempts, Json.GetProperty("status").GetString()));
        Assert.StartsWith("unknown flag\ntailcut: error: The command failed 20 times", run.Error);
    }

    [Fact]
    public void Failures_that_differ_go_on() => Assert.Equal("30\n", Run("echo $n; [ $n = 30 ]").Expect(0).Output);

    [Fact]
    public void MaxAttempts_replaces_the_guard_and_a_last_code_of_0_gives_1()
    {
        Run("true", "--max-attempts", "25", "--success-match", "never").Expect(1);

        Assert.Equal(25, Attempts);
    }

    [Fact]
    public void A_solvers_exit_code_brings_one_hint() =>
        Assert.Single(Run("exit 10", "--max-attempts", "3").Expect(10).Error.Split('\n'), line => line.Contains(
            "--success-exit 10,20"));

    [Fact]
    public void A_check_that_cannot_start_stops_the_call() =>
        Assert.Contains("no-such-checker", Run("true", "--check", "no-such-checker").Expect(127).Error);

    [Theory]
    [InlineData("--minimize", "2")]
    [InlineData("--maximize", "3")]
    public void The_best_finished_attempt_is_kept(string direction, string winner)
    {
        const string Script = "echo $n > $2/n; case $n in 1) s=5;; 2) s=3.5;; 3) s=12;; "
            + "4) echo cost 1 cost 99; exit 1;; *) exit 0;; esac; echo cost $s";

        Finished run = Run(Script, direction, @"cost (\S+)", "--max-attempts", "6", "--keep", "best").Expect(0);

        Assert.Equal($"{winner}\n", Sandbox.Read("best/n"));
        Assert.Equal($"cost {Json.GetProperty("score").GetDouble()}\n", run.Output);
    }

    [Fact]
    public void The_best_score_is_delivered_at_the_timeout() => Assert.Equal(
        "cost 8\n", Run("echo cost $((10 - n)); [ $n -lt 3 ] || sleep 60", "--minimize", "cost .*", "--timeout", "3s")
            .Expect(0).Output);

    [Fact]
    public void A_command_that_never_uses_the_seed_is_warned_about()
    {
        Sandbox.Write("job.sh", "echo $TAILCUT_SEED");

        Assert.Contains("never uses the seed", Sandbox.Tailcut("run", "--", "true").Expect(0).Error);
        Assert.DoesNotContain("warning", Sandbox.Tailcut("run", "--", "sh", "job.sh").Expect(0).Error);
    }

    [Theory]
    [InlineData("printf", "%s|", "it's {seed}", "$a\tb\n")]
    [InlineData("sh", "-c", "echo $TAILCUT_SEED")]
    public void The_last_line_repeats_the_winner_without_Tailcut(params string[] command)
    {
        Finished run = Sandbox.Tailcut(["run", "--", .. command]).Expect(0);

        string repeat = run.Error.TrimEnd().Split('\n')[^1].Split("Repeat it: ")[1];
        Assert.Equal(run.Output, Sandbox.Run(Peer.Find("bash"), "-c", repeat).Output);
    }

    [Fact]
    public void Keep_never_overwrites_and_loses_nothing()
    {
        Sandbox.Write("mine/file", "precious");
        Run("true", "--keep", "mine").Expect(125);
        Assert.False(Directory.Exists(Sandbox.PathOf("count.1")));

        Finished late = Run("echo won > $2/file; mkdir late; echo precious > late/file", "--keep", "late").Expect(125);

        Assert.Equal(("precious", "precious\n"), (Sandbox.Read("mine/file"), Sandbox.Read("late/file")));
        Assert.Equal("won\n", File.ReadAllText(Path.Combine(late.Error.Split("stay in ")[1].Split(',')[0], "file")));
    }

    [Fact]
    public void Removing_a_losers_folder_follows_no_link()
    {
        Sandbox.Write("mine/file", "precious");

        Run("case $n in 1) ln -s $PWD/mine $2/link;; 2) rmdir $2; ln -s $PWD/mine $2;; *) exit 0;; esac; exit 1")
            .Expect(0);

        Assert.Equal("precious", Sandbox.Read("mine/file"));
        Assert.Empty(Directory.GetDirectories(Sandbox.TemporaryFolder));
    }

    [Theory]
    [InlineData("no option --jbos", "--jbos", "2", "--", "true")]
    [InlineData("--jobs: '0'", "--jobs", "0", "--", "true")]
    [InlineData("--timeout: 'soon'", "--timeout", "soon", "--", "true")]
    [InlineData("--policy", "--policy", "fixed", "--", "true")]
    [InlineData("--success-match", "--success-match", "(", "--", "true")]
    [InlineData("Add --timeout", "--minimize", "x", "--", "true")]
    [InlineData("standard output", "--json", "-", "--", "true")]
    [InlineData("folder does not exist", "--json", "a/b", "--", "true")]
    [InlineData("Put -- before", "true")]
    [InlineData("no command", "--")]
    public void Bad_usage_gets_one_line_and_125(string message, params string[] arguments) =>
        Assert.Contains(
            message, Assert.Single(Sandbox.Tailcut(["run", .. arguments]).Expect(125).Error.TrimEnd().Split('\n')));
}
