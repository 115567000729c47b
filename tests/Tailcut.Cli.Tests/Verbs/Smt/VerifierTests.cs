using System.Text.RegularExpressions;

namespace Tailcut.Cli.Tests.Verbs.Smt;

/// <summary>Real verifiers, with a shim in place of their solver.</summary>
public sealed class VerifierTests : SmtTestBase
{
    private const string Lemmas = """
        lemma Easy(a: seq<int>) ensures |a + a| == 2 * |a| {}
        method Abs(x: int) returns (y: int) ensures y > 0 { y := if x < 0 then -x else x; }
        lemma AlsoEasy(x: int) requires x > 1 ensures x > 0 {}
        """;

    private const string Goals = """
        module M
          use int.Int
          constant y: int
          goal holds: forall x: int. x < y -> x + 1 <= y
          goal fails: forall x: int. x > 0
        end
        """;

    [Fact]
    public void Dafny_says_the_same_over_a_shim_and_is_rescued_by_one()
    {
        string dafny = Peer.Find("dafny");
        Sandbox.Write("a.dfy", Lemmas);
        Sandbox.Write("true.dfy", Lemmas.Split('\n')[0]);
        Sandbox.Tailcut("smt", "--shim", "shim", "--", Peer.Find("z3")).Expect(0);
        string stubborn = Solver("z3", $"case $1 in *version) exec z3 $1; esac; exec {GivingUp("z3")} \"$@\"");
        Sandbox.Tailcut(["smt", "--shim", "rescuer", .. Patient, "--", stubborn]).Expect(0);
        Finished Verify(string solver, string file) => Sandbox.Run(
            dafny, "verify", "--cores", "1", "--verification-time-limit", "100", "--solver-path", solver, file);

        string plain = Verify(Peer.Find("z3"), "a.dfy").Expect(4).Output;

        Assert.Contains("2 verified, 1 error", plain, StringComparison.Ordinal);
        Assert.Equal(plain, Verify("./shim", "a.dfy").Expect(4).Output);
        Assert.Contains("1 verified, 0 errors", Verify("./rescuer", "true.dfy").Output, StringComparison.Ordinal);
        Assert.Contains("rescued", Sandbox.Read("rescuer.rescues"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("z3", "z3_471", "-smt2 -T:%t sat.random_seed=42 smt.random_seed=42 -st %f")]
    [InlineData("cvc5", "cvc4_16", "--stats --tlimit=%t000 %f")]
    public void Why3_says_the_same_over_a_shim_and_is_rescued_by_one(string solver, string driver, string arguments)
    {
        string why3 = Peer.Find("why3");
        Sandbox.Write("a.mlw", Goals);
        Sandbox.Tailcut("smt", "--shim", "shim", "--", Peer.Find(solver)).Expect(0);
        Sandbox.Tailcut(["smt", "--shim", "rescuer", .. Patient, "--", GivingUp(solver)]).Expect(0);
        string[] Prove(string program, params string[] goals)
        {
            Sandbox.Write("why3.conf", $"""
                [main]
                magic = 14
                [prover]
                name = "P"
                version = "1"
                driver = "{driver}"
                command = "{program} {arguments}"
                """);
            string said =
                Sandbox.Run(why3, ["prove", "-C", "why3.conf", "-P", "P", "-t", "100", "a.mlw", .. goals]).Output;
            return [.. Regex.Matches(said, @"result is: (\w+)").Select(one => one.Groups[1].Value)];
        }

        Assert.Equal(["Valid", "Unknown"], Prove(Peer.Find(solver)));
        Assert.Equal(["Valid", "Unknown"], Prove(Sandbox.PathOf("shim")));
        Assert.Equal(["Valid"], Prove(Sandbox.PathOf("rescuer"), "-T", "M", "-G", "holds"));
        Assert.Contains("unsat by", Sandbox.Read("rescuer.rescues"), StringComparison.Ordinal);
    }
}
