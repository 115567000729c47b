namespace Tailcut.Cli.Tests.Options;

/// <summary>In these scripts, $e is the Latin-1 byte for é.</summary>
public sealed class RawPathTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public RawPathTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux's file names");
        _sandbox.PutTailcutOnPath();
    }

    public void Dispose()
    {
        _sandbox.Run("sh", "-c", "rm -rf ./* \"$TMPDIR\"/*");
        _sandbox.Dispose();
    }

    [Theory]
    [InlineData("", "$e")]
    [InlineData("mkdir d$e;", "d$e/")]
    [InlineData("mkdir d$e; cd d$e;", "")]
    public void Inputs_outputs_and_the_history_have_the_names_that_were_given(string setup, string prefix) => Expect(
        "2\n1\n1\n1\n",
        $"""
        {setup} p={prefix}; tailcut generate pigeonhole --holes 3 --output "$p"f.cnf; echo old > "$p"j
        tailcut solve "$p"f.cnf --engine lookahead --policy none --log "$p"l --json "$p"j --history "$p"h > /dev/null
        wc -l < "$p"l; grep -c unsatisfiable "$p"j; head -c 6 "$p"h | grep -c SQLite
        tailcut history --history "$p"h | grep -c solve-lookahead
        """);

    [Theory]
    [InlineData("", "k$e")]
    [InlineData("mkdir k$e;", "k$e")]
    [InlineData("mkdir d$e;", "d$e/k")]
    public void The_winners_folder_is_kept_and_the_losers_are_removed(string setup, string kept) => Expect(
        "made\n0\n",
        $$"""
        {{setup}} tailcut run --keep {{kept}} -- sh -c 'mkdir $0/s$1; echo made > $0/s$1/f$1; test -e once ||
            { touch once; exit 1; }' {dir} $e {seed}
        cat {{kept}}/s$e/f$e; find . -name '.tailcut-*' | wc -l
        """);

    [Fact]
    public void An_output_does_not_overwrite_an_input() =>
        Expect("2\nkept\n", "echo kept > $e; tailcut solve $e --json ./$e; echo $?; cat $e");

    private void Expect(string output, string script)
    {
        Finished run = _sandbox.Run("sh", "-c", $"e=$(printf '\\351'); {script}");
        Assert.True(output == run.Output, $"{run.Output}\n{run.Error}");
    }
}
