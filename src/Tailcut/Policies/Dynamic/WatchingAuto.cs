using System.Text;
using static System.FormattableString;
using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Watching;

/// <summary>
/// The watching side of <c>auto</c>. It learns rules from the family's watched runs, again whenever they have grown by
/// a quarter, and keeps them in the history. It follows them only where they were clearly better on held-out runs.
/// </summary>
internal static class WatchingAuto
{
    private const string Key = "auto/rules";

    /// <summary>Null if the call should not watch.</summary>
    public static Scheduler? Start(PolicyContext context, Func<PolicyContext, Scheduler> startUnwatched) =>
        context is { Horizon: > 0, History: { } history, Search.Solvers.Count: <= 1 }
            ? Start(context, history, startUnwatched)
            : null;

    private static DynamicScheduler? Start(
        PolicyContext context, IHistory history, Func<PolicyContext, Scheduler> startUnwatched)
    {
        if (RulesFor(context, history) is not { } ruleSet)
        {
            return null;
        }

        if (new SeededRandom(context.MasterSeed).Next(CallsPerUnwatched) == 0)
        {
            context.Explain?.Invoke("This call leaves the learned rules aside, to see whether they still hold.");
            return null;
        }

        context.Explain?.Invoke($"Watching each run, by rules that 'tailcut learn --method dynamic --family "
            + $"{context.Call.Family}' shows.");
        return new DynamicScheduler(ruleSet, context, startUnwatched);
    }

    // The state has a line for what was watched, one for the latest run then and how many there were, and the rules.
    private static RuleSet? RulesFor(PolicyContext context, IHistory history)
    {
        (string family, CostUnit unit) = (context.Call.Family, context.Call.Unit);
        string watched = Invariant($"{context.Horizon} {string.Join(',', context.Search.Features)}");
        if (history.ReadState(family, unit, Key)?.Split('\n', 4) is [var then, var mark, var count, var rules]
            && then == watched && int.TryParse(count, out int runs)
            && history.Recall(family, unit, Math.Max(FewestWatchedRuns, runs) / 4).Any(run => MarkOf(run) == mark))
        {
            return Read(rules, context.Search);
        }

        if (history.Recall(family, unit, FewestWatchedRuns).Count < FewestWatchedRuns)
        {
            return null;
        }

        IReadOnlyList<PastRun> past = history.RecallWatched(family, unit, MostWatchedRuns);
        using var text = new StringWriter();
        TrainedRules? trained = Learn(context, past);
        if (trained is { RuleSet.Tree.IsBlind: false, Ratio: { Value: < WorthWatching, High: < 1 } })
        {
            RulesFile.Write(text, trained);
        }

        if (trained?.Ratio is { } ratio)
        {
            context.Explain?.Invoke(Invariant(
                $"Learned from {trained.Runs.Count} watched runs: watching costs {ratio.Value:0.00} times as much."));
        }

        string latest = past.Count > 0 ? MarkOf(past[^1]) : "";
        history.WriteState(family, unit, Key, Invariant($"{watched}\n{latest}\n{past.Count}\n{text}"));
        return Read(text.ToString(), context.Search);
    }

    private static string MarkOf(PastRun past) => Invariant($"{past.Run.Seed} {past.Run.Attempt} {past.Run.Cost}");

    private static RuleSet? Read(string rules, ISearch search)
    {
        try
        {
            return rules.Length > 0 && PolicyFileReader.Read(Key, Encoding.UTF8.GetBytes(rules)) is DynamicPolicy policy
                && policy.Fits(search)
                ? policy.RuleSet
                : null;
        }
        catch (InputException)
        {
            // A later release wrote them.
            return null;
        }
    }

    private static TrainedRules? Learn(PolicyContext context, IReadOnlyList<PastRun> past)
    {
        // Recorded features all come from one log, so they are alike whatever its columns are.
        double? recordedAt = context.Search.FeaturesRecordedAt;
        Run[][] instances = [.. (recordedAt is null ? WatchedAlike(context, past) : past)
            .GroupBy(one => one.Call.Instance, one => one.Run).Select(runs => runs.ToArray())];
        if (instances.Sum(runs => runs.Length) < FewestWatchedRuns)
        {
            return null;
        }

        try
        {
            var watched = new WatchedRuns(instances, context.Call.Unit, recordedAt ?? 0);
            return RuleTrainer.Train(watched, new DynamicOptions
            {
                Assumption = Assumption.Dependent,
                Overhead = context.Search.Overhead > 0 ? context.Search.Overhead : null,
            });
        }
        catch (InputException)
        {
            // Nothing was reported or solved, or no instance has a second run.
            return null;
        }
    }

    /// <summary>The runs that were watched just as this call's are.</summary>
    private static IEnumerable<PastRun> WatchedAlike(PolicyContext context, IReadOnlyList<PastRun> past)
    {
        string[] names = new SummaryLayout(context.Search.Features, context.Horizon).Names;
        Dictionary<IReadOnlyList<string>, bool> isAlike = [];
        return past.Where(one => one.Run.Features is { Names: var own }
            && (isAlike.TryGetValue(own, out bool known) ? known : isAlike[own] = own.SequenceEqual(names)));
    }
}
