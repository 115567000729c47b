using System.CommandLine;
using System.Diagnostics;
using Tailcut.Processes.Linux;
using Tailcut.Processes.Sharing;
using Tailcut.Processes.Slurm;

namespace Tailcut.Cli;

/// <summary>
/// The user's end of a call on Slurm: it sets up the shared folder, starts the workers and follows them.
/// </summary>
internal sealed class Submitter : IDisposable
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(100);

    private readonly string[] _sbatchOptions;
    private readonly TimeSpan? _timeout;
    private readonly Errand _errand;
    private readonly Lease _lease;
    private Task? _input;
    private bool _isNeeded;

    /// <param name="arguments">The verb's.</param>
    /// <param name="age">How long ago the call began, if this process began it.</param>
    public Submitter(ParseResult arguments, TimeSpan age)
    {
        _sbatchOptions = ClusterOptions.ForSbatch(arguments);
        _timeout = SharedOptions.TimeoutOf(arguments);
        (Folder, Manifest, _errand) = Joining.Current ?? Begin(arguments, age);
        _isNeeded = !IsFirst;
        _lease = new Lease(Folder);
    }

    /// <summary>Whether this process began the call, and so must put what the workers need in the folder.</summary>
    public static bool IsFirst => Joining.Current is null;

    /// <summary>Whether the call was cancelled by <c>tailcut slurm cancel</c>, or by a signal.</summary>
    public static bool WasCancelled { get; private set; }

    public CallFolder Folder { get; }

    /// <summary>The first submitter completes it before <see cref="Follow"/>.</summary>
    public Manifest Manifest { get; set; }

    /// <summary>The verb's exit code when the call is left to go on.</summary>
    public int ExitCodeOfLeaving => _errand == Errand.Detach ? ExitCode.Success : ExitCode.NotYet;

    /// <summary>Why the last worker was lost, if none is left and not all had finished.</summary>
    public string? Shortfall { get; private set; }

    /// <summary>Whether that was by Slurm's time limit.</summary>
    public bool HasReachedTimeLimit { get; private set; }

    public static IWorkforce WorkforceOf(CallFolder folder, Manifest manifest, string[] sbatchOptions) =>
        manifest.Allocation is { } allocation
            ? new AllocationSteps(allocation, manifest.JobName, folder)
            : new JobArrays(manifest.JobName, WorkerScript.PathIn(folder), sbatchOptions);

    /// <summary>Passes standard input on to the workers, unless it is a terminal.</summary>
    /// <param name="isNeededHere">Whether to wait for all of it, and read it from the copy from now on.</param>
    public void ShareInput(bool isNeededHere = false)
    {
        _input = IsFirst
            ? InputRelay.Send(StandardStreams.HasInput ? StandardStreams.OpenInput() : Stream.Null, Folder)
            : null;
        if (isNeededHere)
        {
            _input?.GetAwaiter().GetResult();
            InputRelay.Receive(Folder)?.Dispose();
        }
        else if (_errand == Errand.Detach)
        {
            InputRelay.Conclude(_input!, Folder);
        }
    }

    /// <summary>Follows the call until it is over and no job is left. Null if it is left to go on instead.</summary>
    /// <param name="merger">Takes the workers' runs.</param>
    /// <param name="isComplete">
    /// For a sample, whose workers are replaced however they end: whether all runs are in.
    /// </param>
    /// <param name="progress">
    /// Words for the status line in place of the count of attempts, asked for from another thread.
    /// </param>
    public StopOrder? Follow(Merger merger, Func<bool>? isComplete, Func<string>? progress)
    {
        Interrupts.Listen();
        if (IsFirst)
        {
            WorkerScript.Write(Folder, Manifest.WorkingFolder);
            Folder.Write(Manifest);
        }

        IWorkforce workforce = WorkforceOf(Folder, Manifest, _sbatchOptions);
        var crew = new Crew(Folder, Manifest.Workers, workforce, merger, Messages.Line)
        {
            Persists = isComplete is not null,
        };
        var foreman = new Foreman(crew, merger, Manifest.Workers);
        using var signal = new StopSignal(Folder, LookPeriod);
        using var line = new StatusLine(Describe);
        _isNeeded = true;
        StopOrder? verdict;
        try
        {
            verdict = Await(foreman, crew, signal, isComplete);
        }
        catch (Exception exception)
        {
            signal.Raise(StopReason.Fault);
            Dismissal.Run(workforce, merger);
            _isNeeded = exception is not InputException;
            throw;
        }

        if (verdict is null)
        {
            Leave(crew, Describe());
            return null;
        }

        Dismissal.Run(workforce, merger);
        WasCancelled = verdict.Reason == StopReason.Interrupt;
        Shortfall = verdict is { Reason: StopReason.GaveUp, By: null } ? crew.LastLoss : null;
        HasReachedTimeLimit = Shortfall is not null && crew.HasReachedTimeLimit;
        if (verdict is { Reason: StopReason.Fault, By: { } life })
        {
            _isNeeded = false;
            throw Worker.FaultOf(Folder, life);
        }

        return verdict;

        string Describe() =>
            $"{progress?.Invoke() ?? Words.Count(merger.Attempts, "attempt")}, workers: {crew.Description}";
    }

    /// <summary>All is recorded and delivered, so the folder can go.</summary>
    public void Release() => _isNeeded = false;

    public void Dispose()
    {
        _lease.Dispose();
        if (!_isNeeded)
        {
            Folder.Remove();
        }
        else if (_errand == Errand.Attach)
        {
            Messages.Line($"nothing is lost; try again with: tailcut slurm collect {Shell.Quote(Folder.Root)}");
        }
    }

    private Joining Begin(ParseResult arguments, TimeSpan age)
    {
        string? allocation = AllocationSteps.Current;
        Array.ForEach([allocation is null ? "sbatch" : "srun", "squeue", "scancel"], name => SlurmCommand.Find(name));
        if (allocation is not null && _sbatchOptions.Length > 0)
        {
            Messages.Warn($"The workers run in allocation {allocation}, so the options for sbatch have no effect.");
        }

        if (allocation is null && Environment.GetEnvironmentVariable("SBATCH_CLUSTERS") is { Length: > 0 } cluster
            && cluster != Environment.GetEnvironmentVariable("SLURM_CLUSTERS"))
        {
            throw new InputException("SBATCH_CLUSTERS would send the jobs where squeue and scancel do not look. "
                + "Unset it, and name one cluster in SLURM_CLUSTERS, which they all read.");
        }

        string id = $"{Random.Shared.NextInt64(1L << 48):x12}";
        int workers =
            arguments.GetValue(SharedOptions.Jobs) ?? (allocation is null ? null : AllocationSteps.Tasks) ?? 1;
        string parent = arguments.GetValue(ClusterOptions.Shared)
            ?? (Environment.GetEnvironmentVariable("TAILCUT_SHARED") is { Length: > 0 } named ? named : ".");
        return new Joining(
            CallFolder.Create(parent, id, CommandLine.Words),
            new Manifest(id, DateTime.UtcNow - age, Environment.CurrentDirectory, workers, MasterSeed: 0)
            {
                Allocation = allocation,
            },
            arguments.GetValue(ClusterOptions.Detach) ? Errand.Detach : Errand.Attach);
    }

    private StopOrder? Await(Foreman foreman, Crew crew, StopSignal signal, Func<bool>? isComplete)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(signal.Token, Interrupts.Token);
        if (Manifest.Began + _timeout - DateTime.UtcNow is { TotalDays: < 49 } left)
        {
            stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }

        try
        {
            stop.Token.ThrowIfCancellationRequested();
            if (IsFirst)
            {
                crew.Submit(stop.Token);
                Announce();
            }

            while (_errand != Errand.Detach)
            {
                long began = Stopwatch.GetTimestamp();
                bool isAtWork = foreman.Tend(stop.Token);
                if (_input?.Exception?.InnerException is { } fault)
                {
                    throw fault;
                }

                bool hasAll = isComplete?.Invoke() == true;
                if (hasAll || !isAtWork)
                {
                    return signal.Raise(hasAll ? StopReason.Answer : StopReason.GaveUp);
                }

                if (_errand == Errand.Collect)
                {
                    return signal.Look();
                }

                stop.Token.WaitHandle.WaitOne(foreman.Rest(Stopwatch.GetElapsedTime(began)));
            }

            return Crew.JobsOf(Folder).Count > 0
                ? null
                : throw new InputException("No worker could be submitted. Try again later.");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return signal.Raise(Interrupts.Token.IsCancellationRequested ? StopReason.Interrupt : StopReason.Timeout);
        }
    }

    private void Announce()
    {
        List<SlurmJob> jobs = Crew.JobsOf(Folder);
        if (jobs.Count > 0)
        {
            string place = Manifest.Allocation is { } allocation ? $"allocation {allocation}"
                : jobs.Count == 1 ? $"job {jobs[0].Id}"
                : $"{jobs.Count} jobs from {jobs[0].Id} on";
            Messages.Note($"{Words.Count(jobs.Sum(job => job.Workers.Length), "worker")} in {place}, "
                + $"sharing {Shell.Quote(Folder.Root)}");
        }
    }

    private void Leave(Crew crew, string progress)
    {
        if (crew.Unsubmitted > 0)
        {
            Messages.Warn(
                $"Not submitted yet: {Words.Count(crew.Unsubmitted, "worker")}. Attaching or collecting tries again.");
        }

        if (_errand == Errand.Detach)
        {
            OutputFile.Print(output => output.WriteLine(Folder.Root));
            Messages.Note($"next: tailcut slurm attach {Shell.Quote(Folder.Root)}");
        }
        else
        {
            Messages.Line($"still under way: {progress}");
        }
    }
}
