namespace Tailcut.Cli.Tests.Verbs.Completion;

public sealed class CompletionTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public CompletionTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        _sandbox.PutTailcutOnPath();
        _sandbox.Variables["HOME"] = _sandbox.DataFolder;
        _sandbox.Write("formula.cnf", "");
    }

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("tailcut slurm c", "cancel collect")]
    [InlineData("tailcut run --success-", "--success-exit --success-match")]
    [InlineData("tailcut learn x --method g", "geometric greedy")]
    [InlineData("tailcut run --on ", "slurm")]
    [InlineData("tailcut solve --quiet fo", "formula.cnf")]
    [InlineData("tailcut run -- solver --po", "")]
    public void Fish_completes(string line, string expected)
    {
        string script = $"tailcut completion fish | source; complete -C '{line}' | cut -f1 | sort";

        Assert.Equal(expected, _sandbox.Run(Peer.Find("fish"), "-c", script).Output.Trim().Replace('\n', ' '));
    }

    // These two complete only on a terminal, which zsh can provide.
    [Theory]
    [InlineData("bash --norc")]
    [InlineData("zsh -f")]
    public void The_tab_key_completes(string shell)
    {
        string script = $$"""
            zmodload zsh/zpty; zpty user {{shell}}
            zpty -w user 'source <(tailcut completion {{shell.Split(' ')[0]}}); echo rea""dy'
            zpty -r user seen '*ready*'
            zpty -w user $'tailcut sol\t--pol\tgam\tfo\t\C-aecho \C-e> typed; exit'
            zpty -r user > /dev/null; cat typed
            """;
        _sandbox.Variables["EDITOR"] = _sandbox.Variables["VISUAL"] = null;

        Assert.Equal(
            "tailcut solve --policy gambler formula.cnf\n", _sandbox.Run(Peer.Find("zsh"), "-c", script).Output);
    }
}
