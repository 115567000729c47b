namespace Tailcut.Records;

/// <summary>Gathers the runs of one or more files, and arranges them by instance and solver.</summary>
internal sealed class RunLogBuilder(LogOptions options)
{
    public const int MaxRuns = 100_000_000;

    private readonly Names _names = new();
    private readonly Dictionary<long, int> _groupIndex = [];
    private readonly List<RunGroup> _groups = [];
    private readonly List<string> _featureNames = [];
    private readonly Dictionary<string, int> _featureIndex = [];
    private readonly List<(int Entry, RunFeatures Features)> _features = [];
    private readonly List<string> _warnings = [];
    private int _lastGroup = -1;

    public LogOptions Options => options;

    public EntryList Entries { get; } = new();

    /// <summary>For each entry that has a score, in their order.</summary>
    public List<(int Entry, RunScore Scored)> Scores { get; } = [];

    /// <summary>Null until a file or the options tell.</summary>
    public CostUnit? Unit { get; private set; } = options.Unit is null ? null : Units.Named(options.Unit).Unit;

    /// <summary>The instance of the next rows that name none.</summary>
    public string UnnamedInstance { get; set; } = RunLog.DefaultInstance;

    public bool HasNamesBeyondAscii =>
        _groups.Exists(group => !System.Text.Ascii.IsValid(group.Instance + group.Solver));

    /// <summary>For each file that Tailcut did not write, how it was read.</summary>
    public List<string> Readings { get; } = [];

    public int GroupCount => _groups.Count;

    public string InstanceOf(int group) => _groups[group].Instance;

    public void Warn(string file, string message) => _warnings.Add($"{file}: {message}");

    /// <summary>Whether runs in this unit are wanted. Throws if they would mix with others.</summary>
    public bool Accepts(CostUnit unit, string file, long line)
    {
        Unit ??= unit;
        if (Unit != unit && options.Unit is null)
        {
            throw new InputException(file, line, $"this run counts {Excerpt.Of(unit.Name)}, but earlier ones count "
                + $"{Excerpt.Of(Unit.Value.Name)}, and units never mix. Choose one with --unit.");
        }

        return Unit == unit;
    }

    public int GroupOf(ReadOnlySpan<char> instance, ReadOnlySpan<char> solver)
    {
        instance = instance.IsEmpty ? UnnamedInstance : instance;
        if (_lastGroup >= 0 && instance.SequenceEqual(_groups[_lastGroup].Instance)
            && solver.SequenceEqual(_groups[_lastGroup].Solver))
        {
            return _lastGroup;
        }

        (int instanceName, int solverName) = (_names.IndexOf(instance), _names.IndexOf(solver));

        // A long hashes as the xor of its halves, which the multiplication keeps from colliding.
        long key = (((long)instanceName << 32) | (uint)solverName) * 0x2545F4914F6CDD1D;
        if (!_groupIndex.TryGetValue(key, out _lastGroup))
        {
            _groupIndex[key] = _lastGroup = _groups.Count;
            _groups.Add(new RunGroup(_names[instanceName]!, _names[solverName]));
        }

        return _lastGroup;
    }

    public int ReasonOf(ReadOnlySpan<char> reason) => _names.IndexOf(reason);

    public void SetCall(int group, ReadOnlySpan<char> call)
    {
        if (!call.SequenceEqual(_groups[group].LastCall))
        {
            _groups[group].LastCall = call.ToString();
        }
    }

    public int FeatureOf(string name)
    {
        if (_featureIndex.TryAdd(name, _featureNames.Count))
        {
            _featureNames.Add(name);
        }

        return _featureIndex[name];
    }

    /// <summary>Gives features, placed by <see cref="FeatureOf"/>, to the entry that was added last.</summary>
    public void SetFeatures(ReadOnlySpan<float> values) =>
        _features.Add((Entries.Count - 1, new RunFeatures(_featureNames, values)));

