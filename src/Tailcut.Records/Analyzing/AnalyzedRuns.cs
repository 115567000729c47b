namespace Tailcut.Records;

/// <summary>The runs of one solver on one instance, or on a family of instances, and what follows from them.</summary>
internal sealed class AnalyzedRuns
{
    /// <summary>The shares of solved runs whose costs are reported.</summary>
    public static readonly double[] Shares = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

    private RunDistribution? _pooled;
    private Advice? _advice;
    private RunStatistics? _statistics;

    public AnalyzedRuns(RunGroup group, CostUnit unit, double overhead)
    {
        (Instance, Unit, Overhead, Solver, Members) = (group.Instance, unit, overhead, group.Solver, []);
        _pooled = RunDistribution.Fit(group.Runs.Span);
    }

    public AnalyzedRuns(AnalyzedRuns[] members) =>
        (Members, Unit, Overhead, Solver) = (members, members[0].Unit, members[0].Overhead, members[0].Solver);

    /// <summary>Null for a family.</summary>
    public string? Instance { get; }

    public string? Solver { get; }

    public CostUnit Unit { get; }

    public double Overhead { get; }

    /// <summary>A family's instances; empty for an instance.</summary>
    public AnalyzedRuns[] Members { get; }

    public bool IsFamily => Instance is null;

    public string Name => IsFamily ? Solver ?? "all instances"
        : Solver is null ? Instance!
        : Instance == RunLog.DefaultInstance ? Solver
        : $"{Instance} ({Solver})";

    /// <summary>For a family, all its runs together: they describe it, but no advice rests on them.</summary>
    public RunDistribution Runs =>
        _pooled ??= new RunDistribution(Tally.Pool([.. Members.Select(member => member.Runs.Tally)]));

    public Advice Advice => _advice ??= Advice.For([.. Instances], Unit, Overhead);

    /// <summary>Worked out when first asked for, since a long overview needs none of it.</summary>
    public RunStatistics Statistics => _statistics ??= new RunStatistics(this);

    /// <summary>The distributions that costs are averaged over.</summary>
    public RunDistribution[] SolvedInstances => [.. Instances.Where(runs => runs.SolvedCount > 0)];

    private IEnumerable<RunDistribution> Instances => IsFamily ? Members.Select(member => member.Runs) : [Runs];
}
