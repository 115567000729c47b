namespace Tailcut;

/// <summary>Holds the latest estimate of a run's tree. Any thread may read it at any time.</summary>
public sealed class TreeGauge
{
    private readonly Lock _gate = new();
    private volatile TreeReading? _reading;
    private TreeGauge? _source;

    /// <summary>
    /// What a built-in engine should spend on random probes, as a share of its search's time, where the tree allows
    /// them. Once the end is in sight, the first probes draw on the share of the whole search. They narrow the range,
    /// and change nothing else. It may be set while the search runs.
    /// </summary>
    public double ProbeShare { get => Display?.ProbeShare ?? field; set; }

    /// <summary>The latest estimate; null before the first.</summary>
    public TreeEstimate? Latest => _reading?.Estimate;

    internal TreeReading? Reading => _reading;

    /// <summary>
    /// Whether the run is made only to be estimated. It then counts its probes in nodes and makes them as it halts, so
    /// that a seed repeats the estimate, and spends as much again on Knuth's plain probes.
    /// </summary>
    public bool IsSurvey { get; init; }

    /// <summary>The call's own gauge, which shows the longest of its runs.</summary>
    internal TreeGauge? Display { get; set; }

    /// <summary>Takes a copy of what the estimator has seen. That is quick: the reader does the estimating.</summary>
    public void Post(TreeEstimator tree)
    {
        ArgumentNullException.ThrowIfNull(tree);
        if (tree.Leaves > 0)
        {
            Post(new TreeReading(0, [tree.Copy()]));
        }
    }

    internal void Post(TreeReading reading)
    {
        _reading = reading;
        Display?.Show(this, reading);
    }

    /// <summary>Forgets the last run, as another starts.</summary>
    internal void Clear() => _reading = null;

    private void Show(TreeGauge source, TreeReading reading)
    {
        lock (_gate)
        {
            if (source == _source || reading.Nodes >= (_reading?.Nodes ?? 0))
            {
                (_source, _reading) = (source, reading);
            }
        }
    }
}
