using System.Globalization;

namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>
/// The first attempt is paused where that is safe. Scripts tell it from the others by its seed, which is $FIRST, and
/// wait in small steps, so that a pause holds them up.
/// </summary>
public sealed class PausingTests : RunTestBase
{
    private const string Work = "i=0; while [ $i -lt 25 ]; do sleep 0.04; i=$((i + 1)); done";

    public PausingTests()
        : base(isPortable: false)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux");
        Sandbox.Variables["FIRST"] = Seeds.Of(1, 1).ToString(CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("echo start")]
    [InlineData("echo start > $TAILCUT_DIR/part; cat $TAILCUT_DIR/part")]
    [InlineData("echo start > out; cat out", "--pause", "always")]
    public void A_steady_command_wins_with_its_first_attempt(string start, params string[] options)
    {
        Finished run = Auto($"{start}; {Work}; [ $1 = $FIRST ] || sleep 600; echo end", options).Expect(0);

        Assert.Equal("start\nend\n", run.Output);
        Assert.False(Json.GetProperty("rescued").GetBoolean());
        Assert.True(Logged.Length > 1);
        Assert.DoesNotContain("cannot be paused", run.Error);
    }

    [Theory]
    [InlineData("echo $1 > out; WORK; echo $1 >> out", "out")]
    [InlineData("exec 3> out; WORK; echo $1 >&3; echo $1 >&3", "out")]
    [InlineData("f=$(echo ../data/o)ut; echo $1 > $f; WORK; echo $1 >> $f; cp $f out", "written")]
    [InlineData("exec 9< held; flock -n 9 || touch clash; WORK; printf \"$1\\n$1\\n\" > out", "lock")]
    [InlineData(
        "trap 'rmdir l; exit 1' TERM; mkdir l || touch clash; WORK; printf \"$1\\n$1\\n\" > out; rmdir l", "/l)")]
    public void What_relies_on_attempts_following_one_another_still_works(string script, string named)
    {
        Sandbox.Write("held", "text");

        // The first attempt hangs, so the call ends only if it is given up.
        Finished run = Auto(script.Replace("WORK", "while [ $1 = $FIRST ]; do sleep 0.04; done")).Expect(0);

        int seed = Json.GetProperty("seed").GetInt32();
        Assert.Equal($"{seed}\n{seed}\n", Sandbox.Read("out"));
        Assert.False(File.Exists(Sandbox.PathOf("clash")));
        Assert.Contains(named, run.Error.Split('\n').First(line => line.Contains("cannot be paused")));
    }

    [Fact]
    public void A_command_that_listens_on_a_port_is_not_paused()
    {
        const string Server = "use IO::Socket; $s = IO::Socket::INET->new(Listen => 1, LocalAddr => q(127.0.0.1)); "
            + "sleep 600 if $ARGV[0] == $ENV{FIRST}";

        // The first cutoff is long enough for the port to be open by then.
        Finished run = Auto($"exec {Peer.Find("perl")} -e '{Server}' $1", "--expect", "2s").Expect(0);

        Assert.Contains("has a socket open", run.Error);
    }

    [Fact]
    public void A_paused_attempt_is_not_resumed_once_another_has_written_its_file()
    {
        Finished run = Auto(
            $"if [ $1 = $FIRST ]; then {Work}; {Work}; {Work}; echo first >> out; "
            + "elif [ -e out ]; then echo later > out; else echo broken > out; exit 1; fi").Expect(0);

        Assert.True(Sandbox.Read("out") == "later\n", run.Error);
    }

    [Fact]
    public void A_paused_loser_never_wakes_in_whatever_group_it_is()
    {
        const string Loser = "trap 'echo woke > ../woke' TERM HUP CONT; while :; do sleep 0.04; done";

        // Only the winner's own coming can be seen by the loser, which runs in a group and a session of its own.
        Auto($"""
            [ $1 = $FIRST ] || {"{"} [ -e ready ] && rm -f ../woke && exit 0; exit 1; {"}"}
            setsid sh -c "{Loser}" & echo $! > pid
            touch ready; wait
            """, "--pause", "always").Expect(0);

        Assert.False(File.Exists(Sandbox.PathOf("../woke")));
        Assert.False(Directory.Exists($"/proc/{Sandbox.Read("pid").Trim()}"));
    }

    [Fact]
    public void A_whole_tree_is_stopped_while_others_run_and_dies_with_Tailcut()
    {
        const string Script = """
            if [ $1 = $FIRST ]; then setsid sleep 600 & echo $! $$ > part; mv part pids; wait; fi
            [ -e pids ] || exit 1
            for p in $(cat pids); do cut -d' ' -f3 /proc/$p/stat; done > part.$1; mv part.$1 states
            kill -KILL $(cut -d' ' -f4 /proc/$PPID/stat); sleep 600
            """;

        Auto(Script, "--pause", "always", "--expect", "1s").Expect(137);

        Assert.Equal("T\nT\n", Sandbox.Read("states"));
        Await(() => !Sandbox.Read("pids").Trim().Split(' ').Any(pid => Directory.Exists($"/proc/{pid}")));
    }

    [Fact]
    public void Paused_attempts_hold_no_more_than_the_memory_of_one()
    {
        string hog =
            $"{Peer.Find("perl")} -e 'vec($x, 150 << 20, 8) = 1; select(undef, undef, undef, 0.04) for 1..100'";

        Finished run = Sandbox.Tailcut(
            "run", "--no-history", "--explain", "--memory", "250M", "--expect", "1s", "--solver", $"a={hog} {{seed}}",
            "--solver", $"b={hog} {{seed}}", "--timeout", "40s").Expect(0);

        Assert.Contains("paused attempts would hold", run.Error);
    }

    [Fact]
    public void Suspending_Tailcut_suspends_its_attempt_and_that_time_is_no_cost()
    {
        using Testing.Running running = Sandbox.StartTailcut(Arguments(
            "echo $$ > part; mv part pid; until [ -e go ]; do sleep 0.02; done", "--log", "runs.csv"));
        Await(() => File.Exists(Sandbox.PathOf("pid")));
        (string attempt, string tailcut) = (Sandbox.Read("pid").Trim(), $"{running.Process.Id}");

        Sandbox.Run("sh", "-c", $"kill -TSTP {tailcut}").Expect(0);
        Await(() => StateOf(tailcut) == "T");
        Await(() => StateOf(attempt) is "T" or "D");
        Sandbox.Write("go", "");
        Thread.Sleep(2000);
        Assert.NotEqual("Z", StateOf(attempt));
        Sandbox.Run("sh", "-c", $"kill -CONT {tailcut}").Expect(0);

        running.Finish([]).Expect(0);
        double cost = double.Parse(Assert.Single(Logged)["cost"], CultureInfo.InvariantCulture);
        Assert.True(cost <= Json.GetProperty("seconds").GetDouble() - 2);
    }

    [Theory]
    [InlineData("--max-attempts", "3")]
    [InlineData("--max-attempts", "3", "--pause", "never")]
    [InlineData("--max-attempts", "14")]
    public void Auto_does_not_spend_the_attempts_on_its_probes(params string[] options) =>
        Auto($"{Work}; {Work}", options).Expect(0);

    private static string StateOf(string pid) => File.ReadAllText($"/proc/{pid}/stat").Split(") ")[1][..1];

    private Finished Auto(string script, params string[] options) => Sandbox.Tailcut(
    [
        "run", "--no-history", "--explain", "--seed", "1", "--json", "result.json", "--log", "runs.csv", .. options,
        "--", "sh", "-c", script, "sh", "{seed}",
    ]);
}
