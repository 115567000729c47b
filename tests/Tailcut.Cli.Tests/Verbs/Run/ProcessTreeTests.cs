using System.Globalization;

namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>The guarantees of the Linux path. Each process of a tree adds its id to the file <c>pids</c>.</summary>
public sealed class ProcessTreeTests : RunTestBase
{
    private const int TreeSize = 5;

    // A child, one that ignores SIGTERM, one in a new session, and an orphan that does both and has no environment.
    private const string Tree = """
        note='echo $$ >> pids; exec sleep 600'
        sh -c "$note" &
        sh -c "trap '' TERM; $note" &
        setsid sh -c "$note" &
        (setsid env -i /bin/sh -c "trap '' TERM; $note" &)
        echo $$ >> pids
        until [ $(wc -l < pids) -ge 5 ]; do sleep 0.02; done
        """;

    private const string CountSurvivors =
        "alive=0; for p in $(cat pids); do [ -e /proc/$p ] && alive=$((alive + 1)); done; echo $alive alive";

    public ProcessTreeTests()
        : base(isPortable: false) => Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux");

    private string[] Pids => File.Exists(Sandbox.PathOf("pids")) ? File.ReadAllLines(Sandbox.PathOf("pids")) : [];

    [Theory]
    [InlineData("sleep 600")]
    [InlineData("exit 1")]
    public void The_next_attempt_starts_only_when_the_whole_tree_is_gone(string ending)
    {
        using Testing.Running bystander = Sandbox.Start("sleep", "600");

        Finished run = Run($"if [ $n = 1 ]; then {Tree}\n{ending}; fi; {CountSurvivors}", "--policy", "list:3s,1m",
            "--grace", "200ms");

        Assert.Equal(("0 alive\n", TreeSize), (run.Expect(0).Output, Pids.Length));
        Assert.False(bystander.Process.HasExited);
    }

    [Fact]
    public void A_winners_leftovers_hold_nothing_up()
    {
        Assert.Equal("won\n", Run($"{Tree}\necho won", "--grace", "0").Expect(0).Output);

        Assert.DoesNotContain(Pids, IsAlive);
    }

    [Theory]
    [InlineData("HUP", 1)]
    [InlineData("INT", 2)]
    [InlineData("TERM", 15)]
    [InlineData("KILL", 9)]
    public void Nothing_outlives_a_signal(string signal, int number)
    {
        // A test run in the background has SIGINT ignored, and would pass that on.
        using Testing.Running running = Sandbox.Start(
            "env", ["--default-signal", Sandbox.TailcutPath, .. Arguments($"{Tree}\nwait")]);
        Await(() => Pids.Length == TreeSize);

        Sandbox.Run("sh", "-c", $"kill -{signal} {running.Process.Id.ToString(CultureInfo.InvariantCulture)}").Expect(
            0);

        running.Finish().Expect(128 + number);
        Assert.DoesNotContain(Pids, IsAlive);
    }

    [Fact]
    public void An_attempt_may_clean_up_on_SIGTERM_but_is_still_cut_off()
    {
        Finished run = Run(
            "trap 'sleep 0.2; echo clean > done; exit 0' TERM; [ $n = 2 ] && exec cat done; sleep 600 & wait",
            "--policy", "list:2s,1m", "--grace", "1m");

        Assert.Equal("clean\n", run.Expect(0).Output);
    }

    [Fact]
    public void One_jobs_cutoff_spares_another_jobs_orphan()
    {
        const string Script = """
            [ $(ls -d count.* | wc -l) -gt 2 ] && { touch cut; sleep 600; }
            [ $1 = $FIRST ] || sleep 600
            (setsid sh -c 'until [ -e cut ]; do sleep 0.05; done; touch survived' &)
            until [ -e survived ]; do sleep 0.05; done
            """;
        Sandbox.Variables["FIRST"] = Seeds.Of(1, 1).ToString(CultureInfo.InvariantCulture);

        Run(Script, "--jobs", "2", "--seed", "1", "--policy", "list:1m,2s,1m", "--timeout", "40s").Expect(0);
    }

    [Fact]
    public void An_attempt_starts_with_ordinary_signals_and_descriptors_whatever_we_inherited()
    {
        const string Script = "grep -E '^SigBlk' /proc/self/status; yes | head -n 1; ls /proc/$$/fd; exit 3";

        Finished run = Sandbox.Run("env", ["--ignore-signal=CHLD", Sandbox.TailcutPath, .. Arguments(
            Script, "--success-exit", "3", "--quiet")]);

        string descriptors = Sandbox.Run("sh", "-c", "ls /proc/$$/fd; exit").Output;
        Assert.Equal(($"SigBlk:\t0000000000000000\ny\n{descriptors}", ""), (run.Expect(3).Output, run.Error));
    }

    [Theory]
    [InlineData("printf 'a\\nb\\n' > f; { read x; \"$@\"; } < f", "b\n")]
    [InlineData("yes b | \"$@\"", "b\n")]
    [InlineData("\"$@\" <&-", "")]
    public void A_file_an_endless_pipe_and_no_input_all_work(string caller, string output) => Assert.Equal(
        output, Sandbox.Run("sh", ["-c", caller, "sh", Sandbox.TailcutPath, .. Arguments("head -n 1; [ $n = 2 ]")])
            .Expect(0).Output);

    [Fact]
    public void Bytes_that_are_not_UTF8_arrive_unchanged() => Assert.Equal(
        [0xE9, 0xFF],
        Sandbox.Run("sh", "-c", "V=$(printf '\\377') \"$0\" run -- sh -c 'printf %s $1$V' {seed} $(printf '\\351')",
            Sandbox.TailcutPath).OutputBytes);

    [Fact]
    public void A_tree_is_ended_in_a_PID_namespace_that_has_the_outer_proc()
    {
        string[] unshare = ["--user", "--map-root-user", "--pid", "--fork"];
        Assert.SkipUnless(Sandbox.Run(Peer.Find("unshare"), [.. unshare, "true"]).ExitCode == 0, "needs namespaces");
        string script =
            $"if [ $n = 1 ]; then {Tree}\nsleep 600; fi; for p in $(cat pids); do kill -0 $p && echo $p; done; true";

        Finished run = Sandbox.Run(
            "unshare",
            [.. unshare, Sandbox.TailcutPath, .. Arguments(script, "--policy", "list:3s,1m", "--grace", "0")]);

        Assert.Equal(("", TreeSize), (run.Expect(0).Output, Pids.Length));
    }

    [Fact]
    public void A_system_that_refuses_to_let_us_adopt_orphans_gets_a_warning_and_the_portable_path()
    {
        Finished run = Sandbox.Run(Peer.Find("strace"),
        [
            "-o", "trace", "-e", "trace=prctl", "-e", "inject=prctl:error=EPERM", Sandbox.TailcutPath,
            .. Arguments("[ $n = 1 ] && sleep 600; echo $n", "--policy", "list:1s,1m"),
        ]);

        Assert.Equal("2\n", run.Expect(0).Output);
        Assert.Contains("does not let Tailcut adopt", run.Error);
    }

    private static bool IsAlive(string pid) => Directory.Exists($"/proc/{pid}");
}
