using System.Runtime.InteropServices;

namespace Tailcut.Records;

/// <summary>The scores of one solver on one instance.</summary>
internal sealed record ScoredGroup(string Instance, string? Solver, ScoredRuns Runs)
{
    public ScoreDistribution Scores => Runs.Scores;

    public string Name => AnalyzedRuns.NameOf(Instance, Solver);
}

/// <summary>What a log's scores show.</summary>
/// <param name="Groups">Those that have scores, by instance. Of its solvers, the best on average comes first.</param>
/// <param name="Unit">What the costs count.</param>
internal sealed record ScoreAnalysis(ScoredGroup[] Groups, CostUnit Unit)
{
    /// <summary>The score that is good enough, if the user names one.</summary>
    public Score? Target { get; private init; }

    public double Overhead { get; private init; }

    /// <summary>How many instances and solvers have no score in any run.</summary>
    public int Unscored { get; private init; }

    /// <summary>Whether the runs were made with a target, so that only those that reached it are solved.</summary>
    public bool HadTarget { get; private init; }

    public bool HasCosts => Unit != RunLog.Uncounted;

    public bool IsAnytime => Array.Exists(Groups, group => group.Runs.Progress is not null);

    /// <summary>
    /// Whether advice on restarts can be given. A cutoff that brings any answer sooner may well bring a worse one, so
    /// it takes a target to make the runs' lengths comparable.
    /// </summary>
    public bool AllowsAdvice => HasCosts && (Target is { } target
        ? Array.Exists(Groups, group => group.Runs.ChanceOf(target).Reached > 0)
        : HadTarget);

    /// <summary>Null if no run has a score.</summary>
    public static ScoreAnalysis? Of(
        IReadOnlyList<RunGroup> groups, CostUnit unit, Score? target = null, double overhead = 0)
    {
        ScoredGroup[] scored =
        [
            .. from own in groups
               let runs = ScoredRuns.Of(own.Runs.Span)
               where runs is not null
               group new ScoredGroup(own.Instance, own.Solver, runs) by own.Instance into instance
               from one in instance.OrderBy(one => one.Scores.IsMaximized ? -one.Scores.Mean : one.Scores.Mean)
               select one,
        ];
        return scored.Length == 0 ? null : new ScoreAnalysis(scored, unit)
        {
            Target = target,
            Overhead = overhead,
            Unscored = groups.Count - scored.Length,
            HadTarget = groups.SelectMany(group => MemoryMarshal.ToEnumerable(group.Runs))
                .Any(run => run.Outcome == Outcome.Failed && run.Why.Kind == EndKind.MissedTarget),
        };
    }
}
