namespace Tailcut.Watching;

/// <summary>Recorded runs as a table: a row for each run, numbered from 0, and a column for each summary.</summary>
internal sealed class WatchedRuns
{
    private readonly Run[] _runs;
    private readonly float[]?[] _columns;
    private readonly Dictionary<Summary, int> _columnOf = [];

    // By checkpoint and run: the cost on reaching it, or NaN.
    private readonly Dictionary<int, double[]> _costs = [];

    /// <param name="instances">
    /// Each instance's runs. Where they were watched in several ways, only the commonest way's are kept.
    /// </param>
    /// <param name="unit">What their costs count.</param>
    /// <param name="observedAt">The cost of reaching a checkpoint, where the runs do not tell.</param>
    public WatchedRuns(IReadOnlyList<Run[]> instances, CostUnit unit, double observedAt = 0)
    {
        Unit = unit;
        _runs = Aligned(instances, out IReadOnlyList<string> names, out int[] counts);
        InstanceOf = [.. counts.SelectMany((count, instance) => Enumerable.Repeat(instance, count))];
        int first = 0;
        Instances = Array.ConvertAll(counts, count => Enumerable.Range((first += count) - count, count).ToArray());

        Summaries = [.. names.Select(Summary.Parse)];
        _columns = new float[]?[names.Count];
        foreach (int column in Enumerable.Range(0, names.Count).Where(IsEverKnown))
        {
            if (names[column] != SummaryLayout.HorizonName)
            {
                _columnOf.TryAdd(Summaries[column], column);
            }
        }

        Checkpoints = [.. _columnOf.Keys.Select(summary => summary.Checkpoint).Distinct().Order()];
        double[] earlier = _costs[0] = new double[Count];
        foreach (int checkpoint in Checkpoints)
        {
            earlier = _costs[checkpoint] = CostsAt(checkpoint, earlier, observedAt);
        }
    }

    public CostUnit Unit { get; }

    public int Count => _runs.Length;

    /// <summary>Each given instance's runs. Some may have none left.</summary>
    public int[][] Instances { get; }

    public int[] InstanceOf { get; }

    /// <summary>The summary that each column holds.</summary>
    public Summary[] Summaries { get; }

    /// <summary>The checkpoints that at least one run reached, in rising order.</summary>
    public int[] Checkpoints { get; }

    /// <summary>The columns in which some run has a value.</summary>
    public IEnumerable<int> Columns => _columnOf.Values.Order();

    /// <summary>What the runs reported.</summary>
    public string[] Features => field ??= [.. Columns.Select(column => Summaries[column])
        .Where(summary => summary.Statistic != Statistic.Cost).Select(summary => summary.Feature).Distinct()];

    /// <summary>Whether the runs tell what they had cost at their checkpoints.</summary>
    public bool HasCosts => Checkpoints.All(checkpoint => _columnOf.ContainsKey(Summary.CostAt(checkpoint)));

    public bool CanTeach => Checkpoints.Length > 0 && Array.Exists(_runs, run => run.Outcome == Outcome.Solved);

    public ref readonly Run this[int run] => ref _runs[run];

    public bool Has(Summary summary) => _columnOf.ContainsKey(summary);

    /// <summary>Each run's value of a summary. It is cached, since rules ask about only a few.</summary>
    public float[] ValuesOf(Summary summary) => _columns[_columnOf[summary]] ??= Read(_columnOf[summary]);

    /// <summary>By run: its cost on reaching a checkpoint, or NaN. Checkpoint 0 is its start.</summary>
    public double[] CostsAt(int checkpoint) => _costs[checkpoint];

    /// <summary>What becomes of runs at a node in a tree.</summary>
    public RunSegments SegmentsAt(in Rule rule) =>
        new(_runs, _costs[rule.Arrival], rule.IsLeaf ? null : _costs[rule.Checkpoint]);

    private static Run[] Aligned(IReadOnlyList<Run[]> instances, out IReadOnlyList<string> names, out int[] counts)
    {
        Dictionary<IReadOnlyList<string>, int> horizonColumns = [];
        float HorizonOf(Run run) => run.Features is not { Names: var own } features ? float.NaN
            : features[horizonColumns.TryGetValue(own, out int column)
                ? column
                : horizonColumns[own] = RunFeatures.PlacesOf([SummaryLayout.HorizonName], own)[0]];

        // Another tool's log names no horizon. There, a run with no features ended before they were taken.
        Run[] watched = [.. instances.SelectMany(runs => runs).Where(run => run.Features is not null)];
        float horizon = watched.Length == 0 ? float.NaN : watched.CountBy(HorizonOf).MaxBy(way => way.Value).Key;
        IReadOnlyList<string> common = names = watched.Where(run => HorizonOf(run).Equals(horizon))
            .CountBy(run => run.Features!.Names).OrderByDescending(way => way.Value).FirstOrDefault().Key ?? [];

        Dictionary<IReadOnlyList<string>, int[]> nodes = [];
        Run InCommonOrder(Run run)
        {
            if (run.Features is not { } given || ReferenceEquals(given.Names, common))
            {
                return run;
            }

            int[] from = nodes.GetValueOrDefault(given.Names)
                ?? (nodes[given.Names] = RunFeatures.PlacesOf(common, given.Names));
            return run with { Features = new RunFeatures(common, Array.ConvertAll(from, node => given[node])) };
        }

        Run[][] kept = [.. instances.Select(
            runs => runs.Where(run => HorizonOf(run).Equals(horizon)).Select(InCommonOrder).ToArray())];
        counts = Array.ConvertAll(kept, runs => runs.Length);
        return [.. kept.SelectMany(runs => runs)];
    }

    private bool IsEverKnown(int column) =>
        Array.Exists(_runs, run => float.IsFinite(run.Features?[column] ?? float.NaN));

    private float[] Read(int column) => Array.ConvertAll(_runs, run => run.Features?[column] ?? float.NaN);

    private double[] CostsAt(int checkpoint, double[] earlier, double observedAt)
    {
        float[]? recorded = Has(Summary.CostAt(checkpoint)) ? ValuesOf(Summary.CostAt(checkpoint)) : null;
        double[] costs = new double[Count];
        for (int run = 0; run < Count; run++)
        {
            // Single precision may have rounded a checkpoint past its run's end.
            double cost = Math.Max(earlier[run], recorded?[run] ?? observedAt);
            bool isReached = _runs[run].Features is not null && cost <= _runs[run].Cost * (1 + 1e-6);
            costs[run] = isReached ? Math.Min(cost, _runs[run].Cost) : double.NaN;
        }

        return costs;
    }
}
