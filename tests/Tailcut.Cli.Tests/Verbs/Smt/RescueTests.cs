using System.Text.RegularExpressions;

namespace Tailcut.Cli.Tests.Verbs.Smt;

/// <summary>What a client sees when copies join in.</summary>
public sealed class RescueTests : SmtTestBase
{
    private const string Small = "(declare-const x Int)\n(assert (< x x))\n(check-sat)\n";

    private const string FollowUps = """
        (set-option :produce-models true)
        (set-option :produce-unsat-cores true)
        (set-logic ALL)
        (declare-const |x y| Int)
        (push 1)
        (assert (! (= |x y| 3) :named three))
        (check-sat)
        (get-value (|x y| (+ |x y| 1)))
        (pop 1)
        (assert (! (> |x y| |x y|) :named never))
        (check-sat)
        (echo "between")
        (get-unsat-core)
        (reset)
        (set-option :produce-models true)
        (set-logic ALL)
        (declare-const z Bool)
        (check-sat-assuming (z))
        (get-model)

        """;

    [Theory]
    [InlineData("z3", "-in", true, "1")]
    [InlineData("z3", "-in", false, "1")]
    [InlineData("z3", "-in", false, "2")]
    [InlineData("cvc5", "--incremental", true, "2")]
    public void The_winner_answers_follow_up_questions_in_the_clients_names(
        string solver, string argument, bool givesUp, string jobs)
    {
        string stubborn = givesUp ? GivingUp(solver) : Hanging(solver);

        Finished rescued = Session(FollowUps, [.. Patient, "-j", jobs, "--log", "log.csv", "--", stubborn, argument]);

        Assert.Equal(Feed(FollowUps, solver, argument).Output, rescued.Expect(0).Output);
        Assert.Equal(3, Regex.Count(rescued.Error, "(?m)^WARNING: tailcut: Check . .* a copy rescued it"));
        Assert.Equal(3, Regex.Count(Sandbox.Read("log.csv"), ",untouched,1,.*,[0-9a-f]{16},1,"));
        Assert.InRange(Regex.Count(Sandbox.Read("log.csv"), ",(rename|reseed),.*,solved,"), 3, 6);
        Assert.Empty(LivingSolvers);
    }

    [Fact]
    public void Random_scripts_get_z3s_own_replies_from_copies()
    {
        string script = string.Concat(Enumerable.Range(0, 12).Select(seed => new RandomScript(seed).Write(30)));
        Finished plain = Feed(script, Peer.Find("z3"), "-in");

        Finished rescued = Session(script, [.. Patient, "--", GivingUp("z3"), "-in"]);

        Assert.Equal(plain.Output, rescued.Expect(plain.ExitCode).Output);
        Assert.All((string[])["^sat$", "^unsat$", "error"], reply =>
            Assert.True(Regex.Count(plain.Output, reply, RegexOptions.Multiline) > 5));
        Assert.Equal(Regex.Count(script, @"\(check-sat"), Regex.Count(rescued.Error, "rescued"));
    }

    [Theory]
    [InlineData("s/(assert (< tcq~.*x))/(assert missing)/")]
    [InlineData("/(assert (< tcq~/Q9")]
    public void A_copy_with_a_new_error_never_counts(string damage)
    {
        string solver = Solver("z3-faulty", $"sed -u '{damage}' | {GivingUp("z3")} -in");

        Finished run = Session(Small, [.. Patient, "--max-attempts", "4", "--log", "log.csv", "--", solver]);

        Assert.Equal(("unknown\n", ""), (run.Expect(0).Output, run.Error));
        Assert.Matches(",rename,.*,failed,(error|exit 0),", Sandbox.Read("log.csv"));
    }

    [Theory]
    [InlineData("(minimize 1)\n")]
    [InlineData("(set-option :trace_file_name out.log)\n")]
    public void No_copy_is_made_where_that_is_not_known_to_be_safe(string command)
    {
        Assert.Equal("unknown\n", Session(command + Small, [.. Patient, "--", GivingUp("z3"), "-in"]).Output);
        Assert.Equal(1, Sandbox.Read("pids").Count('\n'));
    }

    [Theory]
    [InlineData("0", 1)]
    [InlineData("2s", 9)]
    public void A_real_failure_gets_few_retries_and_keeps_its_reason(string budget, int mostFailures)
    {
        const string Script = "(set-option :smt.mbqi false)(set-option :auto_config false)(declare-fun f (Int) Int)\n"
            + "(assert (forall ((x Int)) (> (f x) x)))\n(check-sat)\n(get-info :reason-unknown)\n";

        Finished run = Session(Script, "--retry-unknown", budget, "--log", "log.csv", "--", Peer.Find("z3"), "-in");

        Assert.Equal(Feed(Script, "z3", "-in").Output, run.Output);
        Assert.InRange(Regex.Count(Sandbox.Read("log.csv"), ",failed,unknown,"), 1, mostFailures);
    }

    [Theory]
    [InlineData("(set-option :timeout 1500)", "-in", "unknown\n")]
    [InlineData("", "-T:2", "timeout\n")]
    public void The_clients_time_limit_ends_the_copies_too(string option, string argument, string reply)
    {
        Assert.Equal(reply, Session(option + Endless, [.. Patient, "--", Peer.Find("z3"), "-in", argument]).Output);
    }

    [Fact]
    public void A_lock_file_pins_the_winning_copy()
    {
        string[] solver = [.. Patient, "--lock", "pins", "--", GivingUp("z3"), "-in"];
        Assert.Equal("unknown\n", Session(Small, ["--locked", .. solver]).Output);
        string seed = Regex.Match(Session(Small, solver).Error, @"seed (\d+)").Groups[1].Value;
        string pins = Sandbox.Read("pins");

        Finished again = Session(Small, ["--locked", "--log", "log.csv", .. solver]);

        Assert.Contains($"seed = {seed}\nsolver = re", pins, StringComparison.Ordinal);
        Assert.Equal(("unsat\n", ""), (again.Output, again.Error));
        Assert.Matches($",{seed},.*,solved,", Assert.Single(Sandbox.Read("log.csv").Trim().Split('\n')[1..]));
        Assert.Equal(("unsat\n", pins), (Session(Small, solver).Output, Sandbox.Read("pins")));
    }

    [Fact]
    public void A_pin_that_fails_is_reported_and_replaced()
    {
        string[] solver = [.. Patient, "--lock", "pins", "--", GivingUp("z3"), "-in"];
        Session(Small, solver);
        Sandbox.Write("pins", Regex.Replace(Sandbox.Read("pins"), "solver = .*", "solver = shuffle"));

        Finished locked = Session(Small, ["--locked", .. solver]);

        Assert.Equal("unknown\n", locked.Output);
        Assert.Contains("no longer works. To pin it again", locked.Error, StringComparison.Ordinal);
        Assert.Equal("unsat\n", Session(Small, solver).Output);
        Assert.Contains("solver = re", Sandbox.Read("pins"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_later_session_starts_with_the_change_that_has_won()
    {
        string[] solver = [.. Patient, "--", GivingUp("z3"), "-in"];

        Assert.DoesNotContain("after 2 attempts", Session(Small, solver).Error, StringComparison.Ordinal);
        Assert.Contains("after 2 attempts", Session(Small, solver).Error, StringComparison.Ordinal);
    }
}
