namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>A real error arrives as that error.</summary>
public sealed class FailureTests() : RunTestBase(isPortable: false)
{
    private int Attempts => Json.GetProperty("attempts").GetInt32();

    [Theory]
    [InlineData("--final-exit", "4,5")]
    [InlineData("--final-match", "^disproved$")]
    public void A_final_failure_is_passed_on_with_its_code_and_files(string option, string value)
    {
        Finished run = Run(
            "[ $n = 1 ] && exit 3; echo disproved; echo why >&2; echo $n > $2/model; exit 4", option, value,
            "--keep", "kept").Expect(4);

        Assert.Equal(("disproved\n", "2\n", 2), (run.Output, Sandbox.Read("kept/model"), Attempts));
        Assert.StartsWith("why\ntailcut: seed", run.Error);
        Assert.True(Json.GetProperty("final").GetBoolean());
    }

    [Fact]
    public void A_timeout_shows_the_failure_and_not_the_attempt_that_it_cut()
    {
        Finished run = Run("echo attempt $n; [ $n -le 2 ] && exit 4; sleep 600", "--timeout", "4s").Expect(124);

        Assert.StartsWith("attempt 2\ntailcut: error: Out of time", run.Error);
        Assert.Contains("2 failed and 1 was cut", run.Error);
    }

    [Fact]
    public void Giving_up_gives_the_failures_code_though_the_last_attempt_was_cut() => Assert.StartsWith(
        "real\n",
        Run("[ $n = 1 ] && echo real && exit 4; sleep 600", "--max-attempts", "2", "--policy", "list:1m,100ms")
            .Expect(4).Error);

    [Fact]
    public void An_interrupt_shows_the_failure_too() => Assert.StartsWith(
        "real\n",
        Run("[ $n = 1 ] && echo real && exit 4; kill $(cut -d' ' -f4 /proc/$PPID/stat); sleep 600").Expect(143).Error);

    [Theory]
    [InlineData("echo \"seed $1 is bad, see $2/log\"")]
    [InlineData("echo \"[$(date '+%F %T.%N')] failed after 0.$n s at $(date +%s%N)\"")]
    [InlineData("echo \"worker $$ and $(sh -c 'echo $$') died\"")]
    [InlineData("bash -c 'time ls nowhere'")]
    public void The_guard_sees_through_seeds_times_and_process_ids(string message)
    {
        Run($"{message}; exit 2").Expect(2);

        Assert.Equal(20, Attempts);
    }

    [Fact]
    public void A_result_that_differs_shows_that_the_seed_matters() =>
        Run("echo Max frequency 8$n.5 MHz, FAIL; [ $n = 25 ]").Expect(0);

    [Fact]
    public void Slow_failures_are_shown_before_the_guard_ends_the_call()
    {
        Finished run = Run("[ $n -le 3 ] || exit 0; sleep 1.1; echo real error; exit 4").Expect(0);

        Assert.StartsWith("real error\ntailcut: hint: 3 attempts", run.Error);
    }

    [Fact]
    public void A_range_of_seeds_is_tried_once_and_no_seed_outside_it()
    {
        Run("echo $1 >> seeds; echo $n; exit 3", "--seed-range", "0-7").Expect(3);

        Assert.Equal(["1", "2", "3", "4", "5", "6", "7"], Sandbox.Read("seeds").Trim().Split('\n').Order());
    }

    [Theory]
    [InlineData("$$ $PPID $tailcut")]
    [InlineData("$tailcut $PPID $$")]
    public void A_signal_to_every_process_makes_no_winner(string order)
    {
        string script = "trap 'echo best so far; exit 0' TERM; tailcut=$(cut -d' ' -f4 /proc/$PPID/stat); "
            + $"sleep 0.3; kill {order}; sleep 600 & wait";

        Assert.Equal("", Run(script, "--log", "runs.csv").Expect(143).Output);
        Assert.Equal(("cutoff", "interrupt"), (Assert.Single(Logged)["status"], Logged[0]["reason"]));
    }

    [Theory]
    [InlineData("--seed-range", "9-3")]
    [InlineData("--seed-range", "0-0")]
    [InlineData("--memory", "500")]
    [InlineData("--pause", "maybe")]
    [InlineData("--final-exit", "x")]
    [InlineData("--cost", "(")]
    [InlineData("--cost", "conflicts")]
    public void A_bad_value_is_named(string option, string value) => Assert.Contains(
        option,
        Assert.Single(Sandbox.Tailcut("run", option, value, "--", "true").Expect(125).Error.Trim().Split('\n')));
}
