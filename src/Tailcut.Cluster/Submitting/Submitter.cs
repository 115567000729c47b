using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>
/// The executor at the user's end of a call on Slurm. It sets up the shared folder, starts the workers and follows
/// them. A later process can take its place, by running the call's command line again.
/// </summary>
internal sealed class Submitter : IExecutor
{
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(100);

    private readonly SlurmOptions _options;
    private readonly SubmitterRole _role;
    private readonly CancellationToken _interrupt;
    private readonly Lease _lease;
    private readonly InputRelay? _input;
    private WorkerPool? _pool;
    private bool _isFolderNeeded;

    /// <param name="options">The call's.</param>
    /// <param name="role">What to do for it.</param>
    /// <param name="joined">The folder of a call that an earlier process began; null to begin one.</param>
    /// <param name="interrupt">Cancels the call.</param>
    public Submitter(SlurmOptions options, SubmitterRole role, CallFolder? joined, CancellationToken interrupt)
    {
        (_options, _role, _interrupt, _isFolderNeeded) = (options, role, interrupt, joined is not null);
        (Folder, Manifest) = joined is null ? Begin(options) : (joined, joined.ReadManifest());
        Origin = joined is null ? null : (Manifest.Began, Manifest.MasterSeed);
        _lease = new Lease(Folder);
        if (IsFirst)
        {
            _input = new InputRelay(Folder);
        }
        else
        {
            InputRelay.Receive(Folder);
        }
    }

    public (DateTime Began, long MasterSeed)? Origin { get; }

    public string? Workers => _pool?.Description;

    /// <summary>Whether this process began the call, and so must put what the workers need in the folder.</summary>
    public bool IsFirst => Origin is null;

    public CallFolder Folder { get; }

    /// <summary>The first submitter completes it before <see cref="Follow"/>.</summary>
    public Manifest Manifest { get; set; }

    public UserMessages Messages => _options.Messages;

    /// <summary>Says that no worker is left and why the last was lost, if not all had finished.</summary>
    public string? Shortfall { get; private set; }

    /// <summary>Ends a call's jobs. Gives the process that is following it, if one is.</summary>
    public static string? Cancel(CallFolder folder, Manifest manifest)
    {
        using var signal = new StopSignal(folder, Timeout.InfiniteTimeSpan);
        signal.Raise(StopCause.Interrupt);
        string? holder = Lease.HolderOf(folder);
        if (holder is not null)
        {
            ISlurmJobs.Of(folder, manifest, []).Cancel(waitingOnly: false, CancellationToken.None);
        }

        return holder;
    }

