namespace Tailcut.Cli.Tests.Verbs.Commands;

public sealed class BatchTests : BatchTestBase
{
    [Fact]
    public void A_failure_does_not_stop_the_others_and_a_rescue_is_marked()
    {
        Input("bad", "echo real error; exit 4");
        Input("lucky", $"[ $1 = {SeedOf(3)} ] && echo lucky won");
        Input("good", "echo good won");

        Finished run = Run("bad lucky good --policy none --max-attempts 3 --log runs.csv").Expect(1);

        Assert.Equal("lucky won\ngood won\n", run.Output);
        Assert.Equal(("failed solved solved", "3 3 1"), (Each("status"), Each("attempts")));
        Assert.Equal("False True False", Each("rescued"));
        Assert.Matches(@"real error\n.*bad: Gave up", run.Error);
        Assert.Matches($@"\nlucky +solved +{SeedOf(3)} +3 .* rescued\n", run.Error);
        Assert.Equal(["bad", "lucky", "good"], Sandbox.ReadTable("runs.csv").Select(row => row["instance"]).Distinct());
        Assert.Contains("\nlucky#", Sandbox.Tailcut("history", "show", "sh").Expect(0).Output);
    }

    [Fact]
    public void Inputs_share_the_jobs_and_each_ones_output_stays_whole()
    {
        Input("a", "echo a; touch one; until [ -e two ]; do sleep 0.01; done; echo a");
        Input("b", "until [ -e one ]; do sleep 0.01; done; echo b; touch two; echo b");
        Sandbox.Write("list", "b\r\n\r\n./a\r\n");

        string output = Run("a --instances list --jobs 2 --policy none --pause never").Expect(0).Output;

        Assert.Contains(output, (string[])["a\na\nb\nb\n", "b\nb\na\na\n"]);
    }

    [Fact]
    public void The_timeout_is_for_each_input()
    {
        Input("stuck", "exec sleep 60");
        Input("good", "true");

        Run("stuck good --timeout 3s --policy none").Expect(1);

        Assert.Equal("timeout solved", Each("status"));
    }

    [Fact]
    public void The_slowest_known_input_starts_first_even_after_an_edit()
    {
        Input("quick", "true");
        Input("slow", "sleep 1");
        Run("quick slow --policy none").Expect(0);
        TakeStarts();
        Input("slow", "true");

        Run("quick slow --policy none").Expect(0);

        Assert.StartsWith("slow", TakeStarts()[0]);
    }

    [Theory]
    [InlineData("", "solved solved")]
    [InlineData("echo > $0.out", "solved timeout")]
    public void A_spare_job_races_on_a_straggler_unless_both_would_write_its_file(string writes, string statuses)
    {
        Input("quick", writes);
        Input("straggler", $"[ $1 != {SeedOf(1)} ] || exec sleep 60");

        Run($"quick straggler --jobs 2 --policy none --timeout {(writes == "" ? 50 : 3)}s");

        Assert.Equal(statuses, Each("status"));
    }

    [Fact]
    public void Each_input_has_its_own_kept_folder_and_logs()
    {
        Input("one/a", "echo 1 | tee $TAILCUT_DIR/out");
        Input("two/a", "echo 2 | tee $TAILCUT_DIR/out");

        Run("one/a two/a --keep kept --keep-logs logs --policy none").Expect(0);

        Assert.Equal(("1\n", "2\n"), (Sandbox.Read("kept/one/a/out"), Sandbox.Read("kept/two/a/out")));
        Assert.Equal(2, Directory.GetFileSystemEntries(Sandbox.PathOf("kept")).Length);
        Assert.Equal("2\n", File.ReadAllText(Assert.Single(Directory.GetFiles(Sandbox.PathOf("logs/two/a")))));
        Assert.Contains("never overwrites", Run("one/a two/a --keep kept").Expect(125).Error);
    }

    [Fact]
    public void Quick_inputs_do_not_keep_the_default_policy_from_finishing_a_slow_one()
    {
        string[] quick = [.. Enumerable.Range(0, 20).Select(number => $"quick{number}")];
        Array.ForEach(quick, name => Input(name, "true"));
        Input("slow", "sleep 1");

        Run($"{string.Join(' ', quick)} slow --no-history --max-attempts 3").Expect(0);
    }

    [Fact]
    public void A_missing_input_is_refused_before_anything_runs()
    {
        Input("a", "true");

        Assert.Contains("b: There is no such file", Run("a b").Expect(125).Error);
        Assert.Empty(TakeStarts());
    }
}
