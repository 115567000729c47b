namespace Tailcut.Cluster;

/// <summary>
/// The executor in a worker's process. It needs no submitter: all that it knows and says goes through the shared
/// folder.
/// </summary>
internal sealed class Worker : IExecutor
{
    private readonly StopSignal _signal;
    private readonly CancellationTokenSource _stop;
    private int _results;
    private volatile bool _isDriving;

    /// <param name="path">The folder that the worker's script made for this incarnation.</param>
    /// <param name="interrupt">Cancelled when Slurm ends the job.</param>
    public Worker(string path, CancellationToken interrupt)
    {
        Incarnation =
            Incarnation.Parse(Path.GetFileName(path)) ?? throw new InputException(path, "This is no worker's folder.");
        Folder = CallFolder.At(Path.Join(path, "..", ".."));
        Manifest = Folder.ReadManifest();
        Journal = new Journal(Folder.JournalOf(Incarnation));
        _signal = new StopSignal(Folder, LookPeriod);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(_signal.Token, interrupt);
        InputRelay.Receive(Folder);
    }

    public (DateTime Began, long MasterSeed)? Origin => (Manifest.Began, Manifest.MasterSeed);

    public bool Delivers => false;

    /// <summary>The file that takes this process's standard output.</summary>
    public string Printed => Path.Join(Folder.PathOf(Incarnation), "out");

    public CallFolder Folder { get; }

    public Incarnation Incarnation { get; }

    public Manifest Manifest { get; }

    public Journal Journal { get; }

    /// <summary>So that all workers together look 3,000 times a second at most, up to 10,000 of them.</summary>
    public TimeSpan LookPeriod => TimeSpan.FromSeconds(Math.Clamp(Manifest.Workers / 3000.0, 0.25, 3.3));

    /// <summary>Cancelled when the call is over, or Slurm ends the job.</summary>
    public CancellationToken Stop => _stop.Token;

    /// <summary>Why the call is over; null while it is not.</summary>
    public StopOrder? Order => _signal.Look();

    /// <summary>The journals of this worker's earlier incarnations, oldest first.</summary>
    public IEnumerable<IEnumerable<JournalEntry>> EarlierJournals => Enumerable.Range(0, Incarnation.Number)
        .Select(number => Folder.JournalOf(Incarnation with { Number = number }))
        .Where(File.Exists)
        .Select(path => new JournalReader(path).ReadOn());

    /// <summary>What made this incarnation end the call, to be thrown again by the submitter.</summary>
    public static Exception FaultOf(CallFolder folder, Incarnation incarnation)
    {
        string[] cells = Cells.Split(File.ReadAllText(Path.Join(folder.PathOf(incarnation), "fault")));
        string message = $"On node {cells[1]}: {cells[2]} Workers see only the files and programs that the nodes have.";
        return bool.TryParse(cells[0], out bool isMissing)
            ? new CannotStartException(message, isMissing)
            : new InputException(message);
    }

    /// <summary>Runs the call's command line, and tells the submitter how that went.</summary>
    public void Serve(Action<string[]> runCommandLine)
    {
        try
        {
            runCommandLine(Folder.Arguments);
            Journal.Write(new Closed(IsDone: !Stop.IsCancellationRequested));
        }
        catch (Exception fault) when (fault is InputException or CannotStartException && !Stop.IsCancellationRequested)
        {
            File.WriteAllText(
                Path.Join(Folder.PathOf(Incarnation), "fault"),
                Cells.Join((fault as CannotStartException)?.IsMissing, Environment.MachineName, fault.Message));
            End(StopCause.Error);
            throw;
        }
        finally
        {
            Close();
        }
    }

    public RestartResult<TResult> Race<T, TResult>(IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class
    {
        WorkerRace.Run(this, workload, options);
        throw new CallLeftException();
    }

    public StopCause RaceEach<T, TResult>(IBatch<T, TResult> batch, int jobs)
        where TResult : class
    {
        new WorkerBatch<T, TResult>(this, batch).Run();
        throw new CallLeftException();
    }

    public string? Sample(SamplePlan plan, RestartOptions options, ISampleRecorder recorder)
    {
        WorkerSample.Run(this, plan, options);
        throw new CallLeftException();
    }

    /// <summary>Passes a line on to the user. What is said before the runs begin, the submitter says itself.</summary>
    public void Relay(string line)
    {
        if (_isDriving)
        {
            Journal.Write(new Message(line));
        }
    }

    /// <summary>Runs the driver with one job.</summary>
    public RestartResult<T> Drive<T>(ISearch<T> search, RestartOptions options, CancellationToken stop)
    {
        _isDriving = true;
        try
        {
            return LocalExecutor.Drive(search, options with { Jobs = 1, Gauge = null }, stop);
        }
        finally
        {
            _isDriving = false;
        }
    }

    /// <summary>Leaves a result for the submitter, in place of this incarnation's last.</summary>
    /// <param name="run">The run that it comes from; solved if it is an answer.</param>
    /// <param name="loss">Where results can be compared, the lowest is the best.</param>
    /// <param name="pack">Fills the folder that it is given.</param>
    public void WriteResult(Run run, double? loss, Action<string> pack)
    {
        if (Order?.Cause != StopCause.Answer)
        {
            string name = $"result{++_results}";
            pack(Directory.CreateDirectory(Path.Join(Folder.PathOf(Incarnation), name)).FullName);
            Journal.Write(new Result(name, run, loss));
            Journal.Sync();
            PrivateFolder.Remove(Path.Join(Folder.PathOf(Incarnation), $"result{_results - 1}"));
        }
    }

    /// <summary>
    /// Ends the call for all workers, unless another has. With no submitter, it clears the queue too.
    /// </summary>
    public void End(StopCause cause)
    {
        Journal.Sync();
        if (_signal.Raise(cause, Incarnation).By != Incarnation || Lease.HolderOf(Folder) is not null)
        {
            return;
        }

        try
        {
            ISlurmJobs.Of(Folder, Manifest, []).Cancel(waitingOnly: true, CancellationToken.None);
        }
        catch (InputException)
        {
            // This node has no scancel. Queued workers end as soon as they start.
        }
    }

    /// <summary>Does nothing, since <see cref="Serve"/> still writes to the journal when the call has ended.</summary>
    public void Dispose()
    {
    }

    private void Close()
    {
        _signal.Dispose();
        _stop.Dispose();
        Journal.Dispose();
    }
}
