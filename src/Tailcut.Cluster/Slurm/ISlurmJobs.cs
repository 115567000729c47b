namespace Tailcut.Cluster;

/// <summary>Where one call's workers run: in job arrays, or in steps of an allocation. It sees no other jobs.</summary>
internal interface ISlurmJobs
{
    static ISlurmJobs Of(CallFolder folder, Manifest manifest, string[] sbatchOptions) =>
        manifest.Allocation is { } allocation
            ? new AllocationSteps(allocation, manifest.JobName, folder, manifest.Workers)
            : new JobArrays(manifest.JobName, WorkerScript.PathIn(folder), sbatchOptions);

    /// <summary>Starts as many of these workers, from the first on, as Slurm will take in one job.</summary>
    /// <exception cref="SlurmBusyException">It takes none for now.</exception>
    /// <exception cref="InputException">It never will.</exception>
    SlurmJob Start(IReadOnlyList<int> workers, CancellationToken stop);

    /// <summary>The tasks that Slurm still knows of, ended ones included.</summary>
    /// <exception cref="SlurmBusyException">The controller does not answer.</exception>
    IReadOnlyList<SlurmTask> Survey(CancellationToken stop);

    /// <summary>Cancels tasks. False if the controller did not answer.</summary>
    /// <param name="waitingOnly">Whether to spare those that run.</param>
    /// <param name="stop">Throws when cancelled.</param>
    bool Cancel(bool waitingOnly, CancellationToken stop);
}

/// <summary>A job array or a step, whose task i is the worker <c>Workers[i]</c>.</summary>
internal sealed record SlurmJob(string Id, int[] Workers);

/// <summary>One task, as Slurm sees it.</summary>
/// <param name="Job">Its <see cref="SlurmJob.Id"/>.</param>
/// <param name="Index">Its place in that job; null stands for all places.</param>
/// <param name="State">One of squeue's state codes, in the long form.</param>
/// <param name="ExitCode">The script's own; 0 while it runs, and if a signal ended it.</param>
/// <param name="Reason">Why it waits, or failed.</param>
internal sealed record SlurmTask(string Job, int? Index, string State, int ExitCode, string Reason)
{
    /// <summary>Whether Slurm will never run it again. A requeued task is pending.</summary>
    public bool IsOver => State is "BOOT_FAIL" or "CANCELLED" or "COMPLETED" or "DEADLINE" or "FAILED" or "NODE_FAIL"
        or "OUT_OF_MEMORY" or "PREEMPTED" or "REVOKED" or "TIMEOUT";

    /// <summary>Whether it shows as over, but Slurm may be about to put it back in the queue.</summary>
    public bool MayBeRequeued => State is "BOOT_FAIL" or "NODE_FAIL" or "PREEMPTED";

    /// <summary>Whether it waits in the queue, perhaps for a person to release it.</summary>
    public bool IsWaiting => State is "PENDING" or "REQUEUE_HOLD" or "RESV_DEL_HOLD" or "SPECIAL_EXIT";

    /// <summary>Whether a person ended it, by a command or by a limit, rather than an accident.</summary>
    public bool WasCalledOff => State is "CANCELLED" or "DEADLINE" or "TIMEOUT";

    /// <summary>How it ended, for the user.</summary>
    public string Ending => $"job {Job}{(Index is null ? "" : $"_{Index}")}: {State}"
        + (ExitCode == 0 ? "" : $", exit code {ExitCode}") + (Index is null && Reason != "" ? $", {Reason}" : "");

    /// <summary>The exit code in a status as wait(2) gives it.</summary>
    public static int ExitCodeIn(int status) => (status & 0x7F) == 0 ? (status >> 8) & 0xFF : 0;
}

/// <summary>Slurm cannot do this now, but may later.</summary>
/// <param name="message">Slurm's own words.</param>
/// <param name="isAway">Whether the controller is silent, rather than a limit reached.</param>
internal sealed class SlurmBusyException(string message, bool isAway) : Exception(message)
{
    public bool IsAway { get; } = isAway;
}
