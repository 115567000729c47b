namespace Tailcut.Cli;

/// <summary>Puts what scores show into words.</summary>
/// <param name="analysis">The scores.</param>
/// <param name="history">The words that name the history and the family.</param>
internal sealed class ScoreFindings(ScoreAnalysis analysis, string[] history)
{
    private const int UsualSeeds = 10;

    /// <summary>The options that make <c>run</c> or <c>sample</c> score as these runs were scored.</summary>
    public static string[] Options(ScoreAnalysis analysis) =>
    [
        analysis.Groups[0].Scores.IsMaximized ? "--maximize" : "--minimize", "REGEX",
        .. analysis.IsAnytime ? ["--anytime"] : (string[])[],
        .. analysis.Target is not null || analysis.HadTarget
            ? ["--target", analysis.Target?.ToString() ?? "N"]
            : (string[])[],
    ];

    public VerdictText Of(ScoredGroup group)
    {
        ScoreDistribution scores = group.Scores;
        (string headline, string reason, string? options) =
            analysis.Target is { } target ? OfTarget(group.Runs.ChanceOf(target))
            : group.Runs.Progress is { } progress && progress.Splits(analysis.Overhead) is [_, _, ..] splits
                ? OfSplits(splits, progress.BestOf(splits), scores.Spread)
            : OfSeeds(group.Runs);
        string best = $"The best score is {ScoreText.WithSeed(group.Runs.Ranked.First())}; "
            + $"{ScoreText.Direction(scores.IsMaximized)}.";
        return new(Verdict.NoGain, headline, $"{reason} {best}", options is null ? null : Line(options), Remark(group));
    }

    public VerdictText OfAll()
    {
        ScoredGroup[] groups = analysis.Groups;
        int instances = groups.DistinctBy(group => group.Instance).Count();
        string runs = Words.Count(groups.Sum(group => (long)group.Scores.Ranked.Count), "run");
        string unscored = analysis.Unscored == 0 ? "" : $" Left out, for having no score: {analysis.Unscored} more.";
        string headline = analysis.Target is { } target
            ? $"{Words.Number(groups.Sum(group => group.Runs.ChanceOf(target).Reached))} of "
                + $"{Words.Count(groups.Sum(group => (long)group.Scores.Count), "run")} reach {target}."
            : instances == 1
                ? $"{groups[0].Solver ?? groups[0].Name} has the best mean score of {groups.Length} solvers."
            : $"These runs have scores on {Words.Count(instances, "instance")}.";
        string reason = $"There are scores from {runs}; {ScoreText.Direction(groups[0].Scores.IsMaximized)}."
            + (instances == 1 ? " A small lead may be chance: compare it with the 95% intervals." : "");
        return new(Verdict.NoGain, headline, reason + unscored, Remark: Remark(null));
    }

    private static string Seeds(double count) => double.IsFinite(count) ? Figures.Round(count) : "any number";

    private (string, string, string?) OfTarget(TargetChance target)
    {
        (Interval chance, Interval seeds, Interval sure) = (target.Chance, target.Seeds, target.SeedsToBeSure);
        if (target.Reached == 0)
        {
            return (
                $"None of {Words.Count(target.Runs, "run")} reaches {target.Target}.",
                $"A seed's chance is probably below {Figures.Percent(chance.High)}, so it takes more than "
                    + $"{Seeds(seeds.Low)} seeds on average, if any seed can reach it.",
                null);
        }

        return (
            target.Reached == target.Runs
                ? $"Every run reaches {target.Target}."
                : $"About 1 seed in {Seeds(seeds.Value)} reaches {target.Target}.",
            $"{Words.Number(target.Reached)} of {Words.Count(target.Runs, "run")} did: a chance of "
                + $"{Figures.Percent(chance.Value)}, with a 90% interval from {Figures.Percent(chance.Low)} to "
                + $"{Figures.Percent(chance.High)}. To be {Figures.Percent(TargetChance.Certainty)} sure of it, allow "
                + $"{Words.Count((long)sure.Value, "seed")}, or {Words.Number(sure.High)} at the interval's low end.",
            analysis.AllowsAdvice ? null : FormattableString.Invariant($"--max-attempts {sure.High:F0}"));
    }

    private (string, string, string?) OfSplits(BudgetSplit[] splits, BudgetSplit best, double spread)
    {
        BudgetSplit one = splits[0], many = best == one ? splits[1] : best;
        string budget = Words.Cost(one.Length, analysis.Unit);
        string shorter = $"{many.Best.Runs} runs of {Words.Cost(many.Length, analysis.Unit)}";
        double timeout = CutoffGrid.AtLeast(one.Length, analysis.Unit);
        return (
            $"Within {budget}, "
                + (best == one ? "one run did best." : $"the best of {shorter} did better than one run."),
            $"One run scores {ScoreText.Of(one.Best.Mean, spread)} on average, and the best of {shorter} scores "
                + $"{ScoreText.Of(many.Best.Mean, spread)}. The default policy, auto, starts several runs and gives "
                + "the time to those that lead; 'tailcut replay' shows what it would reach.",
            analysis.Unit == CostUnit.Seconds ? $"--timeout {CutoffGrid.Spelled(timeout, analysis.Unit)}" : null);
    }

    private static (string, string, string?) OfSeeds(ScoredRuns runs)
    {
        ScoreDistribution scores = runs.Scores;
        string counted = $"{Words.Number(scores.Ranked.Count)} of {Words.Count(scores.Count, "run")} "
            + $"{(scores.Ranked.Count == 1 ? "has" : "have")} a score.";
        if (scores.Ranked.Count == 1)
        {
            return ("One score cannot tell what more seeds would gain.", counted, null);
        }

        if (scores.Ranked[0] == scores.Ranked[^1])
        {
            return ($"Every score is {scores.Ranked[0]}, so more seeds gain nothing here.", counted, null);
        }

        BestOfMany many = runs.BestOfRoundCounts.Last(best => best.Runs <= UsualSeeds);
        return (
            $"The best of {many.Runs} seeds scores {ScoreText.Of(many.Mean, scores.Spread)} on average, "
                + $"and one seed {ScoreText.Of(scores.Mean, scores.Spread)}.",
            counted,
            $"--max-attempts {many.Runs}");
    }

    private string Line(string options) =>
        $"tailcut run {Shell.Join([.. Options(analysis), .. history])} {options} -- COMMAND {{seed}}";

    private string? Remark(ScoredGroup? group)
    {
        string?[] remarks =
        [
            group?.Runs.AreCutUnevenly == true
                ? "Some runs were cut off much sooner than others, so these figures may understate what a seed "
                    + "reaches. 'tailcut sample' treats all seeds alike."
                : null,
            group?.Runs.OtherGoal is > 0 and var other
                ? $"Left out: {Words.Count(other, "earlier run")} with the opposite goal."
                : null,
            analysis is { HasCosts: true, Target: null, HadTarget: false }
                ? "A cutoff that brings an answer sooner may bring a worse one. For advice on restarts, say what is "
                    + "good enough with --target N, or leave the scores aside with --score-column none."
                : null,
            analysis.AllowsAdvice
                ? "In the advice on restarts below, a run is solved once it reaches the target, and has failed if it "
                    + "ends short of it."
                : null,
        ];
        return string.Join(' ', remarks.OfType<string>()) is { Length: > 0 } text ? text : null;
    }
}
