using System.Diagnostics;

namespace Tailcut.Cli.Tests.Verbs.Smt;

/// <summary>What a client sees when nothing needs a rescue.</summary>
public sealed class DialogueTests : SmtTestBase
{
    private const string Script = """
        (set-option :print-success true)
        (set-option :produce-models true)
        (set-option :produce-unsat-cores true)
        (set-logic ALL)
        (declare-const |x y| Int) ; a comment
        (get-info :name)

        (push 1)
        (assert (! (= |x y| 3) :named three))
        (check-sat)
        (get-value (|x y|))
        (get-model)
        (echo "two ""words"" )")
        (declare-const p Bool)
        (assert (! (=> p (> |x y| 5)) :named five))
        (check-sat-assuming (p))
        (pop 1)
        (check-sat)
        (reset)
        (set-logic ALL)
        (check-sat)

        """;

    [Theory]
    [InlineData("z3", "-in", "(assert missing)\n(no-such-command)\n(pop 3)\n(check-sat)\n(exit)\n(check-sat)\n")]
    [InlineData("z3", "-in", ")\n(check-sat)\n(assert (and")]
    [InlineData("z3", "-in", "(declare-const |a\\|b)| Bool)\n(check-sat)\n")]
    [InlineData("z3", "-in", "(set-option :regular-output-channel \"stderr\")\n(check-sat)\n")]
    [InlineData("z3", "--version", "")]
    [InlineData("cvc5", "--incremental", "(exit)\n")]
    public void A_session_is_the_solvers_own(string solver, string argument, string ending)
    {
        Finished plain = Feed(argument == "--version" ? "" : Script + ending, Peer.Find(solver), argument);

        foreach (string portable in (string[])["0", "1"])
        {
            Sandbox.Variables["TAILCUT_PORTABLE"] = portable;
            Finished wrapped = Session(Script + ending, "--quiet", "--max-attempts", "1", "--", solver, argument);

            Assert.Equal(plain.Output, wrapped.Expect(plain.ExitCode).Output);
            Assert.Equal(plain.Error, wrapped.Error);
        }
    }

    [Theory]
    [InlineData("z3", "-in")]
    [InlineData("cvc5", "--incremental")]
    public async Task Each_reply_comes_before_the_next_command_is_sent(string solver, string argument)
    {
        using Process session = StartDialogue(Peer.Find(solver), argument);
        (string Command, string Reply)[] turns =
        [
            ("(set-option :print-success true)", "success"), ("(set-option :produce-models true)", "success"),
            ("(set-logic ALL)", "success"), ("(declare-const x Int)", "success"), ("(assert (= x 2))", "success"),
            ("(check-sat)", "sat"), ("(get-value (x))", "((x 2))"), ("(exit)", "success"),
        ];

        foreach ((string command, string reply) in turns)
        {
            await session.StandardInput.WriteLineAsync(command);
            Assert.Equal(reply, await session.StandardOutput.ReadLineAsync().WaitAsync(Sandbox.Patience));
        }

        Assert.True(session.WaitForExit(Sandbox.Patience));
    }

    [Fact]
    public void A_solver_that_cannot_echo_is_passed_through()
    {
        string solver = Solver("other", """while read -r line; do echo "heard $line"; done""");

        Assert.Equal("heard (check-sat)\n", Session("(check-sat)\n", "--", solver).Expect(0).Output);
    }

    [Fact]
    public void A_solver_that_crashes_ends_the_session_with_its_words_and_its_code()
    {
        string solver = Solver("z3-crashing", "sleep 600 >&- 2>&- & echo $! >> pids; echo bad >&2; kill -SEGV $$");

        Assert.Equal("bad\n", Session("(check-sat)\n", "--", solver).Expect(139).Error);
        Assert.Empty(LivingSolvers);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_client_that_disappears_leaves_no_process(bool killsItsSolver)
    {
        using Process session = StartDialogue(Solver("z3-busy", $"exec {Peer.Find("z3")} -in"));
        session.StandardInput.Write(Endless);
        session.StandardInput.Close();
        Await(() => File.Exists(Sandbox.PathOf("pids")) && Sandbox.Read("pids").Count('\n') > 1);

        (killsItsSolver ? session.Kill : (Action)session.StandardOutput.Close)();

        Assert.True(session.WaitForExit(Sandbox.Patience));
        Await(() => LivingSolvers is []);
    }

    [Fact]
    public void A_shim_takes_the_solvers_own_arguments_from_any_folder()
    {
        Sandbox.Write("deep/it's.smt2", Script);
        Sandbox.Tailcut("smt", "--shim", "z3", "--log", "a log.csv", "--", Peer.Find("z3")).Expect(0);

        foreach (string argument in (string[])["--version", "\"it's.smt2\"", "-in <\"it's.smt2\"", "missing.smt2"])
        {
            Finished plain = Sandbox.Run("sh", "-c", $"cd deep; z3 {argument}");
            Finished shim = Sandbox.Run("sh", "-c", $"cd deep; ../z3 {argument}");

            Assert.Equal((plain.ExitCode, plain.Output), (shim.ExitCode, shim.Output));
        }

        Assert.Contains("untouched", Sandbox.Read("a log.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_shim_replaces_only_a_shim()
    {
        string solver = Solver("z3", "true");

        Sandbox.Tailcut("smt", "--shim", "shim", "--", solver).Expect(0);
        Sandbox.Tailcut("smt", "--shim", "shim", "--", solver, "-in").Expect(0);
        Assert.Contains("no solver", Sandbox.Tailcut("smt", "--shim", "other", "--", "./shim").Expect(2).Error);
        Assert.Contains("no shim", Sandbox.Tailcut("smt", "--shim", solver, "--", solver).Expect(2).Error);
    }

    private static Process StartDialogue(params string[] solver) => Process.Start(
        new ProcessStartInfo(Sandbox.TailcutPath, ["smt", "--no-history", "--", .. solver])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
}
