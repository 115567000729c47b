namespace Tailcut.Cluster.Tests.Slurm;

public sealed class JobArraysTests
{
    [Theory]
    [InlineData("MaxArraySize            = 1001\n", 1000)]
    [InlineData("MaxArraySize = 0\n", 1)]
    [InlineData("MaxArraySize = 40001\nSchedulerParameters = bf_continue,max_array_tasks=50\n", 50)]
    public void An_array_keeps_within_both_limits(string configuration, int size) =>
        Assert.Equal(size, JobArrays.ArraySizeIn(configuration));

    [Theory]
    [InlineData("12   3    FAILED         18176  NonZeroExitCode", 3, 71, true, false)]
    [InlineData("12   3    FAILED         71:0   NonZeroExitCode", 3, 71, true, false)]
    [InlineData("12   2    RUNNING        0:0    None", 2, 0, false, false)]
    [InlineData("12   1    CANCELLED      0:15   None", 1, 0, true, true)]
    [InlineData("12   N/A  OUT_OF_MEMORY  253    OutOfMemory", 0, 0, true, false)]
    [InlineData("12   1    TIMEOUT        15     TimeLimit", 1, 0, true, true)]
    [InlineData("12   1    PENDING        0      ReqNodeNotAvail, Reserved for maintenance", 1, 0, false, false)]
    public void A_task_is_read_from_its_line(string line, int index, int exitCode, bool isOver, bool wasCalledOff)
    {
        SlurmTask task = JobArrays.ReadTask(line)!;

        Assert.Equal(
            (index, exitCode, isOver, wasCalledOff), (task.Index, task.ExitCode, task.IsOver, task.WasCalledOff));
    }
}
