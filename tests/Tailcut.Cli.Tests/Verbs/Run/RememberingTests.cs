namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>What <c>run</c> leaves in the log and the history, and takes from them.</summary>
public sealed class RememberingTests() : RunTestBase(isPortable: false)
{
    [Fact]
    public void The_log_gets_every_attempt_with_its_reason_and_keeps_earlier_calls()
    {
        Run("case $n in 1) sleep 60;; 2) exit 3;; 3) kill -9 $$;; esac", "--policy", "list:1s,1m", "--log", "runs.csv")
            .Expect(0);
        Run("true", "--log", "runs.csv").Expect(0);

        Assert.Equal(
            ["status reason attempt", "cutoff cutoff 1", "failed exit 3 2", "failed signal 9 3", "solved solved 4",
                "solved solved 1"],
            File.ReadLines(Sandbox.PathOf("runs.csv")).Select(line => line.Split(',')).Select(
                cells => $"{cells[6]} {cells[7]} {cells[9]}"));
    }

    [Fact]
    public void The_winning_seed_is_reused_only_while_the_input_is_unchanged()
    {
        string[] call = ["run", "--reuse-seed", "--expect", "10s", "--", "sh", "-c", "echo $0", "{seed}", "input.dat"];
        Sandbox.Write("input.dat", "one");
        string first = Sandbox.Tailcut(call).Expect(0).Output;

        string again = Sandbox.Tailcut(call).Expect(0).Output;
        Sandbox.Write("input.dat", "two");
        string changed = Sandbox.Tailcut(call).Expect(0).Output;

        Assert.Equal(first, again);
        Assert.NotEqual(first, changed);
    }

    [Fact]
    public void No_history_leaves_no_file()
    {
        Run("true").Expect(0);

        Assert.Empty(Directory.GetFileSystemEntries(Sandbox.DataFolder));
    }

    [Fact]
    public void A_damaged_history_costs_a_warning_and_stays_as_it_was()
    {
        Sandbox.Write("history.db", new string('x', 5000));

        Finished run = Sandbox.Tailcut("run", "--history", "history.db", "--", "sh", "-c", "echo done", "{seed}")
            .Expect(0);

        Assert.Equal(("done\n", new string('x', 5000)), (run.Output, Sandbox.Read("history.db")));
        Assert.Contains("warning: the history", run.Error);
    }

    [Fact]
    public void A_portfolio_finds_the_solver_that_works()
    {
        Finished run = Sandbox.Tailcut("run", "--solver", "stuck=sleep 600 # {seed}", "--solver",
            "quick=echo found # {seed}").Expect(0);

        Assert.Equal("found\n", run.Output);
        Assert.Contains("of quick won", run.Error);
    }
}
