namespace Tailcut.Cli.Tests.Verbs.Slurm;

/// <summary>Each input is a shell script, which gets its seed as <c>$1</c>.</summary>
public sealed class ClusterBatchTests : ClusterTestBase
{
    [Fact]
    public void Inputs_are_shared_out_raced_on_kept_and_pinned()
    {
        Sandbox.Write("good", "echo good | tee $TAILCUT_DIR/out");
        Sandbox.Write("bad", "echo real error; exit 4");
        Sandbox.Write("straggler", $"[ $1 != {Seeds.Of(1, 1)} ] || exec sleep 600");

        Finished run = Call("run good bad straggler --jobs 3 --policy none --keep kept --lock pins.lock").Expect(1);

        Assert.Equal(("solved failed solved", "False False True"), (Each("status"), Each("rescued")));
        Assert.Equal(("good\n", "good\n"), (run.Output, Sandbox.Read("kept/good/out")));
        Assert.Contains("real error", run.Error);
        Assert.Equal(["good", "bad", "straggler"], Logged.Select(row => row["instance"]).Distinct());
        Call("run good straggler --jobs 2 --lock pins.lock --locked").Expect(0);
        Assert.Equal("True True", Each("pinned"));
        AssertNothingIsLeft();
    }

    [Fact]
    public void The_first_success_in_order_wins_though_its_worker_is_killed_and_its_pin_then_runs_alone()
    {
        // The attempt's parent is its keeper, whose parent is the worker.
        Sandbox.Write("a", $"""
            echo $1 >> starts
            case $1 in
            {Seeds.Of(1, 1)}) exit 1;;
            {Seeds.Of(1, 2)}) mkdir killed && kill -KILL $(cut -d' ' -f4 /proc/$PPID/stat) && exec sleep 600; sleep 1;;
            {Seeds.Of(1, 4)}) exec sleep 600;;
            esac
            """);

        Call("run a --jobs 3 --in-order --lock pins.lock").Expect(0);
        Assert.Equal($"{Seeds.Of(1, 2)}", Each("seed"));

        File.Delete(Sandbox.PathOf("starts"));
        Call("run a --jobs 3 --lock pins.lock").Expect(0);
        Assert.Equal([$"{Seeds.Of(1, 2)}"], Lines("starts"));
        AssertNothingIsLeft();
    }

    [Fact]
    public void Workers_stop_judging_an_input_once_its_verdict_is_settled()
    {
        Sandbox.Write("good", "sleep 0.02");
        Sandbox.Write("flaky", "sleep 0.02; exit $(($1 % 2))");

        Call("stability good flaky --jobs 2 --runs 500").Expect(1);

        Assert.Equal(("flaky stable", "22"), (Each("verdict"), Each("runs").Split(' ')[1]));
        Assert.InRange(Logged.Length, 26, 700);
        AssertNothingIsLeft();
    }

    private Finished Call(string words) => Sandbox.Tailcut(
    [
        .. words.Split(' '), "--on", "slurm", "--seed", "1", "--log", "runs.csv", "--json", "result.json",
        "--", "sh", "{instance}", "{seed}",
    ]);

    private string Each(string field) =>
        string.Join(' ', Json.GetProperty("instances").EnumerateArray().Select(input => input.GetProperty(field)));
}
