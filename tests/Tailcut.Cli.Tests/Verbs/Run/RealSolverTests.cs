namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>Solvers as people install them, with the default policy.</summary>
public sealed class RealSolverTests() : RunTestBase(isPortable: false)
{
    [Fact]
    public void Cadical_answers_through_its_own_exit_code()
    {
        Sandbox.Write("f.cnf", "p cnf 2 2\n1 2 0\n-1 0\n");

        Finished run = Sandbox.Tailcut(
            "run", "--success-exit", "10,20", "--", Peer.Find("cadical"), "-q", "--seed={seed}", "f.cnf");

        Assert.Equal("s SATISFIABLE\nv -1 2 0\n", run.Expect(10).Output);
    }

    [Fact]
    public void MiniZincs_solver_ends_with_it_though_it_has_a_group_of_its_own()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux");
        Peer.Find("fzn-gecode");
        Sandbox.Write(
            "pigeons.mzn", "array[1..30] of var 1..29: h; constraint forall(i, j in 1..30 where i < j)(h[i] != h[j]);");
        using Testing.Running running = Sandbox.StartTailcut(
            "run", "--policy", "none", "--", Peer.Find("minizinc"), "--solver", "gecode", "-r", "{seed}",
            "pigeons.mzn");
        Await(() => ProgramsInTheSandbox().Contains("fzn-gecode"));

        running.Process.Kill();
        running.Finish();

        Assert.DoesNotContain(ProgramsInTheSandbox(), name => name is "minizinc" or "fzn-gecode");
    }

    private string[] ProgramsInTheSandbox() =>
        [.. Directory.GetDirectories("/proc").Select(NameIfInTheSandbox).OfType<string>()];

    private string? NameIfInTheSandbox(string process)
    {
        try
        {
            bool isInside = new DirectoryInfo($"{process}/cwd").LinkTarget == Sandbox.Folder;
            return isInside ? File.ReadAllText($"{process}/comm").TrimEnd() : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
