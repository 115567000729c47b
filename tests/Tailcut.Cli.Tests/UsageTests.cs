namespace Tailcut.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("solve -x f.cnf", "There is no option -x. See 'tailcut solve --help'.")]
    [InlineData("solve --all-solutions --sed 1", "There is no option --sed.")]
    [InlineData("replay runs.csv --policy auto --repeat 3", "There is no option --repeat.")]
    [InlineData("generate ksat --holes 3", "See 'tailcut generate ksat --help'.")]
    [InlineData("solve f.cnf --log --quiet", "--log: It needs a value before --quiet.")]
    [InlineData("completion ksh", "one of: 'bash' 'zsh' 'fish'. See")]
    [InlineData("slurm", "Name one of attach, collect, cancel.")]
    [InlineData("history shwo", "'shwo' is not one of list, show, export, forget.")]
    [InlineData("sovle f.cnf", "is not one of run, retry, ")]
    public void A_mistyped_word_is_named(string line, string message) =>
        Assert.Contains(message, _sandbox.Tailcut(line.Split(' ')).Expect(2).Error);

    [Fact]
    public void The_help_uses_the_installed_name() =>
        Assert.Contains("  tailcut solve [<FILE>...]", _sandbox.Tailcut("solve", "-h").Expect(0).Output);

    [Fact]
    public void Running_out_of_memory_is_one_message()
    {
        _sandbox.Variables["DOTNET_GCHeapHardLimit"] = "0x4000000";
        _sandbox.Write("wide.cnf", "p cnf 50000000 1\n1 50000000 0\n");

        Assert.Matches(@"\Atailcut: error: Out of memory.*\n\z", _sandbox.Tailcut("solve", "wide.cnf").Expect(2).Error);
    }
}
