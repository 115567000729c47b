namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>No output is lost, reordered or shown twice.</summary>
public sealed class CommandOutputTests() : RunTestBase(isPortable: false)
{
    [Fact]
    public void Live_output_comes_before_the_attempt_ends_and_only_once()
    {
        Finished run = Shell("""
            "$0" run --no-history --policy none --live -- sh -c '
              echo seed $0; until [ -e go ]; do sleep 0.02; done; [ -e again ] || { touch again; exit 1; }' {seed} |
            { read first; touch go; echo $first; cat; }
            """);

        Assert.Matches(@"^seed \d+\nseed \d+\n$", run.Output);
        Assert.Contains("attempt 2, seed", run.Error);
    }

    [Fact]
    public void Every_attempts_output_is_kept_and_no_older_log_is_replaced()
    {
        string[] options = ["--keep-logs", "logs", "--seed", "1", "--policy", "list:1m,2s,1m"];
        Run("echo out $n; [ $n = 1 ] && exit 1; [ $n = 2 ] && sleep 600; exit 0", options).Expect(0);
        Run("echo out $n", options).Expect(0);

        Assert.Equal(
            ["out 1\n", "out 2\n", "out 3\n", "out 4\n"],
            Directory.GetFiles(Sandbox.PathOf("logs")).Select(File.ReadAllText).Order());
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("--success-match 4", "sleep 0.2;")]
    public void Two_streams_that_go_to_one_place_keep_their_order(string options, string wait) => Assert.Equal(
        "1\n2\n3\n4\n",
        Shell($"\"$0\" run --no-history --quiet --policy none {options} -- "
            + $"sh -c 'echo 1; {wait} echo 2 >&2; {wait} echo 3; {wait} echo 4 >&2' 2>&1").Output);

    [Theory]
    [InlineData("exec > >(sleep 1; cat); echo result")]
    [InlineData("echo result | (sleep 1; cat) &")]
    public void Output_on_its_way_through_a_filter_is_waited_for(string script)
    {
        Finished run = Sandbox.Tailcut("run", "--no-history", "--quiet", "--", Peer.Find("bash"), "-c", script);

        Assert.Equal(("result\n", ""), (run.Expect(0).Output, run.Error));
    }

    [Fact]
    public void A_process_that_is_ended_with_the_output_open_is_reported()
    {
        Assert.Contains("output may be incomplete", Run("sleep 600 & echo won").Expect(0).Error);
        Assert.DoesNotContain("warning", Run("sleep 600 >/dev/null 2>&1 & echo won").Expect(0).Error);
    }

    [Fact]
    public void A_shells_variables_are_no_placeholders() => Assert.Matches(
        @"^mine here \{limit} [0-9]+\n$",
        Run("seed=mine dir=here; echo ${seed} ${dir} {limit} {seed}").Expect(0).Output);

    [Fact]
    public void Repeating_a_winner_writes_nothing_into_the_users_folder()
    {
        Sandbox.Write("answer", "precious");
        Finished run = Sandbox.Tailcut(
            "run", "-j", "1", "--", "sh", "-c", "echo {seed} > {dir}/answer; cat $0/answer", "{dir}").Expect(0);

        string repeat = run.Error.TrimEnd().Split("Repeat it: ")[1];
        Assert.Equal((run.Output, "precious"), (Sandbox.Run("sh", "-c", repeat).Output, Sandbox.Read("answer")));
    }

    [Fact]
    public void A_command_that_waits_for_a_dialogue_is_explained()
    {
        Finished run = Shell("""
            { echo question; until grep -qs dialogue said; do sleep 0.1; done; } |
            "$0" run --no-history -- sh -c 'while read line; do echo reply; done' {seed} 2> said
            """);

        Assert.Equal("reply\n", run.Output);
    }

    private Finished Shell(string script) => Sandbox.Run("sh", "-c", script, Sandbox.TailcutPath).Expect(0);
}
