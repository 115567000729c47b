namespace Tailcut.Cli.Tests.Output;

public sealed class OutputTests : IDisposable
{
    private const string Formula = "p cnf 2 1\n1 2 0\n";

    private readonly Sandbox _sandbox = new();

    public OutputTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux's devices");
        _sandbox.PutTailcutOnPath();
        _sandbox.Write("f.cnf", Formula);
    }

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("is an input", "tailcut sample f.cnf --log runs.csv --json f.cnf")]
    [InlineData("is an input", "tailcut run --json f.cnf -- cat f.cnf")]
    [InlineData("is an input", "tailcut solve --json f.cnf < f.cnf")]
    [InlineData("is an input", "ln -s . here; tailcut estimate here/f.cnf --json f.cnf")]
    [InlineData("is an input", "tailcut generate horizon f.cnf p.pddl --horizon 1 --output f.cnf")]
    [InlineData("is the history", "tailcut history --history new.db --json new.db")]
    [InlineData("same place", "tailcut solve f.cnf --log out --json ./out")]
    [InlineData("same place", "tailcut generate blocks --domain out --output out")]
    public void No_output_overwrites_what_the_call_uses(string message, string line)
    {
        Assert.Contains(message, Shell(line).Error);
        Assert.Equal(Formula, _sandbox.Read("f.cnf"));
        Assert.Single(Directory.GetFiles(_sandbox.Folder));
    }

    [Fact]
    public void Several_outputs_may_be_thrown_away() =>
        Shell("tailcut solve f.cnf --json /dev/null --proof /dev/null").Expect(10);

    [Theory]
    [InlineData("standard output: It cannot be written: No space left on device.", "solve f.cnf > /dev/full")]
    [InlineData("standard output: It cannot be written: It is closed.", "solve f.cnf >&-")]
    [InlineData("/dev/full: It cannot be written: No space left on device.", "generate ksat --output /dev/full")]
    public void A_result_that_cannot_be_written_is_an_error(string message, string line) =>
        Assert.Equal($"tailcut: error: {message}\n", Shell($"tailcut {line}").Expect(2).Error);

    [Theory]
    [InlineData("generate ksat --variables 9000 --output old")]
    [InlineData("generate tsp --cities 9000 --output old")]
    [InlineData("solve wide.cnf --no-history --json old")]
    [InlineData("analyze runs.txt --html old")]
    public void A_full_disk_leaves_the_old_file_as_it_was(string line)
    {
        _sandbox.Write("old", "good");
        _sandbox.Write("wide.cnf", "p cnf 9000 1\n1 0\n");
        _sandbox.Write("runs.txt", string.Join('\n', Enumerable.Range(1, 100).Select(run => run * run)));
        _sandbox.Variables["DOTNET_EnableWriteXorExecute"] = "0";

        Assert.Contains("largest size",
            Shell($"trap '' XFSZ; ulimit -f 16; tailcut {line} > /dev/null").Expect(2).Error);

        Assert.Equal("good", _sandbox.Read("old"));
        Assert.Empty(Directory.GetFiles(_sandbox.Folder, ".*"));
    }

    [Fact]
    public void A_replaced_file_keeps_its_permissions_and_the_links_to_it() => Assert.Equal(
        "600\nc tailcut\n",
        Shell("echo old > real; chmod 600 real; ln -s real link; tailcut generate pigeonhole --output link; "
            + "test -L link && stat -c %a real && head -c 9 real && echo").Expect(0).Output);

    [Theory]
    [InlineData("--version")]
    [InlineData("solve --help")]
    [InlineData("solve f.cnf")]
    [InlineData("run -- printenv TERM")]
    public void The_terminal_is_never_put_into_keypad_mode(string line)
    {
        string seen = Shell($"TERM=xterm script -qc 'tailcut {line}' /dev/null").Output;

        Assert.Contains(line.StartsWith("run", StringComparison.Ordinal) ? "xterm" : "\r\n", seen);
        Assert.DoesNotContain("\e=", seen, StringComparison.Ordinal);
    }

    [Fact]
    public void A_call_that_is_killed_leaves_no_empty_result()
    {
        // The pipe opens once Tailcut reads it, which is after it has tried its outputs.
        Shell("mkfifo runs; tailcut learn runs --output policy.json & exec 3> runs; kill -KILL $!; wait");

        Assert.False(File.Exists(_sandbox.PathOf("policy.json")));
    }

    [Fact]
    public void Closed_streams_do_not_disturb_a_command() =>
        Assert.Equal("1\n", Shell("tailcut run -- sh -c 'cat; echo 1; echo 2 >&2' <&- 2>&-").Expect(0).Output);

    private Finished Shell(string line) => _sandbox.Run("sh", "-c", line);
}
