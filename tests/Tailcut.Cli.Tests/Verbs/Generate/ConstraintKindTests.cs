namespace Tailcut.Cli.Tests.Verbs.Generate;

public sealed class ConstraintKindTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("qwh --order 12 --balanced")]
    [InlineData("qcp --order 8 --holes 50 --seed 1")]
    [InlineData("round-robin --teams 8")]
    [InlineData("flat --vertices 60")]
    [InlineData("morphed --vertices 30 --colors 7 --seed 1")]
    public void Peers_solve_each_form_and_the_first_line_gives_it_again(string arguments)
    {
        string flat = _sandbox.Tailcut(["generate", .. arguments.Split(' '), "--format", "fzn"]).Expect(0).Output;
        string[] again = flat.Split('\n')[0].Split(' ')[2..];
        Assert.Equal(flat, _sandbox.Tailcut(again).Expect(0).Output);
        _sandbox.Tailcut([.. again[..^2], "--output", "f.cnf"]).Expect(0);
        _sandbox.Run(Peer.Find("cadical"), "-q", "f.cnf").Expect(10);
        Assert.Contains("----------", _sandbox.Run(Peer.Find("fzn-gecode"), _sandbox.Write("f.fzn", flat)).Output);
    }

    [Fact]
    public void MiniZinc_reads_the_data_for_the_example_model()
    {
        _sandbox.Tailcut("generate", "qwh", "--order", "6", "--output", "q.dzn").Expect(0);
        _sandbox.Tailcut("minizinc", "register", "--folder", ".").Expect(0);
        Finished run = _sandbox.Run(
            Peer.Find("minizinc"), "--solver", "./tailcut.msc", Repository.Find("examples/quasigroup.mzn"), "q.dzn");
        Assert.Contains("----------", run.Expect(0).Output);
    }

    [Theory]
    [InlineData("must be even", "round-robin --teams 7")]
    [InlineData("only 16 cells", "qwh --order 4 --holes 17")]
    [InlineData("room for only", "flat --vertices 6 --edges 13")]
    public void What_cannot_be_made_is_refused(string cause, string arguments) =>
        Assert.Contains(cause, _sandbox.Tailcut(["generate", .. arguments.Split(' ')]).Expect(2).Error);
}
