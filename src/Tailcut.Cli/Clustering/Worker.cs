using Tailcut.Processes;
using Tailcut.Processes.Sharing;
using static Tailcut.Processes.Sharing.JournalEntry;

namespace Tailcut.Cli;

/// <summary>
/// One life of a worker. It needs no submitter: all that it knows and says goes through the shared folder.
/// </summary>
internal sealed class Worker : IDisposable
{
    private readonly StopSignal _signal;
    private readonly CancellationTokenSource _stop;
    private int _results;

    private Worker(CallFolder folder, Life life)
    {
        (Folder, Life, Manifest) = (folder, life, folder.ReadManifest());
        Journal = new Journal(folder.JournalOf(life));

        // All workers together ask the file server 3,000 times a second at most, up to 10,000 of them.
        _signal = new StopSignal(folder, TimeSpan.FromSeconds(Math.Clamp(Manifest.Workers / 3000.0, 0.25, 3.3)));
        _stop = CancellationTokenSource.CreateLinkedTokenSource(_signal.Token, Interrupts.Token);
    }

    /// <summary>Null unless this process is a worker.</summary>
    public static Worker? Current { get; private set; }

    public CallFolder Folder { get; }

    public Life Life { get; }

    public Manifest Manifest { get; }

    public Journal Journal { get; }

    /// <summary>Cancelled when the call is over, or Slurm ends the job.</summary>
    public CancellationToken Stop => _stop.Token;

    /// <summary>Why the call is over; null while it is not.</summary>
    public StopOrder? Verdict => _signal.Look();

    /// <summary>The journals of this worker's earlier lives, oldest first.</summary>
    public IEnumerable<IEnumerable<JournalEntry>> EarlierLives => Enumerable.Range(0, Life.Number)
        .Select(number => Folder.JournalOf(Life with { Number = number }))
        .Where(File.Exists)
        .Select(path => new JournalReader(path).ReadOn());

    /// <param name="path">The folder that the worker's script made for this life.</param>
    public static int Serve(string path)
    {
        Life life = Life.Parse(Path.GetFileName(path)) ?? throw new InputException(path, "This is no worker's folder.");
        using Worker worker = Current = new Worker(CallFolder.At(Path.Join(path, "..", "..")), life);
        try
        {
            new Joining(worker.Folder, worker.Manifest, Errand.Work).Run();
        }
        catch (Exception fault)
            when (fault is InputException or CannotStartException && !worker.Stop.IsCancellationRequested)
        {
            File.WriteAllText(
                Path.Join(path, "fault"),
                Cells.Join((fault as CannotStartException)?.IsMissing, Environment.MachineName, fault.Message));
            worker.End(StopReason.Fault);
            throw;
        }

        worker.Journal.Write(new Closed(IsDone: !worker.Stop.IsCancellationRequested));
        return ExitCode.Success;
    }

    /// <summary>What made this life end the call, to be thrown again by the submitter.</summary>
    public static Exception FaultOf(CallFolder folder, Life life)
    {
        string[] cells = Cells.Split(File.ReadAllText(Path.Join(folder.PathOf(life), "fault")));
        string message = $"On node {cells[1]}: {cells[2]} Workers see only the files and programs that the nodes have.";
        return bool.TryParse(cells[0], out bool isMissing)
            ? new CannotStartException(message, isMissing)
            : new InputException(message);
    }

    /// <summary>Runs the driver with one job. Null if it was stopped with no answer.</summary>
    public RestartResult<T>? Drive<T>(ISearch<T> search, RestartOptions options, CancellationToken stop)
    {
        Interrupts.Listen();

        // What was said before now, the submitter has said itself.
        Messages.Relay = line => Journal.Write(new Said(line));
        try
        {
            return Restart.Run(search, options with { Jobs = 1 }, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            Messages.Relay = null;
        }
    }

    /// <summary>Leaves a result for the submitter, in place of this life's last.</summary>
    /// <param name="run">The run that it comes from; solved if it is an answer.</param>
    /// <param name="loss">Where results can be compared, the lowest is the best.</param>
    /// <param name="pack">Fills the folder that it is given.</param>
    public void Hand(Run run, double? loss, Action<string> pack)
    {
        if (Verdict?.Reason != StopReason.Answer)
        {
            string name = $"result{++_results}";
            pack(Directory.CreateDirectory(Path.Join(Folder.PathOf(Life), name)).FullName);
            Journal.Write(new Handed(name, run, loss));
            Journal.Sync();
            PrivateFolder.Remove(Path.Join(Folder.PathOf(Life), $"result{_results - 1}"));
        }
    }

    /// <summary>
    /// Ends the call for all workers, unless another has. With no submitter, it clears the queue too.
    /// </summary>
    public void End(StopReason reason)
    {
        Journal.Sync();
        if (_signal.Raise(reason, Life).By != Life || Lease.HolderOf(Folder) is not null)
        {
            return;
        }

        try
        {
            Submitter.WorkforceOf(Folder, Manifest, []).Cancel(waitingOnly: true, CancellationToken.None);
        }
        catch (InputException)
        {
            // This node has no scancel. Queued workers end as soon as they start.
        }
    }

    public void Dispose()
    {
        _signal.Dispose();
        _stop.Dispose();
        Journal.Dispose();
    }
}