    public RestartResult<TResult> Race<T, TResult>(IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class => RaceCollector.Collect(this, workload, options);

    public StopCause RaceEach<T, TResult>(IBatch<T, TResult> batch, int jobs)
        where TResult : class => BatchCollector.Collect(this, batch);

    public string? Sample(SamplePlan plan, RestartOptions options, ISampleRecorder recorder)
    {
        if (!IsFirst || plan.Due > 0)
        {
            SampleCollector.Collect(this, plan, options, recorder);
        }

        return Shortfall;
    }

    /// <summary>Follows the call until it is over and no job is left.</summary>
    /// <param name="merger">Takes the workers' runs.</param>
    /// <param name="timeLeft">What is left of the call's timeout, if it has one.</param>
    /// <param name="isComplete">
    /// For a call that needs certain runs, whose workers are replaced however they end: whether all those are in.
    /// </param>
    /// <exception cref="CallLeftException">It is left to go on instead.</exception>
    public StopOrder Follow(JournalMerger merger, TimeSpan? timeLeft, Func<bool>? isComplete = null)
    {
        if (IsFirst)
        {
            _input!.EndIfUnused();
            WorkerScript.Write(Folder, Manifest.WorkingFolder);
            Folder.Write(Manifest);
        }

        ISlurmJobs slurm = ISlurmJobs.Of(Folder, Manifest, _options.SbatchOptions);
        WorkerPool pool = _pool = new WorkerPool(Folder, Manifest.Workers, slurm, merger, Messages.Line)
        {
            Persists = isComplete is not null,
        };
        using var signal = new StopSignal(Folder, LookPeriod);
        _isFolderNeeded = true;
        StopOrder? order;
        try
        {
            order = Await(pool, new PoolPoller(pool, merger, Manifest.Workers), signal, timeLeft, isComplete);
        }
        catch (Exception exception)
        {
            signal.Raise(StopCause.Error);
            Shutdown.Run(slurm, merger, Messages.Warn);
            _isFolderNeeded = exception is not InputException;
            throw;
        }

        if (order is null)
        {
            throw Leave(pool);
        }

        Shutdown.Run(slurm, merger, Messages.Warn);
        if (order is { Cause: StopCause.Error, By: { } incarnation })
        {
            _isFolderNeeded = false;
            throw Worker.FaultOf(Folder, incarnation);
        }

        Shortfall = order.Cause == StopCause.None && pool.LastLoss is { } loss ? $"No worker is left: {loss}." : null;
        return Shortfall is not null && pool.HasReachedTimeLimit ? order with { Cause = StopCause.Timeout } : order;
    }

    public void Complete() => _isFolderNeeded = false;

    public void Dispose()
    {
        _lease.Dispose();
        if (!_isFolderNeeded)
        {
            Folder.Remove();
        }
        else if (_role == SubmitterRole.Attach)
        {
            Messages.Line($"nothing is lost; try again with: tailcut slurm collect {Shell.Quote(Folder.Root)}");
        }
    }

    private static (CallFolder, Manifest) Begin(SlurmOptions options)
    {
        string? allocation = AllocationSteps.Current;
        Array.ForEach([allocation is null ? "sbatch" : "srun", "squeue", "scancel"], name => SlurmCommand.Find(name));
        if (allocation is not null && options.SbatchOptions.Length > 0)
        {
            options.Messages.Warn(
                $"The workers run in allocation {allocation}, so the options for sbatch have no effect.");
        }

        if (allocation is null && Environment.GetEnvironmentVariable("SBATCH_CLUSTERS") is { Length: > 0 } cluster
            && cluster != Environment.GetEnvironmentVariable("SLURM_CLUSTERS"))
        {
            throw new InputException("SBATCH_CLUSTERS would send the jobs where squeue and scancel do not look. "
                + "Unset it, and name one cluster in SLURM_CLUSTERS, which they all read.");
        }

        string id = $"{Random.Shared.NextInt64(1L << 48):x12}";
        int workers = options.Workers ?? (allocation is null ? null : AllocationSteps.Tasks) ?? 1;
        string parent = options.SharedFolder
            ?? (Environment.GetEnvironmentVariable("TAILCUT_SHARED") is { Length: > 0 } named ? named : ".");
        return (
            CallFolder.Create(parent, id, options.Arguments),
            new Manifest(id, DateTime.UtcNow, Environment.CurrentDirectory, workers, 0) { Allocation = allocation });
    }

    /// <summary>Null if the call is left to go on.</summary>
    private StopOrder? Await(
        WorkerPool pool, PoolPoller poller, StopSignal signal, TimeSpan? timeLeft, Func<bool>? isComplete)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(signal.Token, _interrupt);
        if (timeLeft is { TotalDays: < 49 } left)
        {
            stop.CancelAfter(left);
        }

        try
        {
            // A timer set to no time would still ring only after the first look.
            if (timeLeft == TimeSpan.Zero)
            {
                stop.Cancel();
            }

            stop.Token.ThrowIfCancellationRequested();
            if (IsFirst)
            {
                pool.Submit(stop.Token);
                Announce();
            }

            while (_role != SubmitterRole.Detach)
            {
                long began = Stopwatch.GetTimestamp();
                bool isAtWork = poller.Poll(stop.Token);
                _input?.ThrowIfFaulted();
                bool hasAll = isComplete?.Invoke() == true;
                if (hasAll || !isAtWork)
                {
                    return signal.Raise(hasAll ? StopCause.Answer : StopCause.None);
                }

                if (_role == SubmitterRole.Collect)
                {
                    return signal.Look();
                }

                stop.Token.WaitHandle.WaitOne(poller.Rest(Stopwatch.GetElapsedTime(began)));
            }

            _input!.Conclude(Messages.Warn);
            return WorkerPool.JobsOf(Folder).Count > 0
                ? null
                : throw new InputException("No worker could be submitted. Try again later.");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return signal.Raise(_interrupt.IsCancellationRequested ? StopCause.Interrupt : StopCause.Timeout);
        }
    }

    private void Announce()
    {
        List<SlurmJob> jobs = WorkerPool.JobsOf(Folder);
        if (jobs.Count > 0)
        {
            string place = Manifest.Allocation is { } allocation ? $"allocation {allocation}"
                : jobs.Count == 1 ? $"job {jobs[0].Id}"
                : $"{jobs.Count} jobs from {jobs[0].Id} on";
            Messages.Note($"{Words.Count(jobs.Sum(job => job.Workers.Length), "worker")} in {place}, "
                + $"sharing {Shell.Quote(Folder.Root)}");
        }
    }

    private CallLeftException Leave(WorkerPool pool)
    {
        if (pool.Unsubmitted > 0)
        {
            Messages.Warn(
                $"Not submitted yet: {Words.Count(pool.Unsubmitted, "worker")}. Attaching or collecting tries again.");
        }

        return new CallLeftException(_role == SubmitterRole.Detach ? Folder.Root : null);
    }
}
