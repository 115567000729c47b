namespace Tailcut.Records.Tests;

public sealed class LineageTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("FILE")]
    [InlineData("--input=FILE")]
    [InlineData("solver FILE --seed {seed} | tail")]
    public void Input_files_change_the_instance_by_their_content_and_leave_the_family(string argument)
    {
        Lineage Of(string name, string content) =>
            Lineage.OfCommand(["/bin/solver",
                argument.Replace("FILE", _sandbox.Write(name, content), StringComparison.Ordinal), "{seed}"]);
        (Lineage first, Lineage copy, Lineage other) = (Of("a.cnf", "one"), Of("b.cnf", "one"), Of("a.cnf", "two"));
        Assert.Equal(first, copy);
        Assert.Equal(first.Family, other.Family);
        Assert.NotEqual(first.Instance, other.Instance);
    }

    [Fact]
    public void Other_arguments_and_scripts_make_other_families_but_are_not_kept()
    {
        Lineage secret = Lineage.OfCommand(["/bin/solver", "--token=hunter2"]);
        Assert.Matches("^solver-[0-9a-f]{8}$", secret.Family);
        Assert.NotEqual(secret.Family, Lineage.OfCommand(["/bin/solver", "--token=hunter3"]).Family);
        Assert.NotEqual(
            Lineage.OfCommand(["python3", _sandbox.Write("a.py", "1")]).Family,
            Lineage.OfCommand(["python3", _sandbox.Write("b.py", "2")]).Family);
    }

    [Fact]
    public void An_output_that_now_exists_changes_nothing()
    {
        string[] command = ["solver", _sandbox.Write("a.cnf", "one"), "-o", _sandbox.PathOf("answer")];
        Lineage before = Lineage.OfCommand(command);
        _sandbox.Write("answer", "42");
        Assert.Equal(before, Lineage.OfCommand(command));
    }

    [Fact]
    public void Problems_from_standard_input_are_never_taken_for_one_another()
    {
        string file = _sandbox.Write("a.cnf", "one");
        Assert.Equal(Lineage.OfFiles("engine", file), Lineage.OfFiles("engine", file));
        Assert.NotEqual(Lineage.OfFiles("engine", "-"), Lineage.OfFiles("engine", "-"));
    }

    [Fact]
    public async Task A_pipe_is_not_opened()
    {
        _sandbox.Run(Peer.Find("mkfifo"), "pipe").Expect(0);
        Lineage lineage = await Task.Run(() => Lineage.OfCommand(["solver", _sandbox.PathOf("pipe")]))
            .WaitAsync(TimeSpan.FromSeconds(30));
        Assert.Equal(Lineage.OfCommand(["solver"]).Instance, lineage.Instance);
    }
}
