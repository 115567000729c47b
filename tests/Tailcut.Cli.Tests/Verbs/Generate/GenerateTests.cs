namespace Tailcut.Cli.Tests.Verbs.Generate;

public sealed class GenerateTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("p cnf 250 1065\n", "ksat")]
    [InlineData("p cnf 12 22\n", "pigeonhole", "--holes", "3")]
    [InlineData("(:domain logistics)", "logistics")]
    [InlineData("p cnf ", "blocks", "--blocks", "5", "--horizon", "4")]
    public void The_first_line_is_the_command_that_gives_the_same_again(string content, params string[] arguments)
    {
        string output = _sandbox.Tailcut(["generate", .. arguments]).Expect(0).Output;
        Assert.Contains(content, output);
        Assert.Equal(output, _sandbox.Tailcut(output.Split('\n')[0].Split(' ')[2..]).Expect(0).Output);
    }

    [Fact]
    public void Cadical_agrees_on_the_horizon_at_which_a_plan_appears()
    {
        string cadical = Peer.Find("cadical");
        _sandbox.Tailcut("generate", "logistics", "--domain", "d.pddl").Expect(0);
        _sandbox.Write("p.pddl", """
            (define (problem p) (:domain logistics) (:objects x y - airport jet - plane box - package)
              (:init (at jet y) (at box x)) (:goal (at box y)))
            """);
        foreach ((string horizon, int exitCode) in ((string, int)[])[("3", 20), ("4", 10)])
        {
            _sandbox.Tailcut("generate", "horizon", "d.pddl", "p.pddl", "--horizon", horizon, "--output", "f.cnf")
                .Expect(0);
            _sandbox.Run(cadical, "-q", "f.cnf").Expect(exitCode);
        }
    }

    [Theory]
    [InlineData("needs --variables 9", "ksat", "--k", "9", "--variables", "5")]
    [InlineData("smaller", "adder", "--bits", "40")]
    [InlineData("too large", "blocks", "--horizon", "2000000000")]
    public void A_refusal_leaves_the_output_file_as_it_was(string cause, params string[] arguments)
    {
        _sandbox.Write("kept", "mine");
        Assert.Contains(cause, _sandbox.Tailcut(["generate", .. arguments, "--output", "kept"]).Expect(2).Error);
        Assert.Equal("mine", _sandbox.Read("kept"));
    }
}
