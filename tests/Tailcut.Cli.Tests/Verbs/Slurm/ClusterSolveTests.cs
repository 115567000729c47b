namespace Tailcut.Cli.Tests.Verbs.Slurm;

public sealed class ClusterSolveTests : ClusterTestBase
{
    private static readonly string[] Solve =
        ["solve", "--on", "slurm", "--jobs", "2", "--log", "runs.csv", "--json", "result.json"];

    [Fact]
    public void A_formula_on_standard_input_gets_a_model()
    {
        using Testing.Running solve = Sandbox.StartTailcut(Solve);

        Finished solved = solve.Finish([.. "p cnf 2 2\n-1 0\n1 2 0\n"u8]).Expect(10);

        Assert.Equal("s SATISFIABLE\nv -1 2 0\n", solved.Output);
        Assert.Equal([-1, 2], Json.GetProperty("model").EnumerateArray().Select(literal => literal.GetInt32()));
        AssertNothingIsLeft();
    }

    [Fact]
    public void A_proof_is_shared_among_the_workers()
    {
        WritePigeons(10);

        Sandbox.Tailcut([.. Solve, "f.cnf", "--engine", "lookahead", "--policy", "none"]).Expect(20);

        Assert.Equal("shared", Logged.First(row => row["status"] == "solved")["reason"]);
        Assert.DoesNotContain("solve-", Sandbox.Tailcut("history").Output);
    }

    [Fact]
    public void The_best_solution_so_far_comes_back_on_cancelling()
    {
        Sandbox.Write("f.tsp", Sandbox.Tailcut("generate", "tsp", "--cities", "600", "--seed", "1").Expect(0).Output);
        string folder = Sandbox.Tailcut([.. Solve, "f.tsp", "--detach"]).Expect(0).Output.Trim();
        Await(() => Directory.GetFiles(Path.Join(folder, "journals")).Any(path => new FileInfo(path).Length > 0));

        Assert.Contains("TOUR_SECTION", Sandbox.Tailcut("slurm", "cancel", folder).Expect(0).Output);
    }

    [Fact]
    public void A_file_that_changes_while_the_workers_wait_is_refused()
    {
        WritePigeons(3);
        Intercept("sbatch", """echo 'p cnf 1 0' > f.cnf; exec $real "$@" """);

        Assert.Contains("not the file that was submitted", Sandbox.Tailcut([.. Solve, "f.cnf"]).Expect(2).Error);
    }

    private void WritePigeons(int holes) =>
        Sandbox.Write("f.cnf", Sandbox.Tailcut("generate", "pigeonhole", "--holes", $"{holes}").Expect(0).Output);
}
