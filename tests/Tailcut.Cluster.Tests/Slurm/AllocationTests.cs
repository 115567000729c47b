namespace Tailcut.Cluster.Tests.Slurm;

public sealed class AllocationTests
{
    [Theory]
    [InlineData("NTASKS=3 TASKS_PER_NODE=2,1", 3)]
    [InlineData("TASKS_PER_NODE=1(x4) JOB_NUM_NODES=4", 4)]
    [InlineData("TASKS_PER_NODE=8(x2),3 JOB_NUM_NODES=3", 19)]
    [InlineData("JOB_NUM_NODES=4", 4)]
    [InlineData("JOB_ID=7", null)]
    public void An_allocation_has_a_worker_for_each_task_however_it_was_asked_for(string variables, int? tasks) =>
        Assert.Equal(tasks, AllocationSteps.TasksIn(Reading(variables)));

    [Theory]
    [InlineData("NTASKS=1 CPUS_PER_TASK=16", 16, 1)]
    [InlineData("NTASKS=1 CPUS_PER_TASK=16", 3, 5)]
    [InlineData("NTASKS=4 CPUS_PER_TASK=6", 2, 6)]
    [InlineData("NTASKS=2 CPUS_PER_TASK=6", 3, 3)]
    [InlineData("NTASKS=4", 4, null)]
    public void Workers_together_never_ask_for_more_CPUs_than_the_job_has(string variables, int workers, int? cpus) =>
        Assert.Equal(cpus, AllocationSteps.CpusFor(workers, Reading(variables)));

    private static Func<string, string?> Reading(string variables) => name => variables.Split(' ')
        .Select(variable => variable.Split('=')).FirstOrDefault(pair => $"SLURM_{pair[0]}" == name)?[1];
}
