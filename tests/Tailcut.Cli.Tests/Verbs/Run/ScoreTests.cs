using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>Targets, programs that improve as they run, and options that are varied.</summary>
public sealed class ScoreTests() : RunTestBase(isPortable: false)
{
    private const string Pattern = @"score (\S+)";

    private double Score => Json.GetProperty("score").GetDouble();

    [Fact]
    public void A_call_stops_at_the_first_score_that_reaches_its_target()
    {
        Finished run = Run("echo score $((n * 10))", "--maximize", Pattern, "--target", "30", "--log", "runs.csv");

        Assert.Equal(("score 30\n", true), (run.Expect(0).Output, Json.GetProperty("target_met").GetBoolean()));
        Assert.Equal(["missed target", "missed target", "solved"], Logged.Select(row => row["reason"]));
    }

    [Theory]
    [InlineData(1, "--max-attempts", "3")]
    [InlineData(124, "--timeout", "4s")]
    public void A_missed_target_delivers_the_best_with_its_files(int exitCode, string option, string limit)
    {
        Finished run = Run(
            "[ $n -le 3 ] || sleep 600; echo score $((n % 3 + 5)) | tee $2/answer", "--maximize", Pattern,
            "--target", "99", "--keep", "best", option, limit).Expect(exitCode);

        Assert.Equal(("score 7\n", "score 7\n", 7), (run.Output, Sandbox.Read("best/answer"), Score));
        Assert.False(Json.GetProperty("target_met").GetBoolean());
        Assert.Contains("target of 99 was missed", run.Error);
    }

