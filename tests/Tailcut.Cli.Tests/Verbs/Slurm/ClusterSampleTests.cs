namespace Tailcut.Cli.Tests.Verbs.Slurm;

public sealed class ClusterSampleTests : ClusterTestBase
{
    [Fact]
    public void More_workers_than_an_array_holds_make_the_runs_of_one_machine()
    {
        Sandbox.Write("f.cnf", Sandbox.Tailcut("generate", "ksat", "--variables", "90", "--seed", "1").Output);
        string[] sample = ["sample", "f.cnf", "--engine", "lookahead", "--runs", "60", "--cutoff", "20", "--seed", "3"];

        Finished there = Sandbox.Tailcut([.. sample, "--on", "slurm", "--jobs", "5"]).Expect(0);

        Assert.Contains("5 workers in 2 jobs", there.Error);
        Assert.Equal(Sandbox.Tailcut(sample).Expect(0).Output.Split('\n').Order(), there.Output.Split('\n').Order());
        AssertNothingIsLeft();
    }

    [Fact]
    public void Every_run_is_there_once_though_workers_are_killed_requeued_and_cancelled()
    {
        // The attempt's parent is its keeper, whose parent is the worker. A run that is lost twice is not made again.
        const string Script = """
            echo $1 >> begun
            seed=$1 job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
            due() { [ $(wc -l < begun) -ge $1 ] && [ $(grep -cx $seed begun) = 1 ] && mkdir $2; }
            if due 10 killed; then kill -KILL $(cut -d' ' -f4 /proc/$PPID/stat)
            elif due 20 requeued; then scontrol requeue $job
            elif due 30 cancelled; then scancel $job
            else exit 0; fi
            exec sleep 600
            """;

        Sandbox.Tailcut(OnSlurm("sample", Script, "--runs", "80", "--jobs", "2", "--family", "f")).Expect(0);

        Assert.Equal(Enumerable.Range(1, 80), Logged.Select(row => (int)Number(row["attempt"])).Order());
        Assert.All(Logged, row => Assert.Equal("solved", row["status"]));
        Assert.All(["killed", "requeued", "cancelled"], blow => Assert.True(Directory.Exists(Sandbox.PathOf(blow))));

        // Only the three attempts that the blows met are made again.
        Assert.Equal(83, Lines("begun").Length);
        Assert.Equal(81, Sandbox.Tailcut("history", "export", "f").Output.Count('\n'));
        AssertNothingIsLeft();
    }

    [Fact]
    public void A_run_that_kills_its_worker_twice_is_cut_off()
    {
        const string Script = "mkdir first && echo $1 > fatal; [ $1 != $(cat fatal) ] && exit; "
            + "kill -KILL $(cut -d' ' -f4 /proc/$PPID/stat); sleep 600";

        Sandbox.Tailcut(OnSlurm("sample", Script, "--runs", "3")).Expect(0);

        Assert.Equal(["lost", "solved", "solved"], Logged.Select(row => row["reason"]));
    }

    [Fact]
    public void A_sample_outlasts_a_controller_that_is_away()
    {
        string controller = File.ReadAllText(Path.Join(Path.GetDirectoryName(Configuration), "slurmctld.pid")).Trim();
        Intercept("squeue", """$real "$@" || { touch failed; exit 1; }""");
        using Testing.Running sample = Sandbox.StartTailcut(
            OnSlurm("sample", "touch begun; until [ -e go ]; do sleep 0.1; done", "--runs", "4"));
        Await(() => File.Exists(Sandbox.PathOf("begun")));

        Signal("STOP", controller);
        try
        {
            Await(() => File.Exists(Sandbox.PathOf("failed")));
        }
        finally
        {
            Signal("CONT", controller);
        }

        Sandbox.Write("go", "");
        Assert.Contains("controller does not answer", sample.Finish([]).Expect(0).Error);
        Assert.Equal(4, Logged.Length);
    }

    [Fact]
    public void A_limit_on_submitted_jobs_is_met_with_smaller_arrays()
    {
        // A real limit needs Slurm's accounting database. These are its words.
        Intercept("sbatch", """
            case "$*" in *--array=0-[2-9]*) echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1 ;; esac
            exec $real "$@"
            """);

        Finished sample = Sandbox.Tailcut(OnSlurm("sample", "true", "--runs", "9", "--jobs", "4")).Expect(0);

        Assert.Contains("4 workers in 2 jobs", sample.Error);
        Assert.Equal(9, Logged.Length);
    }
}
