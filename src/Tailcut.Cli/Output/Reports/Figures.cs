using System.Globalization;

namespace Tailcut.Cli;

/// <summary>A small table of the report, as text.</summary>
internal sealed record TextTable(string Title, string[] Headings, string[][] Rows, string? Note = null);

/// <summary>The report's figures in words, the same in the terminal and on the page.</summary>
internal static class Figures
{
    private const string NotKnown = "-";

    /// <summary>Two significant digits, or all those before the point.</summary>
    public static string Round(double value) => value is >= 1e-4 and < 9.95
        ? value.ToString(value < 0.995 ? "G2" : "0.0", CultureInfo.InvariantCulture)
        : Words.Number(value < 1 ? value : Math.Round(value));

    public static string Of(Verdict verdict) => verdict switch
    {
        Verdict.Restart => "restart",
        Verdict.NoGain => "no gain",
        _ => "too few runs",
    };

    public static IEnumerable<(string Label, string Text)> Facts(AnalyzedRuns subject)
    {
        RunDistribution runs = subject.Runs;
        yield return ("Runs",
            Words.Number(runs.Count)
            + $"{(subject.IsFamily ? $" on {Words.Count(subject.Members.Length, "instance")}" : "")}: "
            + $"{Words.Number(runs.SolvedCount)} solved, {Words.Number(runs.CutOffCount)} cut off, "
            + $"{Words.Number(runs.FailedCount)} failed");
        yield return ("Right tail", subject.Statistics.RightTail is { } tail
            ? $"{tail.IsHeavy switch { true => "heavy", false => "not heavy", null => "not clearly heavy or light" }}; "
                + $"index {Index(tail.Index)} "
                + $"above {Words.Cost(tail.Threshold, subject.Unit)}, from {Words.Count((long)tail.Endings, "run")}"
                + (subject.IsFamily ? ". All instances are pooled here, so their differences count too" : "")
            : "too few distinct endings to fit");
        if (subject.Statistics.LeftTail is { } left)
        {
            yield return ("Left tail", $"index {Index(left)}");
        }

        if (subject.Advice.Overhead > 0)
        {
            yield return ("Overhead", $"{Words.Cost(subject.Advice.Overhead, subject.Unit)} a run"
                + (subject.Advice.Overhead > subject.Overhead
                    ? ", since a cost of 0 is one that was rounded down"
                    : ""));
        }
    }

    public static IEnumerable<TextTable> Tables(AnalyzedRuns subject)
    {
        if (subject.Statistics.Uncut is null)
        {
            yield break;
        }

        yield return Cutoffs(subject);
        yield return Quantiles(subject);
        if (subject.Advice.Candidate is not null && subject.Statistics.Speedup(1) is not null)
        {
            yield return Races(subject);
        }
    }

    public static TextTable Overview(
        string title, string kind, IEnumerable<AnalyzedRuns> subjects, Func<AnalyzedRuns, string> nameOf) => new(
        title,
        [kind, "verdict", "runs", "solved", "cutoff", "gain", "uncut cost"],
        [.. subjects.Select(subject => (string[])
        [
            nameOf(subject), Of(subject.Advice.Verdict), Words.Number(subject.Runs.Count),
            Words.Number(subject.Runs.SolvedCount),
            Amount(subject.Advice.Recommended?.Cutoff, subject),
            subject.Advice.Verdict == Verdict.Restart
                ? $"{Bound(subject)}{Round(subject.Advice.Gain!.Value.Value)}×"
                : NotKnown,
            subject.Advice.UncutCost is { } cost
                && subject.Advice.Shortfall != Shortfall.OneRunEach ? Bound(subject) + Amount(cost, subject) : NotKnown,
        ])]);

    public static string Tally(IEnumerable<AnalyzedRuns> subjects) => string.Join(", ", subjects
        .CountBy(subject => subject.Advice.Verdict)
        .OrderBy(verdict => verdict.Key)
        .Select(verdict => $"{Words.Number(verdict.Value)} {Of(verdict.Key)}"));

