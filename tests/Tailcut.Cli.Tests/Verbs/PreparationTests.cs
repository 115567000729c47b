namespace Tailcut.Cli.Tests.Verbs;

public sealed class PreparationTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    // Nobody writes to the pipe, so a verb that waited for it would never end.
    [Theory]
    [InlineData("solve stalled", 0, "\"status\": \"timeout\"")]
    [InlineData("estimate stalled", 124, "\"size\": null")]
    [InlineData("sample stalled --log runs.csv", 0, "\"finished\": false")]
    [InlineData("sample f.cnf stalled --runs 1 --log runs.csv", 0, "\"finished\": false")]
    public void The_timeout_holds_while_a_problem_is_read(string line, int exitCode, string field)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs named pipes");
        _sandbox.Write("f.cnf", "p cnf 2 1\n1 2 0\n");
        _sandbox.Run("mkfifo", "stalled").Expect(0);

        _sandbox.Tailcut([.. line.Split(' '), "--timeout", "2s", "--json", "result.json"]).Expect(exitCode);

        Assert.Contains(field, _sandbox.Read("result.json"));
    }
}
