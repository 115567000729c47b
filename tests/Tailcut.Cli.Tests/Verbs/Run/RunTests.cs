namespace Tailcut.Cli.Tests.Verbs.Commands;

public sealed class TunedRunTests() : RunTests(isPortable: false);

public sealed class PortableRunTests() : RunTests(isPortable: true);

/// <summary>What holds on every platform.</summary>
public abstract class RunTests(bool isPortable) : RunTestBase(isPortable)
{
    [Fact]
    public void Only_the_winners_output_comes_through()
    {
        Finished run = Run("echo out $n $1; printf \"err $n\" >&2; [ $n = 2 ] && exit 3; [ $n = 3 ] || sleep 60",
            "--policy", "list:1s,1m").Expect(0);

        int seed = Json.GetProperty("seed").GetInt32();
        Assert.Equal($"out 3 {seed}\n", run.Output);
        Assert.Contains($"err 3\ntailcut: seed {seed} won", run.Error);
        Assert.DoesNotContain("err 2", run.Error);
        Assert.Equal(
            ("solved", 3, "seconds"), (Json.GetProperty("status").GetString(), Json.GetProperty("attempts").GetInt32(),
                Json.GetProperty("unit").GetString()));
        Assert.Empty(Directory.GetDirectories(Sandbox.TemporaryFolder));
    }

    [Fact]
    public void Large_binary_input_reaches_every_attempt_and_comes_back_unchanged()
    {
        byte[] bytes = new byte[5_000_003];
        new Random(1).NextBytes(bytes);
        using Testing.Running running = Sandbox.StartTailcut(
            Arguments("[ $n = 1 ] && head -c 10 && exit 1; cat; [ $n = 3 ]"));

        Assert.True(bytes.AsSpan().SequenceEqual(running.Finish(bytes).Expect(0).OutputBytes));
    }

    [Fact]
    public void A_pipe_that_never_closes_blocks_nothing()
    {
        using Testing.Running running = Sandbox.StartTailcut(Arguments("read line; echo $line $n; [ $n = 3 ]"));
        running.Process.StandardInput.WriteLine("hello");

        Assert.Equal("hello 3\n", running.Finish().Expect(0).Output);
    }

    [Fact]
    public void Arguments_pass_through_no_shell_and_the_program_runs_in_the_callers_folder()
    {
        string[] odd = ["a b", "", "$HOME", "*", "'\"\\", "line\nbreak", "@file", "--help", "--", "é"];
        Sandbox.Write("file", "here|");

        Finished run = Sandbox.Tailcut(["run", "--", "sh", "-c", "cat file; printf '%s|' \"$@\"", "{seed}", .. odd])
            .Expect(0);

        Assert.Equal($"here|{string.Join('|', odd)}|", run.Output);
    }

    [Theory]
    [InlineData("no-such-program", 127, "no such command")]
    [InlineData("./absent", 127, "no such file")]
    [InlineData("./plain", 126, "chmod")]
    [InlineData("/", 126, "folder")]
    public void A_command_that_cannot_start_stops_the_call(string program, int exitCode, string message)
    {
        Sandbox.Write("plain", "text");

        Finished run = Sandbox.Tailcut("run", "--jobs", "2", "--", program, "{seed}").Expect(exitCode);

        Assert.Contains(message, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_check_reads_the_output_and_the_folder()
    {
        Finished run = Run("echo $n; echo $n > $2/n; exit 7", "--check", "read n; [ $n -ge 2 ] && grep -qx 3 {dir}/n",
            "--keep", "kept").Expect(0);

        Assert.Equal(("3\n", "3\n"), (run.Output, Sandbox.Read("kept/n")));
        Assert.Empty(Directory.GetDirectories(Sandbox.Folder, ".tailcut*"));
    }

    [Fact]
    public void The_timeout_gives_124_and_no_output()
    {
        Finished run = Run("echo partial; sleep 60", "--timeout", "1s").Expect(124);

        Assert.Equal("", run.Output);
        Assert.Equal(
            ("timeout", "null"), (Json.GetProperty("status").GetString(), Json.GetProperty("seed").GetRawText()));
    }

    [Fact]
    public void A_silent_attempt_is_cut_and_a_talking_one_is_not()
    {
        Finished run = Run("[ $n = 1 ] && sleep 60; for i in $(seq 25); do echo $i >&2; sleep 0.1; done; echo $n",
            "--stall", "1.5s").Expect(0);

        Assert.Equal("2\n", run.Output);
    }

    [Fact]
    public void The_first_success_ends_the_race() =>
        Assert.Equal("3\n", Run("[ $n = 3 ] || sleep 600; echo $n", "--jobs", "3").Expect(0).Output);
}
