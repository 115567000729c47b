namespace Tailcut.Cli.Tests.Verbs.Slurm;

public sealed class ClusterRunTests : ClusterTestBase
{
    private const string Waiting = "echo $1 >> begun; until [ -e go ]; do sleep 0.1; done; echo $1";

    [Fact]
    public void The_first_checked_success_comes_back_with_its_files_and_all_runs_are_recorded()
    {
        const string Script = "echo $1 >> begun; [ $(wc -l < begun) -gt 5 ] || sleep 600; "
            + "echo $1 | tee $2/answer; echo aside >&2";

        Finished run = Sandbox.Tailcut(OnSlurm(
            "run", Script, "--jobs", "2", "--policy", "fixed:300ms", "--keep", "best", "--family", "race",
            "--check", "[ $(({seed} % 2)) = 0 ]")).Expect(0);

        int seed = Json.GetProperty("seed").GetInt32();
        Assert.Equal((0, $"{seed}\n", $"{seed}\n"), (seed % 2, run.Output, Sandbox.Read("best/answer")));
        Assert.Contains("aside\n", run.Error);
        Assert.Distinct(Logged.Select(row => row["seed"]));
        Assert.Subset(Logged.Select(row => row["seed"]).ToHashSet(), Lines("begun").ToHashSet());
        Assert.Equal(Logged.Length, Json.GetProperty("attempts").GetInt32());
        Assert.Equal(Logged.Length + 1, Sandbox.Tailcut("history", "export", "race").Output.Count('\n'));
        AssertNothingIsLeft();
    }

    [Fact]
    public void Arguments_input_and_options_arrive_unchanged()
    {
        string[] words = ["two words", "it's \"so\"", "$HOME `id` %j %%", "a\n#SBATCH --hold\n", "", "\\é"];
        string shared = Directory.CreateDirectory(Sandbox.PathOf("it's 100%j\n#SBATCH $odd")).FullName;
        const string Script = """printf '[%s]' "$@" $SLURM_JOB_PARTITION $SLURM_CPUS_PER_TASK; cat""";

        using Testing.Running run = Sandbox.StartTailcut(
        [
            "run", "--on", "slurm", "--shared", shared, "--partition", "urgent", "--time", "5", "--sbatch=-c 2",
            "--policy", "none", "--", "sh", "-c", Script, "sh", .. words,
        ]);

        Assert.Equal($"[{string.Join("][", words)}][urgent][2]input", run.Finish([.. "input"u8]).Expect(0).Output);
        Assert.Empty(Directory.GetFileSystemEntries(shared));
    }

    [Fact]
    public void The_best_score_of_all_workers_wins_and_the_seeds_are_those_of_one_machine()
    {
        string[] options = ["--seed", "7", "--max-attempts", "9", "--policy", "none", "--minimize", @"\d+"];

        Finished run = Sandbox.Tailcut(OnSlurm("run", "echo $1", [.. options, "--jobs", "2"])).Expect(0);

        Assert.Equal(9, Logged.Length);
        Assert.Equal(Sandbox.Tailcut(["run", .. options, "--", "echo", "{seed}"]).Expect(0).Output, run.Output);
    }

    [Fact]
    public void A_command_that_always_fails_gives_its_own_words_and_code()
    {
        Finished run = Sandbox.Tailcut(OnSlurm("run", "echo no such flag >&2; exit 3", "--policy", "none")).Expect(3);

        Assert.Contains("no such flag", run.Error);
        Assert.Contains("another seed will not help", run.Error);
    }

    [Fact]
    public void A_timeout_cancels_workers_that_are_still_queued()
    {
        Sandbox.Tailcut(OnSlurm("run", "true", "--timeout", "2s", "--jobs", "2", "--sbatch=--hold")).Expect(124);

        Assert.Equal(0, Json.GetProperty("cost").GetDouble());
        AssertNothingIsLeft();
    }

    [Fact]
    public void An_interrupt_cancels_our_jobs_and_no_others()
    {
        string other = Submit("sleep 600", "--job-name=tailcut");
        using Testing.Running run = Sandbox.StartTailcut(OnSlurm("run", Waiting, "--jobs", "4", "--policy", "none"));
        Await(() => Lines("begun").Length == 3);

        Signal("TERM", $"{run.Process.Id}");

        run.Finish().Expect(143);
        Assert.Equal([other], Jobs());
        Assert.Equal(["cutoff", "cutoff", "cutoff"], Logged.Select(row => row["status"]));
    }

    [Fact]
    public void A_preempted_attempt_is_a_cut_off_run_and_the_queue_costs_nothing()
    {
        using Testing.Running run = Sandbox.StartTailcut(OnSlurm("run", Waiting, "--policy", "none"));
        Await(() => Lines("begun").Length == 1);

        Submit("touch go; sleep 3", "--partition=urgent", "--nodes=2", "--exclusive");

        string winner = run.Finish([]).Expect(0).Output.Trim();
        Assert.Equal(
            [(Lines("begun")[0], "cutoff", "lost"), (winner, "solved", "solved")],
            Logged.Select(row => (row["seed"], row["status"], row["reason"])));
        Assert.True(Number(Logged[1]["cost"]) < 3);
    }

    [Fact]
    public void Workers_stop_at_the_first_success_when_the_submitter_is_dead()
    {
        using Testing.Running run = Sandbox.StartTailcut(OnSlurm(
            "run", $"mkdir first || sleep 600; {Waiting}", "--jobs", "3", "--policy", "none", "--sbatch=-c 2"));
        Await(() => Lines("begun").Length == 1);
        run.Process.Kill();
        run.Process.WaitForExit();

        Sandbox.Write("go", "");

        Await(() => Jobs().Length == 0);
        string folder = Directory.GetDirectories(Sandbox.Folder, "tailcut-*").Single();
        Assert.Equal(Sandbox.Read("begun"), Sandbox.Tailcut("slurm", "collect", folder).Expect(0).Output);
        AssertNothingIsLeft();
    }

