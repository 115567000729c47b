namespace Tailcut;

/// <summary>One way to spend a budget: on some runs of one length, of which the best counts.</summary>
internal readonly record struct BudgetSplit(double Length, BestOfMany Best);

/// <summary>Score against cost, for runs that improve as they go.</summary>
internal sealed class ScoreProgress
{
    // A split is not advised if it leaves more calls than this with no score at all.
    private const double MostUnscored = 0.01;
    private const int MostSplit = 64;

    private readonly Run[] _runs;
    private readonly bool _isMaximized;

    public ScoreProgress(Run[] runs, bool isMaximized)
    {
        (_runs, _isMaximized) = (runs, isMaximized);
        double[] known = [.. runs.Select(KnownUntil).OrderDescending()];
        Horizon = Math.Min(known[(known.Length - 1) / 2], runs.Max(run => Math.Min(run.Cost, LimitOf(run))));
        Start = runs.Where(run => ScoredRuns.ScoreOf(run) is not null)
            .Min(run => run.Scored!.Trace is [var first, ..] ? first.Cost : run.Cost);
    }

    /// <summary>The cost of the earliest score.</summary>
    public double Start { get; }

    /// <summary>The greatest cost at which half of the runs are still known.</summary>
    public double Horizon { get; }

    /// <summary>The scores at a cost. A run that has ended keeps its own; one cut off earlier is left out.</summary>
    public ScoreDistribution At(double cost) =>
        new(_runs.Where(run => KnownUntil(run) >= cost).Select(run => ScoreAt(run, cost)), _isMaximized);

    /// <summary>
    /// Spends <see cref="Horizon"/> on 1, 2, 4 and more equal runs, for as long as those have scores. Each run after
    /// the first also pays the overhead.
    /// </summary>
    public BudgetSplit[] Splits(double overhead)
    {
        List<BudgetSplit> splits = [];
        for (int runs = 1; runs <= MostSplit; runs *= 2)
        {
            double length = (Horizon - (overhead * (runs - 1))) / runs;
            if (At(length) is not { Ranked.Count: > 0 } scores || scores.Count < runs)
            {
                break;
            }

            splits.Add(new BudgetSplit(length, scores.BestOf(runs)));
        }

        return [.. splits];
    }

    /// <summary>The split with the best mean of those that nearly always give a score, or else the first.</summary>
    public BudgetSplit BestOf(BudgetSplit[] splits) => splits
        .Where(split => split.Best.Unscored <= MostUnscored).DefaultIfEmpty(splits[0])
        .MinBy(split => _isMaximized ? -split.Best.Mean : split.Best.Mean);

    // A run that is cut at its limit is recorded a little later, since stopping it takes time.
    private static double LimitOf(Run run) => run.Outcome == Outcome.CutOff ? run.Limit : double.PositiveInfinity;

    private static double KnownUntil(Run run) =>
        run.Outcome == Outcome.CutOff ? Math.Min(run.Cost, run.Limit) : double.PositiveInfinity;

    private static Score? ScoreAt(Run run, double cost)
    {
        Score? last = ScoredRuns.ScoreOf(run);
        return last is null || cost >= Math.Min(run.Cost, LimitOf(run))
            ? last
            : run.Scored!.Trace.TakeWhile(point => point.Cost <= cost).Select(point => (Score?)point.Score)
                .LastOrDefault();
    }
}
