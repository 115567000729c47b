using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Commands;

public sealed class TunedRetryTests() : RetryTests(isPortable: false);

public sealed class PortableRetryTests() : RetryTests(isPortable: true);

/// <summary><c>retry</c>, on every platform. In a script, <c>$n</c> counts the runs from 1, over all calls.</summary>
public abstract class RetryTests(bool isPortable) : RunTestBase(isPortable)
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_step_that_ends_by_itself_runs_once_and_nothing_is_added(int code)
    {
        Finished run = Retry($"echo out $n; echo err >&2; sleep 0.5; exit {code}").Expect(code);

        Assert.Equal(("out 1\n", "err\n"), (run.Output, run.Error));
    }

    [Fact]
    public void A_hang_is_retried_and_the_last_line_says_where_it_was()
    {
        Finished run = Retry("echo begin; [ $n = 1 ] && echo waiting for db && sleep 600; echo end", "--stall", "2s");

        Assert.Equal("begin\nwaiting for db\nbegin\nend\n", run.Expect(0).Output);
        Assert.Matches("hung once.*at: waiting for db\n$", run.Error);
        Assert.Equal(JsonValueKind.True, Json.GetProperty("rescued").ValueKind);
    }

    [Fact]
    public void A_failure_after_a_hang_is_final() =>
        Assert.Contains("hung once", Retry("[ $n = 1 ] && sleep 600; exit $n", "--stall", "2s").Expect(2).Error);

    [Fact]
    public void A_step_that_always_hangs_is_retried_three_times()
    {
        Assert.Contains("hung 4 times", Retry("sleep 600", "--policy", "fixed:100ms").Expect(124).Error);

        Assert.Equal(4, Json.GetProperty("attempts").GetInt32());
    }

    [Theory]
    [InlineData("--stall", "400ms")]
    [InlineData("--policy", "fixed:400ms")]
    public void A_run_that_is_only_slow_gets_through_later(string option, string value) =>
        Assert.EndsWith("done\n", Retry("sleep 1; echo done", option, value, "--max-attempts", "6").Expect(0).Output);

    [Fact]
    public void The_history_gives_the_limit()
    {
        const string Script = "[ $n = 3 ] && sleep 600; echo $n";
        Retry(Script).Expect(0);
        Retry(Script).Expect(0);

        Assert.Equal("4\n", Retry(Script).Expect(0).Output);
    }

    private Finished Retry(string script, params string[] options) =>
        Sandbox.Tailcut(["retry", "--json", "result.json", .. options, "--", "sh", "-c", Counting + script]);
}
