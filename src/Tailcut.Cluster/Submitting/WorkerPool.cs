using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>
/// Keeps a call's workers at work: submits them as Slurm has room, and replaces those that end too early.
/// </summary>
internal sealed class WorkerPool
{
    // Ends in a row with no run between them, after which a worker is given up.
    private const int MostFailures = 3;
    private const int MostAccidents = 10;

    // A controller that has never answered is more likely absent than away.
    private static readonly TimeSpan FirstPatience = TimeSpan.FromMinutes(2);

    // A task that Slurm has not requeued after this long will not be, and is replaced.
    private static readonly TimeSpan RequeuePatience = TimeSpan.FromSeconds(20);

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly CallFolder _folder;
    private readonly ISlurmJobs _slurm;
    private readonly JournalMerger _merger;
    private readonly Action<string> _note;
    private readonly SortedSet<int> _wanted;
    private readonly Dictionary<int, (string Job, int Index)> _placed = [];
    private readonly Dictionary<int, (long Runs, int Ends)> _earlyEnds = [];
    private readonly Dictionary<int, long> _awaitingRequeue = [];
    private string? _obstacle;

    /// <param name="folder">The call's, where the jobs of earlier submitters are listed.</param>
    /// <param name="workers">How many there should be.</param>
    /// <param name="slurm">Where they run.</param>
    /// <param name="merger">Knows what they have done.</param>
    /// <param name="note">Takes a line for the user.</param>
    public WorkerPool(CallFolder folder, int workers, ISlurmJobs slurm, JournalMerger merger, Action<string> note)
    {
        (_folder, _slurm, _merger, _note) = (folder, slurm, merger, note);
        _wanted = [.. Enumerable.Range(0, workers)];
        JobsOf(folder).ForEach(Place);
    }

    /// <summary>Whether a worker that was cancelled, or reached its time limit, is replaced too.</summary>
    public bool Persists { get; init; }

    /// <summary>Whether any worker is queued, running or still to be submitted.</summary>
    public bool IsAtWork => _wanted.Count + _placed.Count > 0;

    public int Unsubmitted => _wanted.Count;

    /// <summary>Why the latest worker was given up.</summary>
    public string? LastLoss { get; private set; }

    /// <summary>Whether that was for reaching Slurm's time limit.</summary>
    public bool HasReachedTimeLimit { get; private set; }

    /// <summary>For the status line.</summary>
    public string Description { get; private set; } = "submitted";

    public static List<SlurmJob> JobsOf(CallFolder folder) => !File.Exists(folder.PathOf("jobs")) ? [] :
    [
        .. File.ReadLines(folder.PathOf("jobs")).Select(Cells.Split)
            .Select(cells => new SlurmJob(cells[0], Array.ConvertAll(cells[1..], Cells.Number<int>))),
    ];

    /// <summary>Submits the workers that are wanted, as far as Slurm takes them. False if it took none.</summary>
    /// <exception cref="InputException">Slurm refuses them for good.</exception>
    public bool Submit(CancellationToken stop)
    {
        int before = _wanted.Count;
        Try(() =>
        {
            while (_wanted.Count > 0)
            {
                SlurmJob job = _slurm.Start([.. _wanted], stop);
                File.AppendAllText(_folder.PathOf("jobs"), Cells.Join([job.Id, .. job.Workers.Cast<object>()]));
                Place(job);
            }
        });
        return _wanted.Count < before;
    }