    public void Add(IEnumerable<PastRun> runs, CostUnit unit)
    {
        Unit = unit;
        HashSet<IReadOnlyList<string>> layouts = [];
        foreach ((CallIdentity call, Run run) in runs)
        {
            if (call.Unit != unit)
            {
                throw new ArgumentException($"A run counts {call.Unit}, not {unit}.", nameof(runs));
            }

            Entries.Add(new Entry
            {
                Cost = run.Cost,
                Limit = run.Limit,
                Attempt = run.Attempt,
                Seed = run.Seed,
                Group = GroupOf(call.Instance, run.Solver),
                Reason = ReasonOf(run.Reason),
                Status = run.Outcome switch
                {
                    Outcome.Solved => Status.Solved,
                    Outcome.CutOff => Status.CutOff,
                    _ => Status.Failed,
                },
            });
            if (run.Scored is { } scored)
            {
                Scores.Add((Entries.Count - 1, scored));
            }

            if (run.Features is { } features)
            {
                _features.Add((Entries.Count - 1, features));
                foreach (string name in layouts.Add(features.Names) ? features.Names : [])
                {
                    FeatureOf(name);
                }
            }
        }
    }

    public RunLog Build()
    {
        // A counting sort puts each group's runs side by side in one array, in the log's order.
        int[] next = new int[_groups.Count + 1];
        for (int index = 0; index < Entries.Count; index++)
        {
            next[Entries[index].Group + 1]++;
        }

        var runs = new Run[Entries.Count];
        for (int group = 0; group < _groups.Count; group++)
        {
            _groups[group].Runs = runs.AsMemory(next[group], next[group + 1]);
            next[group + 1] += next[group];
        }

        for (int index = 0, watched = 0, scored = 0; index < Entries.Count; index++)
        {
            int place = next[Entries[index].Group]++;
            runs[place] = ToRun(Entries[index]);
            if (watched < _features.Count && _features[watched].Entry == index)
            {
                runs[place] = runs[place] with { Features = _features[watched++].Features };
            }

            if (scored < Scores.Count && Scores[scored].Entry == index)
            {
                runs[place] = runs[place] with { Scored = Scores[scored++].Scored };
            }
        }

        WarnOfLookalikes();
        return new RunLog(Unit ?? CostUnit.Seconds, _groups, _featureNames, _warnings) { Readings = Readings };
    }

    private void WarnOfLookalikes()
    {
        Dictionary<string, string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (RunGroup group in _groups.Take(10_000))
        {
            string key = string.Concat(group.Instance.Where(letter => !char.IsWhiteSpace(letter)));
            if (!seen.TryAdd(key, group.Instance) && seen[key] is var twin && twin != group.Instance)
            {
                _warnings.Add($"'{Excerpt.Of(twin)}' and '{Excerpt.Of(group.Instance)}' differ only in letter "
                    + "case or spaces, and were read as two instances.");
                return;
            }
        }
    }

    private static Outcome OutcomeOf(Status status) => status switch
    {
        Status.CutOff => Outcome.CutOff,
        Status.Failed => Outcome.Failed,
        _ => Outcome.Solved,
    };

    public Run ToRun(in Entry entry) => new(entry.Cost, OutcomeOf(entry.Status))
    {
        Limit = entry.Limit,
        Seed = entry.Seed,
        Attempt = entry.Attempt,
        Solver = _groups[entry.Group].Solver,
        Reason = _names[entry.Reason],
    };

    /// <summary>Numbers each distinct text, with −1 for the empty one, and makes a string only for a new one.</summary>
    private sealed class Names
    {
        private readonly List<string> _texts = [];
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _index =
            new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

        public string? this[int index] => index < 0 ? null : _texts[index];

        public int IndexOf(ReadOnlySpan<char> text)
        {
            int index = -1;
            if (!text.IsEmpty && !_index.TryGetValue(text, out index))
            {
                _texts.Add(text.ToString());
                _index.Dictionary[_texts[^1]] = index = _texts.Count - 1;
            }

            return index;
        }
    }
}
