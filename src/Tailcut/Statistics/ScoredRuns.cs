namespace Tailcut;

/// <summary>The runs of one solver on one instance, seen by their scores.</summary>
internal sealed class ScoredRuns
{
    private static readonly int[] RoundCounts = [1, 2, 5];

    private readonly Run[] _runs;

    private ScoredRuns(ReadOnlySpan<Run> runs, bool isMaximized)
    {
        Run[] all = [.. runs];
        OtherGoal = all.Count(run => run.Scored?.IsMaximized == !isMaximized);

        // A run that its call stopped before it had a score says nothing of its seed.
        _runs = Array.FindAll(all, run => run.Scored is { } scored
            ? scored.IsMaximized == isMaximized
            : run.Why is not ({ IsByCall: true } or { Kind: EndKind.Race or EndKind.Lost }));
        Scores = new ScoreDistribution(_runs.Select(run => ScoreOf(run)), isMaximized);
        Progress = Array.Exists(_runs, run => run.Scored?.Trace.Count > 0 && ScoreOf(run) is not null)
            ? new ScoreProgress(_runs, isMaximized)
            : null;
    }

    public ScoreDistribution Scores { get; }

    /// <summary>Null unless the runs have traces.</summary>
    public ScoreProgress? Progress { get; }

    /// <summary>How many runs were left out because their scores go the other way than the latest one's.</summary>
    public int OtherGoal { get; }

    public double MeanCost => _runs.Average(run => run.Cost);

    /// <summary>Whether runs were cut off at lengths so different that they are no fair sample of seeds.</summary>
    public bool AreCutUnevenly => _runs.Max(run => Math.Min(run.Cost, run.Limit)) is var longest
        && Array.Exists(_runs, run => run.Outcome == Outcome.CutOff && 2 * run.Cost < longest);

    /// <summary>Those that have a score, the best first.</summary>
    public IEnumerable<Run> Ranked => _runs.Where(run => ScoreOf(run) is not null)
        .OrderBy(run => run.Scored!.Score, ScoreDistribution.BestFirst(Scores.IsMaximized));

    /// <summary>For 1, 2, 5, 10 and so on, up to as many runs as there are.</summary>
    public BestOfMany[] BestOfRoundCounts =>
    [
        .. from power in Enumerable.Range(0, 9)
           from digit in RoundCounts
           let runs = digit * (int)Math.Pow(10, power)
           where runs <= Scores.Count
           select Scores.BestOf(runs),
    ];

    /// <summary>Null if no run has a score that counts.</summary>
    public static ScoredRuns? Of(ReadOnlySpan<Run> runs)
    {
        for (int index = runs.Length - 1; index >= 0; index--)
        {
            if (ScoreOf(runs[index]) is not null)
            {
                return new ScoredRuns(runs, runs[index].Scored!.IsMaximized);
            }
        }

        return null;
    }

    /// <summary>A run that failed has no answer, whatever it printed, unless it only missed a target.</summary>
    public static Score? ScoreOf(in Run run) =>
        run.Outcome == Outcome.Failed && run.Why.Kind != EndKind.MissedTarget ? null : run.Scored?.Score;

    /// <summary>
    /// The run as one that stops at a target: solved when it first got there, and failed if it ended short of it.
    /// </summary>
    public static Run Reaching(in Run run, Score target)
    {
        if (ScoreOf(run) is not { } score || target.Beats(score, run.Scored!.IsMaximized))
        {
            return run.Outcome == Outcome.Solved
                ? run with { Outcome = Outcome.Failed, Why = EndKind.MissedTarget }
                : run;
        }

        bool isMaximized = run.Scored.IsMaximized;
        double cost = run.Scored.Trace.Where(point => !new Score(target.Value).Beats(point.Score, isMaximized))
            .Select(point => point.Cost).Append(run.Cost).Min();
        return run with { Cost = cost, Outcome = Outcome.Solved, Why = EndKind.Solved };
    }

    public TargetChance ChanceOf(Score target) =>
        new(target, Scores.Ranked.Count(score => !target.Beats(score, Scores.IsMaximized)), Scores.Count);
}
