namespace Tailcut.Cli.Tests.Verbs.Solve;

public sealed class SatEngineTests : IDisposable
{
    private const string Square = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

    private readonly Sandbox _sandbox = new();

    public SatEngineTests() => _sandbox.Write("square.cnf", Square);

    [Theory]
    [InlineData("interleaved")]
    [InlineData("interleaved", "--engine", "auto")]
    [InlineData("interleaved", "--policy", "luby:10", "--jobs", "2")]
    [InlineData("cdcl", "--policy", "glue")]
    [InlineData("cdcl", "--proof", "proof", "--jobs", "2")]
    [InlineData("cdcl", "--engine", "CDCL", "--policy", "luby:100")]
    [InlineData("lookahead", "--noise", "10")]
    public void The_flags_settle_the_engine_before_the_formula_does(string engine, params string[] flags) =>
        Assert.Contains($"{engine} engine", Solve(flags).Expect(20).Error, StringComparison.Ordinal);

    [Fact]
    public void A_proof_replaces_the_file_and_is_text_unless_binary_is_asked_for()
    {
        _sandbox.Write("proof", new string('x', 1000));
        Solve("--proof", "proof").Expect(20);
        Assert.Matches(@"^(d? ?(-?[12] )+0\n)+0\n$", _sandbox.Read("proof"));

        Solve("--proof", "proof", "--proof-format", "binary").Expect(20);
        Assert.Matches("^([ad][\x02-\x05]+\0)+a\0$", _sandbox.Read("proof"));
    }

    [Theory]
    [InlineData("Only the cdcl engine", "--proof", "proof", "--engine", "lookahead")]
    [InlineData("belong to the lookahead", "--proof", "proof", "--noise", "5")]
    [InlineData("needs --proof FILE", "--proof-format", "binary")]
    [InlineData("would overwrite", "--proof", "./square.cnf")]
    [InlineData("folder does not exist", "--proof", "nowhere/proof")]
    [InlineData("learns none", "--engine", "lookahead", "--policy", "glue")]
    [InlineData("counts conflicts", "--proof", "proof", "--policy", "fixed:2s")]
    [InlineData("Use lookahead or cdcl", "--engine", "dpll")]
    public void Flags_that_do_not_fit_are_refused_and_nothing_is_lost(string message, params string[] flags)
    {
        _sandbox.Write("proof", "old");
        Assert.Contains(message, Solve(flags).Expect(2).Error, StringComparison.Ordinal);
        Assert.Equal((Square, "old"), (_sandbox.Read("square.cnf"), _sandbox.Read("proof")));
    }

    public void Dispose() => _sandbox.Dispose();

    private Finished Solve(params string[] flags) => _sandbox.Tailcut(["solve", "square.cnf", .. flags]);
}
