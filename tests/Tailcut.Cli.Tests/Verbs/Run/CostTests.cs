using System.Globalization;

namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>Costs other than wall time, and the limit of memory.</summary>
public sealed class CostTests() : RunTestBase(isPortable: false)
{
    private static string Perl => Peer.Find("perl");

    [Fact]
    public void CPU_time_counts_every_process_and_no_waiting()
    {
        string burn = $"{Perl} -e '1 until (times)[0] + (times)[1] >= 0.2'";

        Run($"sleep 1; {burn}; (setsid {burn} &) | {burn}; sleep 0.5; [ $n = 2 ] || {Perl} -e '1 while 1'",
            "--cost", "cpu", "--policy", "list:900ms,1m", "--log", "runs.csv").Expect(0);

        Assert.Equal(
            [("cutoff", "cpu-seconds"), ("solved", "cpu-seconds")],
            Logged.Select(row => (row["status"], row["unit"])));
        Assert.InRange(Number(Logged[0]["cost"]), 0.9, 1.4);
        Assert.InRange(Number(Logged[1]["cost"]), 0.4, 0.9);
        Assert.Equal(Number(Logged[1]["cost"]), Number(Logged[1]["cpu"]), 1e-5);
    }

    [Theory]
    [InlineData]
    [InlineData("--success-match", "^found")]
    public void A_counted_call_repeats_exactly(params string[] options)
    {
        // A seed needs the square of its last two digits, in thousands. At its limit the program still exits with 0.
        const string Script = "need=$((($1 % 100 + 1) * ($1 % 100 + 1) * 1000)); "
            + "if [ $need -lt {limit} ]; then echo found; echo count $need; else echo count {limit}; fi";
        string[] arguments = Arguments(
            Script, ["--policy", "auto", "--cost", @"count (\d+)", "--seed", "5", "--log", "runs.csv", .. options]);

        Assert.StartsWith("found\n", Sandbox.Tailcut(arguments).Expect(0).Output);
        string[] first = [.. Logged.Select(row => $"{row["seed"]} {row["limit"]} {row["cost"]} {row["status"]}")];
        File.Delete(Sandbox.PathOf("runs.csv"));
        Sandbox.Tailcut(arguments).Expect(0);

        Assert.Equal(first, Logged.Select(row => $"{row["seed"]} {row["limit"]} {row["cost"]} {row["status"]}"));
        Assert.All(first[..^1], run => Assert.EndsWith("cutoff", run));
        Assert.True(first.Length > 1);
    }

    [Fact]
    public void A_count_that_is_missing_is_said_and_is_no_success() => Assert.Contains(
        "found no count", Run("echo {limit}", "--cost", @"count (\d+)", "--policy", "fixed:10").Expect(1).Error);

    [Fact]
    public void The_cap_counts_the_processes_together_and_the_log_has_their_peak()
    {
        string hog = $"{Perl} -e 'vec($x, 60 << 20, 8) = 1; sleep $ARGV[0]'";

        Run($"[ $n = 1 ] && {{ {hog} 600 & {hog} 600; }}; {hog} 0", "--memory", "100M", "--log", "runs.csv").Expect(0);

        Assert.Equal(
            [("failed", "memory"), ("solved", "solved")],
            Logged.Select(row => (row["status"], row["reason"])));
        Assert.InRange(Number(Logged[1]["memory"]), 60 << 20, 90 << 20);
    }

    [Fact]
    public void A_sample_takes_the_same_costs()
    {
        Sandbox.Tailcut(
            "sample", "--runs", "4", "--cutoff", "2", "--seed-range", "1-4", "--cost", @"\d+", "--log", "runs.csv",
            "--", "sh", "-c", "echo $(({seed} < {limit} ? {seed} : {limit}))").Expect(0);

        Assert.Equal(
            ["1 1 solved", "2 2 cutoff", "3 2 cutoff", "4 2 cutoff"],
            Logged.Select(row => $"{row["seed"]} {row["cost"]} {row["status"]}").Order());
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
