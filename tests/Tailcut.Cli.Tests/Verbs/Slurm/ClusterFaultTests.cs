namespace Tailcut.Cli.Tests.Verbs.Slurm;

public sealed class ClusterFaultTests : ClusterTestBase
{
    [Theory]
    [InlineData("invalid partition", "--partition", "none")]
    [InlineData("could not follow jobs made with --array", "--sbatch=--array=1-2")]
    [InlineData("could not follow jobs made with --cluster", "--sbatch=--cluster=other")]
    [InlineData("could not follow jobs made with -Q", "--sbatch=-Q")]
    [InlineData("With --shared, name one", "--shared", "nowhere")]
    public void A_call_that_cannot_be_submitted_names_the_cause(string cause, params string[] options)
    {
        Assert.Contains(cause, Sandbox.Tailcut(OnSlurm("run", "true", options)).Expect(125).Error);
        AssertNothingIsLeft();
    }

    [Fact]
    public void Jobs_are_not_sent_to_a_cluster_that_only_sbatch_knows()
    {
        Sandbox.Variables["SBATCH_CLUSTERS"] = "other";

        Assert.Contains("SLURM_CLUSTERS", Sandbox.Tailcut(OnSlurm("run", "true")).Expect(125).Error);
        AssertNothingIsLeft();
    }

    [Fact]
    public void A_missing_sbatch_is_named()
    {
        Finished run =
            Sandbox.Run("env", "PATH=/nowhere", Sandbox.TailcutPath, "run", "--on", "slurm", "--", "/bin/true");

        Assert.Contains("sbatch, which is not on your PATH", run.Expect(125).Error);
    }

    [Fact]
    public void A_folder_that_the_nodes_cannot_see_is_named()
    {
        // Both nodes are this machine, so the job is given a script in which the folder has another name.
        Intercept("sbatch", """sed -i "s|^shared='|shared='/elsewhere|" tailcut-*/worker.sh; exec $real "$@" """);

        Assert.Contains("cannot see or write to", Sandbox.Tailcut(OnSlurm("sample", "true")).Expect(2).Error);
        AssertNothingIsLeft();
    }

    [Fact]
    public void A_program_that_the_nodes_cannot_see_is_named()
    {
        Intercept("sbatch", """rm bin/solver; exec $real "$@" """);
        File.CreateSymbolicLink(Sandbox.PathOf("bin/solver"), "/bin/true");

        Finished run = Sandbox.Tailcut("run", "--on", "slurm", "--", "solver", "{seed}").Expect(127);

        Assert.Matches("On node .*solver", run.Error);
        AssertNothingIsLeft();
    }
}
