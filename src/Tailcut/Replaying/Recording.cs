namespace Tailcut;

/// <summary>
/// Recorded runs of one or more solvers on a list of instances, to be met in order by a <see cref="Replay"/>.
/// </summary>
/// <param name="unit">What the runs' costs count.</param>
public sealed class Recording(CostUnit unit)
{
    private readonly OrderedDictionary<string, RecordedInstance> _instances = [];
    private readonly List<string?> _solvers = [];
    private Watching.WatchedRuns? _watched;

    /// <summary>What the runs' costs count.</summary>
    public CostUnit Unit { get; } = unit;

    internal IReadOnlyList<RecordedInstance> Instances => _instances.Values;

    /// <summary>Those that costs are averaged over. No schedule could do anything for the others.</summary>
    internal RecordedInstance[] Solvable => [.. Instances.Where(instance => instance.IsEverSolved)];

    /// <summary>At least one, once there are runs. Null stands for a solver with no name.</summary>
    internal IReadOnlyList<string?> Solvers => _solvers;

    /// <summary>The first solver's watched runs, with the instances in their order here.</summary>
    internal Watching.WatchedRuns Watched =>
        _watched ??= new([.. Instances.Select(instance => instance.Runs(0))], Unit, ObservedAt);

    /// <summary>What a run had cost when its features were taken, where the runs do not tell.</summary>
    internal double ObservedAt { get; init; }

    /// <summary>Adds independent runs of a solver on an instance, to any that it already has.</summary>
    public void Add(string instance, ReadOnlySpan<Run> runs, string? solver = null) =>
        Take(instance, runs.ToArray(), solver);

    /// <summary>The same without a copy, for runs that nobody will change.</summary>
    internal void Take(string instance, Run[] runs, string? solver)
    {
        ArgumentNullException.ThrowIfNull(instance);
        if (!_solvers.Contains(solver))
        {
            _solvers.Add(solver);
        }

        if (!_instances.TryGetValue(instance, out RecordedInstance? recorded))
        {
            _instances[instance] = recorded = new RecordedInstance(instance) { Number = _instances.Count };
        }

        recorded.Add(_solvers.IndexOf(solver), runs);
        _watched = null;
    }

    /// <summary>
    /// What an unsolved call is charged, unless the user says: enough for the hardest instance's best cutoff to succeed
    /// nearly always, rounded up to one digit. Learning and replaying share it, so that their figures agree.
    /// </summary>
    internal double DefaultBound(double overhead)
    {
        double least = Unit.LeastCutoff;
        double needed = Instances.Max(instance =>
            Math.Max(instance.Longest + overhead, 10 * instance.BestFixed(overhead, least)?.Best.ExpectedCost ?? 0));
        needed = Math.Max(needed, least + overhead);
        double digit = Math.Pow(10, Math.Floor(Math.Log10(needed)));
        return Math.Max(needed, Math.Round(Math.Ceiling(needed / digit) * digit, 9));
    }
}