    [Fact]
    public void A_detached_call_is_collected_and_attached_with_no_run_recorded_twice()
    {
        string folder = Detach($"mkdir first && exit 1; {Waiting}");

        Sandbox.Tailcut("slurm", "collect", folder).Expect(75);
        Assert.Single(Logged);
        Sandbox.Write("go", "");

        Assert.Equal(Sandbox.Read("begun"), Sandbox.Tailcut("slurm", "attach", folder).Expect(0).Output);
        Assert.Equal(["failed", "solved"], Logged.Select(row => row["status"]));
        Assert.Contains("No call is waiting", Sandbox.Tailcut("slurm", "attach", folder).Expect(2).Error);
    }

    [Fact]
    public void A_detached_call_can_be_cancelled()
    {
        Sandbox.Tailcut("slurm", "cancel", Detach(Waiting)).Expect(0);

        Assert.Equal("cutoff", Assert.Single(Logged)["status"]);
        AssertNothingIsLeft();
    }

    [Fact]
    public void Inside_an_allocation_its_tasks_are_the_workers()
    {
        const string Script = "echo $SLURM_JOB_ID >> begun; "
            + "until [ $(wc -l < begun) = 3 ]; do sleep 0.1; done; mkdir first || sleep 600";
        string call = string.Join(' ', OnSlurm("run", Script, "--policy", "none").Select(word => $"'{word}'"));

        string job = Submit($"{Sandbox.TailcutPath} {call} 2> said; echo $? > code", "--ntasks=3");

        Await(() => Lines("code").Length == 1);
        Assert.True(Lines("code")[0] == "0", Sandbox.Read("said"));
        Assert.Equal([job, job, job], Lines("begun"));
        Assert.Equal(["cutoff", "cutoff", "solved"], Logged.Select(row => row["status"]).Order());
    }

    [Theory]
    [InlineData("--nodes=2", "")]
    [InlineData("--cpus-per-task=2", "--jobs 2")]
    public void An_allocation_of_nodes_or_of_CPUs_is_shared_by_several_workers(string request, string jobs)
    {
        // From Slurm 23.11 on, srun takes the job's CPUs for each task unless it is told otherwise.
        Intercept("srun", """exec $real ${SLURM_CPUS_PER_TASK:+--cpus-per-task=$SLURM_CPUS_PER_TASK} "$@" """);
        const string Script = "echo $1 >> begun; until [ $(wc -l < begun) -ge 2 ]; do sleep 0.1; done";
        string[] options = ["--policy", "none", .. jobs.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        string call = string.Join(' ', OnSlurm("run", Script, options).Select(word => $"'{word}'"));

        Submit($"{Sandbox.TailcutPath} {call} 2> said; echo $? > code", request);

        Await(() => Lines("code").Length == 1);
        Assert.True(Lines("code")[0] == "0", Sandbox.Read("said"));
    }

    [Fact]
    public void A_task_that_shows_a_failed_node_before_its_requeue_is_not_submitted_again()
    {
        Intercept("squeue", """
            case "$*" in *ArrayJobID*) ;; *) exec $real "$@" ;; esac
            if mkdir seen 2>/dev/null; then $real "$@" | sed -E 's/RUNNING|PENDING/NODE_FAIL/'
            else touch go; exec $real "$@"; fi
            """);
        Intercept("sbatch", """echo >> submitted; exec $real "$@" """);

        Sandbox.Tailcut(OnSlurm("run", Waiting, "--policy", "none")).Expect(0);

        Assert.Single(Lines("submitted"));
    }

    [Fact]
    public void A_final_failure_and_the_options_of_an_attempt_need_nothing_special()
    {
        Finished run = Sandbox.Tailcut(OnSlurm(
            "run", "echo $1; echo wrong >&2; exit 4", "--final-exit", "4", "--seed-range", "5-5", "--cost", "cpu",
            "--keep-logs", "logs")).Expect(4);

        Assert.Equal(("5\n", "5\nwrong\n"), (run.Output, Sandbox.Read("logs/attempt-1-seed-5.log")));
        Assert.Equal(("cpu-seconds", "exit 4"), (Logged[0]["unit"], Logged[0]["reason"]));
        Assert.True(Number(Logged[0]["cpu"]) > 0);
    }

    [Theory]
    [InlineData("50", 0, "--max-attempts", "400")]
    [InlineData("-1", 1, "--max-attempts", "6")]
    public void A_target_is_sought_by_all_workers(string target, int exitCode, params string[] limit)
    {
        Finished run = Sandbox.Tailcut(OnSlurm(
            "run", "echo $(($1 % 1000))",
            ["--jobs", "2", "--seed", "1", "--minimize", @"\d+", "--target", target, .. limit])).Expect(exitCode);

        double best = Logged.Where(row => row["score"] != "").Min(row => Number(row["score"]));
        Assert.Equal(exitCode == 0, Json.GetProperty("target_met").GetBoolean());
        Assert.InRange(Number(run.Output), best, exitCode == 0 ? 50 : best);
    }

    private string Detach(string script)
    {
        string folder = Sandbox.Tailcut(OnSlurm("run", script, "--policy", "none", "--detach")).Expect(0).Output.Trim();
        Await(() => Lines("begun").Length == 1);
        return folder;
    }
}