    /// <summary>Asks Slurm how the workers are, and notes those that need replacing.</summary>
    /// <exception cref="InputException">A node cannot see what it needs.</exception>
    public void Survey(CancellationToken stop) => Try(() =>
    {
        IReadOnlyList<SlurmTask> tasks = _slurm.Survey(stop);
        ILookup<(string, int?), SlurmTask> byPlace = tasks.ToLookup(task => (task.Job, task.Index));

        // After the survey, so that a worker which it shows as ended has been heard out.
        _merger.Merge(stop);
        stop.ThrowIfCancellationRequested();
        List<SlurmTask> active = [];
        foreach ((int worker, (string job, int index)) in _placed.ToList())
        {
            SlurmTask? task = byPlace[(job, index)].Concat(byPlace[(job, null)]).FirstOrDefault();
            if (IsAwaitingRequeue(worker, task))
            {
                active.Add(task! with { State = "PENDING" });
            }
            else if (task is { IsOver: false })
            {
                active.Add(task);
            }
            else if (_placed.Remove(worker) && !_merger.IsDone(worker))
            {
                Recover(worker, task);
            }
        }

        Description = Describe(active);
    });

    private static string Describe(List<SlurmTask> active)
    {
        List<SlurmTask> waiting = active.FindAll(task => task.IsWaiting);
        string cause = waiting.Find(task => task.Reason != "None") is { } first ? $" ({first.Reason})" : "";
        string queued = waiting.Count == 0 ? "" : $", {waiting.Count} queued{cause}";
        return $"{active.Count - waiting.Count} running{queued}";
    }

    private bool IsAwaitingRequeue(int worker, SlurmTask? task)
    {
        long since = _awaitingRequeue.Remove(worker, out long first) ? first : Stopwatch.GetTimestamp();
        return task is { MayBeRequeued: true } && Stopwatch.GetElapsedTime(since) < RequeuePatience
            && _awaitingRequeue.TryAdd(worker, since);
    }

    private void Place(SlurmJob job)
    {
        foreach ((int index, int worker) in job.Workers.Index())
        {
            _placed[worker] = (job.Id, index);
            _wanted.Remove(worker);
        }
    }

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (SlurmBusyException busy)
        {
            string obstacle = busy.IsAway ? "Slurm's controller does not answer" : "Slurm takes no more jobs for now";
            if (busy.IsAway && Stopwatch.GetElapsedTime(_start) > FirstPatience && JobsOf(_folder).Count == 0)
            {
                throw new InputException($"{obstacle}: {busy.Message}. See whether sinfo works here.");
            }

            if (obstacle != _obstacle)
            {
                _note($"{obstacle} ({busy.Message}). Workers that have started go on, and Tailcut keeps asking.");
            }

            (_obstacle, Description) = (obstacle, busy.IsAway ? obstacle : Description);
        }
    }

    /// <param name="worker">One that has ended with work left.</param>
    /// <param name="task">Null if Slurm has forgotten it.</param>
    private void Recover(int worker, SlurmTask? task)
    {
        if (task is not null && WorkerScript.Complaint(task.ExitCode, _folder) is { } complaint)
        {
            throw new InputException($"The node of job {task.Job} {complaint}");
        }

        (long runs, int ends) = _earlyEnds.GetValueOrDefault(worker);
        ends = runs == _merger.RunsOf(worker) ? ends + 1 : 1;
        _earlyEnds[worker] = (_merger.RunsOf(worker), ends);
        string ending = $"worker {worker} ended early ({task?.Ending ?? "Slurm no longer knows it"})";
        if ((Persists || task?.WasCalledOff != true) && ends < (task?.ExitCode > 0 ? MostFailures : MostAccidents))
        {
            _wanted.Add(worker);
            _note($"{ending}, and is submitted again");
        }
        else
        {
            LastLoss = ending + ErrorOutputOf(worker);
            HasReachedTimeLimit = task?.State is "TIMEOUT" or "DEADLINE";
            _note($"{ending}, and is not replaced");
        }
    }

    private string ErrorOutputOf(int worker) => Enumerable.Range(0, int.MaxValue)
        .Select(number => Path.Join(_folder.PathOf(new Incarnation(worker, number)), "err"))
        .TakeWhile(File.Exists)
        .LastOrDefault() is { } path && SlurmCommand.Gist(File.ReadLines(path)) is { Length: > 0 } words
            ? $", saying: {words}"
            : "";
}
