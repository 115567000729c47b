namespace Tailcut.Records;

/// <summary>The runs of one solver on one instance, or on a family of instances, and what follows from them.</summary>
internal sealed class AnalyzedRuns
{
    /// <summary>The shares of solved runs whose costs are reported.</summary>
    public static readonly double[] Shares = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

    private bool? _gainsOnlyApart;
    private RunDistribution? _pooled;
    private Advice? _advice;
    private RunStatistics? _statistics;

    public AnalyzedRuns(RunGroup group, CostUnit unit, double overhead)
    {
        (Instance, Unit, Overhead, Solver, Members) = (group.Instance, unit, overhead, group.Solver, []);
        _pooled = RunDistribution.Fit(group.Runs.Span);
        foreach (ref readonly Run run in group.Runs.Span)
        {
            Limit = Math.Max(Limit, run.Outcome == Outcome.CutOff ? Math.Min(run.Limit, run.Cost) : run.Cost);
        }
    }

    public AnalyzedRuns(AnalyzedRuns[] members)
    {
        (Members, Unit, Overhead, Solver) = (members, members[0].Unit, members[0].Overhead, members[0].Solver);
        Limit = members.Max(member => member.Limit);
    }

    /// <summary>Null for a family.</summary>
    public string? Instance { get; }

    public string? Solver { get; }

    public CostUnit Unit { get; }

    public double Overhead { get; }

    /// <summary>How far the runs were followed: the longest, without the moment that it took to stop it.</summary>
    public double Limit { get; }

    /// <summary>A family's instances; empty for an instance.</summary>
    public AnalyzedRuns[] Members { get; }

    public bool IsFamily => Instance is null;

    public string Name => IsFamily ? Solver ?? "all instances" : NameOf(Instance!, Solver);

    /// <summary>For a family, all its runs together: they describe it, but no advice rests on them.</summary>
    public RunDistribution Runs =>
        _pooled ??= new RunDistribution(Tally.Pool([.. Members.Select(member => member.Runs.Tally)]));

    public Advice Advice => _advice ??= Advice.For([.. Instances], Unit, Overhead);

    /// <summary>Worked out when first asked for, since a long overview needs none of it.</summary>
    public RunStatistics Statistics => _statistics ??= new RunStatistics(this);

    /// <summary>A family's instances that gain from a cutoff of their own, the greatest gain first.</summary>
    public AnalyzedRuns[] Gaining => field ??= [.. Members.Where(member => member.Advice.Verdict == Verdict.Restart)
        .OrderByDescending(member => member.Advice.Gain!.Value.Value)];

    /// <summary>Whether no one cutoff is advised, though more instances gain than false advice explains.</summary>
    public bool GainsOnlyApart => _gainsOnlyApart ??=
        Advice.Verdict != Verdict.Restart && Advice.DoSomeGain([.. Members.Select(member => member.Advice)]);

    /// <summary>One schedule for all of a family's instances, within <see cref="Limit"/>; null if none gains.</summary>
    public ScheduleForecast? OneSchedule => field ??= Gaining.Length == 0 ? null : ScheduleForecast.Of(
        SolvedInstances.Select(runs => (RunDistribution[])[runs]), Unit, new(Limit + Advice.Overhead, Advice.Overhead));

    /// <summary>
    /// The policy to use. Runs that were cut off may have been about to end, or may have hung. Luby's sequence from
    /// twice their length loses nothing in the first case, and little in the second.
    /// </summary>
    public string? Policy => Advice switch
    {
        { Recommended: { } plan } => $"mostly:{CutoffGrid.Spelled(plan.Cutoff, Unit)}",
        _ when GainsOnlyApart => "auto",
        { IsBound: true, Shortfall: Shortfall.None or Shortfall.LowLimit } =>
            $"luby:{CutoffGrid.Spelled(SafeCutoff, Unit)}",
        { Verdict: Verdict.NoGain } => "none",
        _ => null,
    };

    public double SafeCutoff => CutoffGrid.AtLeast(2 * Limit, Unit);

    /// <summary>The distributions that costs are averaged over.</summary>
    public RunDistribution[] SolvedInstances => [.. Instances.Where(runs => runs.SolvedCount > 0)];

    private IEnumerable<RunDistribution> Instances => IsFamily ? Members.Select(member => member.Runs) : [Runs];

    public static string NameOf(string instance, string? solver) =>
        solver is null ? instance : instance == RunLog.DefaultInstance ? solver : $"{instance} ({solver})";

    /// <summary>How many of a family's instances gain this much from the cutoff that is best in hindsight.</summary>
    public int GainingInHindsight(double gain) =>
        Members.Count(member => member.Advice.UncutCost >= gain * member.Advice.Best?.ExpectedCost);
}
