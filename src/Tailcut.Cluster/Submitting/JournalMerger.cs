namespace Tailcut.Cluster;

/// <summary>What an incarnation's journal has said so far, apart from its finished runs.</summary>
internal sealed class JournalState(Incarnation incarnation, JournalReader reader)
{
    public Incarnation Incarnation => incarnation;

    public JournalReader Reader => reader;

    /// <summary>By attempt. There are several if the policy suspends runs.</summary>
    public Dictionary<long, Run> OpenRuns { get; } = [];

    public Dictionary<string, string> States { get; } = [];

    public Result? Result { get; set; }

    public bool IsClosed { get; set; }
}

/// <summary>Reads all workers' journals as they grow, and passes each attempt on once.</summary>
/// <param name="folder">The call's.</param>
/// <param name="take">Takes a run.</param>
/// <param name="say">Takes a line for the user; the same line only once.</param>
internal sealed class JournalMerger(CallFolder folder, Action<Run> take, Action<string> say)
{
    private readonly Dictionary<string, JournalState> _journals = [];
    private readonly Dictionary<int, long> _runsByWorker = [];
    private readonly HashSet<int> _done = [];
    private readonly HashSet<string> _said = [];
    private readonly NumberSet _taken = new();

    public IEnumerable<JournalState> Journals => _journals.Values;

    /// <summary>Told the count of runs and their cost, as they grow.</summary>
    public IProgress<RestartProgress>? Progress { get; init; }

    public long Attempts { get; private set; }

    public long Failures { get; private set; }

    public double Cost { get; private set; }

    /// <summary>How many incarnations have closed their journals.</summary>
    public int ClosedJournals { get; private set; }

    /// <summary>How many workers have found nothing left to do.</summary>
    public int DoneWorkers => _done.Count;

    public bool IsDone(int worker) => _done.Contains(worker);

    public long RunsOf(int worker) => _runsByWorker.GetValueOrDefault(worker);

    /// <summary>
    /// Reads what is new. A pass over thousands of journals can be left off, and loses nothing by it.
    /// </summary>
    public void Merge(CancellationToken leaveOff)
    {
        foreach (string path in Directory.GetFiles(folder.Journals))
        {
            if (!_journals.TryGetValue(path, out JournalState? journal)
                && Incarnation.Parse(Path.GetFileName(path)) is { } incarnation)
            {
                _journals[path] = journal = new JournalState(incarnation, new JournalReader(path));
            }

            if (journal is { IsClosed: false } && !leaveOff.IsCancellationRequested)
            {
                foreach (JournalEntry entry in journal.Reader.ReadOn())
                {
                    Apply(journal, entry);
                }
            }
        }
    }

    /// <summary>
    /// Passes on the runs that were never heard of again, as cut off. This waits for the call's end, since the last
    /// lines of a worker that seems dead may still be on their way.
    /// </summary>
    public void CutOpenRuns()
    {
        foreach (JournalState journal in Journals)
        {
            journal.OpenRuns.Values.ToList().ForEach(run => Take(journal, run));
        }
    }

    private void Apply(JournalState journal, JournalEntry entry)
    {
        switch (entry)
        {
            case Ended(var run):
                Take(journal, run);
                break;
            case Open(var run):
                journal.OpenRuns[run.Attempt] = run;
                break;
            case Summed(var runs, var cost, _):
                Count(journal, runs, cost);
                break;
            case Result result:
                journal.Result = result;
                break;
            case State(var key, var text):
                journal.States[key] = text;
                break;
            case Message(var text) when _said.Add(text):
                say(text);
                break;
            case Closed(var isDone):
                journal.IsClosed = true;
                ClosedJournals++;
                if (isDone)
                {
                    _done.Add(journal.Incarnation.Worker);
                }

                break;
        }
    }

    // Two incarnations of a worker can overlap, as when a node is only cut off, and both may make the same attempt.
    private void Take(JournalState journal, in Run run)
    {
        journal.OpenRuns.Remove(run.Attempt);
        if (_taken.Add(run.Attempt))
        {
            Count(journal, 1, run.Cost);
            Failures += run.Outcome == Outcome.Failed ? 1 : 0;
            take(run);
        }
    }

    private void Count(JournalState journal, long runs, double cost)
    {
        (Attempts, Cost) = (Attempts + runs, Cost + cost);
        Progress?.Report(new RestartProgress(Attempts, Cost, double.NaN, default));
        _runsByWorker[journal.Incarnation.Worker] = RunsOf(journal.Incarnation.Worker) + runs;
    }
}
