namespace Tailcut.Cluster;

/// <summary>
/// The history as a worker has it: a copy of what the policy reads as it starts, since SQLite must not be shared
/// over NFS. What the policy stores goes to the worker's journal.
/// </summary>
internal sealed class HistorySnapshot : IHistory
{
    private readonly Dictionary<string, string> _states = [];
    private readonly IHistory? _source;
    private readonly Journal? _journal;
    private readonly List<PastRun> _runs = [];

    /// <summary>Unpacks the copy.</summary>
    public HistorySnapshot(CallFolder folder, Journal journal)
    {
        _journal = journal;
        CallIdentity? call = null;
        foreach (JournalEntry entry in new JournalReader(folder.Past).ReadOn())
        {
            call = (entry as Caller)?.Call ?? call;
            if (entry is Ended(var run))
            {
                _runs.Add(new PastRun(call!, run));
            }
            else if (entry is State(var key, var text))
            {
                _states[key] = text;
            }
        }
    }

    private HistorySnapshot(IHistory? source) => _source = source;

    /// <summary>
    /// Starts the policy on a call that has no time, and copies what it reads. That also checks the policy.
    /// </summary>
    public static void Pack<T>(CallFolder folder, ISearch<T> search, RestartOptions options)
    {
        var copy = new HistorySnapshot(options.History);
        Restart.Run(search, options with { History = copy, Timeout = TimeSpan.Zero, Explain = null, Pin = null });
        using var file = new Journal(folder.Past);
        CallIdentity? last = null;
        foreach ((CallIdentity call, Run run) in copy._runs)
        {
            if (call != last)
            {
                file.Write(new Caller(last = call));
            }

            file.Write(new Ended(run));
        }

        foreach ((string key, string text) in copy._states)
        {
            file.Write(new State(key, text));
        }
    }

    /// <summary>A history that starts as this one, and then remembers the calls that a worker makes.</summary>
    public MemoryHistory InMemory(string family, CostUnit unit)
    {
        var memory = new MemoryHistory();
        _runs.ForEach(past => memory.Add(past.Call, past.Run));
        _states.ToList().ForEach(state => memory.WriteState(family, unit, state.Key, state.Value));
        return memory;
    }

    public void Add(CallIdentity call, in Run run)
    {
    }

    public IReadOnlyList<PastRun> Recall(string family, CostUnit unit, int maxRuns)
    {
        if (_source?.Recall(family, unit, maxRuns) is { } runs && runs.Count > _runs.Count)
        {
            _runs.Clear();
            _runs.AddRange(runs);
        }

        return _runs[Math.Max(0, _runs.Count - maxRuns)..];
    }

    public string? ReadState(string family, CostUnit unit, string key) =>
        _source?.ReadState(family, unit, key) is { } state ? _states[key] = state : _states.GetValueOrDefault(key);

    // Auto's state only sums up the history's runs, and one worker's sum would hide those of the others.
    public void WriteState(string family, CostUnit unit, string key, string state)
    {
        if (key.Split('/')[0] != "auto")
        {
            _journal?.Write(new State(key, state));
        }
    }
}