    [Fact]
    public void Whole_numbers_past_a_doubles_precision_are_told_apart()
    {
        Finished run = Run("echo score $((9007199254740992 + n % 2))", "--minimize", Pattern, "--max-attempts", "3");

        Assert.Equal("score 9007199254740992\n", run.Expect(0).Output);
        Run("echo score 9007199254740993", "--maximize", Pattern, "--max-attempts", "1").Expect(0);
        Assert.Equal(9007199254740993, Json.GetProperty("score").GetInt64());
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public void A_cut_attempt_is_asked_to_save_its_work_and_can_win(string signal)
    {
        // This one holds its lines back unless it writes to a terminal.
        string solver = $"$SIG{{{signal}}} = sub {{ open F, qq(>$ARGV[0]/answer); print F 4; "
            + "print qq(score 4\\n); exit }; print qq(score 9\\nscore 5\\n); sleep 600";

        Finished run = Sandbox.Run("env",
        [
            "--default-signal", Sandbox.TailcutPath, .. Arguments(
                $"exec {Peer.Find("perl")} -e '{solver}' $2", "--minimize", Pattern, "--anytime", "--timeout", "4s",
                "--keep", "best"),
        ]);

        Assert.Equal(("score 9\nscore 5\nscore 4\n", "4"), (run.Expect(0).Output, Sandbox.Read("best/answer")));
    }

    [Fact]
    public void A_running_attempt_is_stopped_at_the_target_and_half_a_line_is_no_score()
    {
        Finished run = Run(
            "echo score 120; if [ $n = 1 ]; then printf 'score 1'; else echo score 100; fi; sleep 600",
            "--minimize", Pattern, "--anytime", "--target", "100", "--policy", "list:2s,5m").Expect(0);

        Assert.Equal(("score 120\nscore 100\n", 100), (run.Output, Score));
    }

    [Fact]
    public void A_cut_attempts_score_counts_only_if_its_check_passes()
    {
        Run("echo score $n; [ $n = 1 ] || touch $2/valid; sleep 600", "--minimize", Pattern, "--anytime",
            "--check", "test -e {dir}/valid", "--policy", "fixed:1500ms", "--max-attempts", "3").Expect(0);

        Assert.Equal(2, Score);
    }

    [Fact]
    public void The_leader_among_paused_attempts_delivers_its_files()
    {
        const string Script = "s=$(($1 % 1000)); trap 'echo $s > $2/answer; exit' TERM; "
            + "echo $s >> scores; echo score $s; while :; do sleep 0.05; done";

        Run(Script, "--policy", "auto", "--minimize", Pattern, "--anytime", "--timeout", "6s", "--keep", "best",
            "--log", "runs.csv").Expect(0);

        Assert.Equal(Logged.Where(row => row["score"] != "").Min(row => int.Parse(row["score"], null)), Score);
        Assert.Equal($"{Score}\n", Sandbox.Read("best/answer"));
    }

    [Fact]
    public void A_proof_ends_the_call_and_wins_a_tie()
    {
        Finished run = Run(
            "echo score 3; [ $n = 2 ] && echo optimal; true", "--minimize", Pattern, "--final-match", "^optimal",
            "--timeout", "5m").Expect(0);

        Assert.Equal(("score 3\noptimal\n", 2), (run.Output, Json.GetProperty("attempts").GetInt32()));
    }

    [Fact]
    public void Scores_of_cut_attempts_bring_a_hint() => Assert.Contains(
        "--anytime", Run("echo score 3; sleep 600", "--minimize", Pattern, "--timeout", "3s").Expect(124).Error);

    [Theory]
    [InlineData("1s")]
    [InlineData("10x")]
    public void An_attempt_that_prints_but_no_longer_improves_is_cut(string patience)
    {
        const string Script = "for s in 9 8 7; do echo score $s; done; "
            + "while [ $n = 1 ]; do echo score 7; echo score 8; sleep 0.02; done; echo score 0";

        Run(Script, "--minimize", Pattern, "--stuck", patience, "--log", "runs.csv").Expect(0);

        Assert.Equal(["stuck", "solved"], Logged.Select(row => row["reason"]));
    }

    [Fact]
    public void Every_combination_of_options_runs_once_and_they_are_ranked()
    {
        Finished run = Sandbox.Tailcut(
            "run", "--no-history", "--json", "result.json", "--vary", "a=1,3,2", "--vary", "b=x y,$(touch hurt)",
            "--maximize", Pattern, "--solver", "s=printf 'score %s%s\\n' {a} $(printf %s {b} | wc -c)").Expect(0);

        Assert.Equal(("score 313\n", "s a=3 b=$(touch hurt)"), (run.Output, Json.GetProperty("solver").GetString()));
        Assert.Equal(6, Json.GetProperty("attempts").GetInt32());
        Assert.Contains("6. s a=1 b=x y: score 13", run.Error);
        Assert.DoesNotContain("warning", run.Error);
        Assert.False(File.Exists(Sandbox.PathOf("hurt")));
    }

    [Fact]
    public void Replace_swaps_only_what_Tailcut_kept_and_only_for_a_winner()
    {
        string[] keep = ["--keep", "best", "--replace"];
        Run("echo $n > $2/answer; touch $2/old", "--keep", "best").Expect(0);
        Sandbox.Write("best/mine", "precious");

        Run("echo $n > $2/answer", keep).Expect(0);
        Run("echo $n > $2/answer; exit 3", [.. keep, "--max-attempts", "1"]).Expect(3);
        Run("echo $n > $2/answer; echo score 1",
            [.. keep, "--maximize", Pattern, "--target", "2", "--max-attempts", "1"]).Expect(1);

        Assert.Equal(("2\n", "precious"), (Sandbox.Read("best/answer"), Sandbox.Read("best/mine")));
        Assert.False(File.Exists(Sandbox.PathOf("best/old")));
        Sandbox.Write("other/file", "precious");
        string refusal = Run("true", "--keep", "other", "--replace").Expect(125).Error;
        Assert.Contains("only a folder that Tailcut kept", refusal);
    }

    [Fact]
    public void A_call_with_no_target_says_so_in_its_result()
    {
        Run("true").Expect(0);

        Assert.Equal(JsonValueKind.Null, Json.GetProperty("target_met").ValueKind);
    }

    [Theory]
    [InlineData("--target needs a score", "--target", "3")]
    [InlineData("--anytime needs a score", "--anytime")]
    [InlineData("'1,5' is not a number", "--minimize", "x", "--target", "1,5")]
    [InlineData("--stuck", "--minimize", "x", "--stuck", "0x")]
    [InlineData("never uses {effort}", "--vary", "effort=1,2")]
    [InlineData("own placeholder", "--vary", "seed=1,2")]
    [InlineData("not NAME=a,b,c", "--vary", "effort")]
    [InlineData("--replace needs --keep", "--replace")]
    public void Bad_usage_is_named(string message, params string[] options) =>
        Assert.Contains(message, Sandbox.Tailcut(["run", .. options, "--", "true"]).Expect(125).Error);
}
