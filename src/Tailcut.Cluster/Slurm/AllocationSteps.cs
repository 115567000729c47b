using System.Globalization;

namespace Tailcut.Cluster;

/// <summary>
/// Workers as the tasks of a step in an allocation that exists already. The allocation is never touched.
/// </summary>
/// <param name="allocation">Its job id.</param>
/// <param name="name">The steps' name, which no other call has.</param>
/// <param name="folder">The call's.</param>
/// <param name="allWorkers">How many workers the call has.</param>
internal sealed class AllocationSteps(string allocation, string name, CallFolder folder, int allWorkers) : ISlurmJobs
{
    private readonly List<SlurmJob> _earlier = WorkerPool.JobsOf(folder);

    // Each step's srun: its process id, and once it has ended, how.
    private readonly Dictionary<string, (int Process, SlurmTask? End)> _steps = [];

    /// <summary>The job id of the allocation that this process runs in, if any.</summary>
    public static string? Current => Variable("SLURM_JOB_ID");

    /// <summary>How many tasks that allocation was made for, if it says.</summary>
    public static int? Tasks => TasksIn(Variable);

    /// <summary>Slurm sets SLURM_NTASKS only if the job asked for tasks, and not if it asked only for nodes.</summary>
    internal static int? TasksIn(Func<string, string?> variable) => Count(variable("SLURM_NTASKS"))
        ?? variable("SLURM_TASKS_PER_NODE")?.Split(',').Select(nodes => nodes.Split("(x"))
            .Sum(nodes => Count(nodes[0]) * (nodes is [_, var times] ? Count(times.TrimEnd(')')) : 1)) switch
        {
            > 0 and var tasks => tasks,
            _ => Count(variable("SLURM_JOB_NUM_NODES")),
        };

    /// <summary>
    /// Each worker's share of the CPUs that the job asked for with its tasks, if it did. It is always stated, since
    /// some releases of srun inherit the job's own number and others do not.
    /// </summary>
    internal static int? CpusFor(int workers, Func<string, string?> variable)
    {
        int workersForATask = (workers + (TasksIn(variable) ?? 1) - 1) / (TasksIn(variable) ?? 1);
        return Count(variable("SLURM_CPUS_PER_TASK")) is { } cpus ? Math.Max(1, cpus / workersForATask) : null;
    }

    public SlurmJob Start(IReadOnlyList<int> workers, CancellationToken stop)
    {
        string id = $"{allocation}+{_earlier.Count + _steps.Count}";
        string?[] options =
        [
            $"--jobid={allocation}", $"--job-name={name}", $"--ntasks={workers.Count}", "--input=none", "--output=none",
            "--error=none", "--export=ALL", "--mpi=none",

            // One worker's end, or one node's, must not end the others.
            "--kill-on-bad-exit=0", "--wait=0", "--no-kill",

            // A step holds all that it might use. A shell that srun started is one, and so are the earlier workers.
            Variable("SLURM_STEP_ID") is null && _earlier.Count + _steps.Count == 0 ? null : "--overlap",
            CpusFor(allWorkers, Variable) is { } cpus ? $"--cpus-per-task={cpus}" : null,
        ];
        string[] arguments =
        [
            "srun", .. options.OfType<string>(), "/bin/sh", WorkerScript.PathIn(folder),
            .. WorkerScript.Arguments(isStep: true, workers),
        ];

        // In a session of its own and writing to a file, srun outlives the submitter and never sees its Ctrl-C.
        File.WriteAllBytes(folder.PathOf(id), []);
        using Descriptor input = Descriptor.Open("/dev/null", Libc.O_RDONLY);
        using Descriptor output = Descriptor.Open(folder.PathOf(id), Libc.O_WRONLY);
        string srun = SlurmCommand.Find("srun");
        int error = Spawn.Start(
            RawText.Join([srun, .. arguments]), arguments.Length, [input, output, output], default, out int process);
        _steps[id] = error == 0 ? (process, null) : throw CannotStartException.FromErrorNumber(srun, error);
        return new SlurmJob(id, [.. workers]);
    }

    public IReadOnlyList<SlurmTask> Survey(CancellationToken stop) =>
    [
        .. _steps.Keys.ToList().Select(Describe),
        .. _earlier.Count > 0 && Listed(stop).Count > _steps.Values.Count(step => step.End is null)
            ? _earlier.Select(job => Running(job.Id))
            : [],
    ];

    public bool Cancel(bool waitingOnly, CancellationToken stop)
    {
        if (waitingOnly)
        {
            return true;
        }

        try
        {
            // Plain scancel would end a step with SIGKILL, and its workers could not record their last runs.
            List<string> steps = Listed(stop);
            if (steps.Count > 0)
            {
                using var scancel = new SlurmCommand("scancel", ["--quiet", "--signal=TERM", .. steps]);
                scancel.Succeeds(stop);
            }

            // An srun that has no step yet is waiting for resources. Until we reap it, its id is its own.
            foreach ((int process, _) in _steps.Values.Where(step => steps.Count == 0 && step.End is null))
            {
                _ = Libc.kill(process, Libc.SIGTERM);
            }

            return true;
        }
        catch (SlurmBusyException)
        {
            return false;
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value
        ? value
        : null;

    private static int? Count(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count > 0 ? count : null;

    private static SlurmTask Running(string id) => new(id, null, "RUNNING", 0, "None");

    private SlurmTask Describe(string id)
    {
        (int process, SlurmTask? end) = _steps[id];
        if (end is null && Libc.waitpid(process, out int status, Libc.WNOHANG) != 0)
        {
            // srun exits with the highest code of its tasks, counting 128 and the signal for one that was killed.
            int code = SlurmTask.ExitCodeIn(status);
            string said = SlurmCommand.Gist(File.ReadLines(folder.PathOf(id)));
            end = new SlurmTask(id, null, code == 0 ? "COMPLETED" : "FAILED", code > 128 ? 0 : code, said);
            _steps[id] = (process, end);
            if (said.Contains("Unable to create step", StringComparison.Ordinal))
            {
                throw new InputException($"Allocation {allocation} cannot run these workers: {said}. Use fewer --jobs, "
                    + "or unset SLURM_JOB_ID to submit jobs of their own.");
            }
        }

        return end ?? Running(id);
    }

    private List<string> Listed(CancellationToken stop)
    {
        using var squeue = new SlurmCommand(
            "squeue", ["--steps", $"--user={Environment.UserName}", "--noheader", "--format=%i %j"]);
        return squeue.Succeeds(stop)
            ? [.. squeue.Output.Split('\n').Select(line => line.Split(' ', 2))
                .Where(step => step is [_, var named] && named == name).Select(step => step[0])]
            : throw new SlurmBusyException(squeue.Error, isAway: true);
    }
}