    private static TextTable Cutoffs(AnalyzedRuns subject)
    {
        (Advice advice, RunStatistics details) = (subject.Advice, subject.Statistics);
        string Percentile(double? cost) => cost is null ? "unknown" : Amount(cost, subject);
        List<string[]> rows = [["no restarts", NotKnown, Bound(subject) + Amount(advice.UncutCost, subject),
            Percentile(details.Uncut!.Percentile95), Percentile(details.Uncut.Percentile99)]];
        if (advice.Candidate is { } safe)
        {
            rows.Add([advice.Verdict == Verdict.Restart ? "recommended" : "if restarted", Amount(safe.Cutoff, subject),
                Amount(safe.ExpectedCost, subject),
                Percentile(details.Restarted!.Percentile95), Percentile(details.Restarted.Percentile99)]);
        }

        if (advice.Best is { } best)
        {
            rows.Add(["best in hindsight", Amount(best.Cutoff, subject), Amount(best.ExpectedCost, subject), "", ""]);
        }

        string? gain = advice is { Verdict: not Verdict.Restart, Gain: { } interval }
            ? $"Restarting shows a gain of {Index(interval)} times: "
                + $"{(interval.Value < 1.1 ? "not worth having" : "luck could explain that")}."
            : null;
        return new($"Cost of an answer{In(subject)}, with percentiles", ["", "cutoff", "mean", "95th", "99th"],
            [.. rows], gain);
    }

    private static TextTable Quantiles(AnalyzedRuns subject)
    {
        RunDistribution runs = subject.Runs;
        string[][] rows = [.. AnalyzedRuns.Shares.Zip(subject.Statistics.Quantiles)
            .Where(pair => pair.Second is not null)
            .Select(pair => (string[])
        [
            Percent(pair.First), Amount(pair.Second!.Value.Value, subject), Amount(pair.Second.Value.Low, subject),
            double.IsFinite(pair.Second.Value.High) ? Amount(pair.Second.Value.High, subject) : "unknown",
        ])];
        string? rest = rows.Length == AnalyzedRuns.Shares.Length ? null
            : $"By the longest run, {Words.Cost(runs.Longest, subject.Unit)}, "
                + $"{Percent(runs.SolvedBy(runs.Longest))} are solved"
                + (runs.FailedCount > 0 ? $" and {Percent(runs.FailedBy(runs.Longest))} have failed." : ".");
        return new(
            $"Length of one run{In(subject)}, with 90% intervals", ["solved", "within", "low", "high"], rows, rest);
    }

    private static TextTable Races(AnalyzedRuns subject)
    {
        int[] doublings = [.. Enumerable.Range(1, TimeToAnswer.Doublings)];
        bool IsBeyond(int doubling) => 1 << doubling > subject.Statistics.CoresSeen;
        return new(
            "Racing cores (--jobs) against one, "
                + (subject.Advice.Verdict == Verdict.Restart ? "all restarting"
                    : subject.Advice.IsBound ? "up to the longest run"
                    : "with no restarts"),
            ["cores", .. doublings.Select(doubling => Words.Number(1 << doubling))],
            [["gain", .. doublings.Select(
                doubling => (IsBeyond(doubling) ? "≥" : "") + Round(subject.Statistics.Speedup(doubling) ?? 1))]],
            doublings.Any(IsBeyond) ? "≥: more cores than runs measured, so quicker runs may yet turn up." : null);
    }

    private static string Bound(AnalyzedRuns subject) => subject.Advice.IsBound ? "≥ " : "";

    private static string In(AnalyzedRuns subject) => subject.Unit.IsTime ? "" : $" in {subject.Unit}";

    private static string Percent(double share) => $"{Words.Number(100 * share)}%";

    private static string Index(Interval index) =>
        $"{Round(index.Value)} "
            + $"({Round(index.Low)} {(double.IsFinite(index.High) ? $"to {Round(index.High)}" : "or more")})";

    private static string Amount(double? cost, AnalyzedRuns subject) =>
        cost is not { } known || !double.IsFinite(known) ? NotKnown
            : subject.Unit.IsTime ? Words.Time(known)
            : Words.Number(known);
}
