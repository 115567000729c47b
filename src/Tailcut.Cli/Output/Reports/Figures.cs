using System.Globalization;

namespace Tailcut.Cli;

/// <summary>A small table of the report, as text.</summary>
internal sealed record TextTable(string Title, string[] Headings, string[][] Rows, string? Note = null);

/// <summary>The report's figures in words, the same in the terminal and on the page.</summary>
internal static class Figures
{
    /// <summary>A gain is promised only if its interval starts here or higher.</summary>
    public const double SureGain = 1.05;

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

    public static string Percent(double share) => $"{Words.Number(100 * share)}%";

    /// <summary>Names in a family tend to differ at their end.</summary>
    public static string Shorten(string name, int most = 32) =>
        name.Length > most ? $"…{name[^(most - 1)..]}" : name;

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
            nameOf(subject), LabelOf(subject), Words.Number(subject.Runs.Count),
            Words.Number(subject.Runs.SolvedCount),
            Amount(subject.Advice.Recommended?.Cutoff, subject),
            subject.Advice is not { Verdict: Verdict.Restart, Gain: { } gain } ? NotKnown
                : subject.Advice.IsBound && gain.Low >= SureGain ? $"≥ {Round(gain.Low)}×"
                : $"{Round(gain.Value)}×",
            subject.Advice.UncutCost is { } cost
                && subject.Advice.Shortfall != Shortfall.OneRunEach ? Bound(subject) + Amount(cost, subject) : NotKnown,
        ])]);

    /// <summary>The title of an overview. With several solvers, each instance has a row for each.</summary>
    public static string Tally(string kind, AnalyzedRuns[] all)
    {
        int instances = all.DistinctBy(subject => subject.Instance).Count();
        string count = kind == "instance" && instances < all.Length
            ? $"{Words.Count(instances, kind)}, with a row for each solver"
            : Words.Count(all.Length, kind);
        return $"{count}: " + string.Join(", ", all.OrderBy(subject => subject.Advice.Verdict)
            .CountBy(subject => subject.GainsOnlyApart ? "gain on some" : LabelOf(subject))
            .Select(label => $"{Words.Number(label.Value)} {label.Key}"));
    }

    private static string LabelOf(AnalyzedRuns subject) => subject.Advice switch
    {
        _ when subject.GainsOnlyApart =>
            $"{Words.Number(subject.Gaining.Length)} of {Words.Number(subject.Members.Length)} gain",
        { Shortfall: Shortfall.NoneSolved } => "never solved",
        { Shortfall: Shortfall.LowLimit } => "limit too low",
        { Verdict: Verdict.NoGain, IsBound: true } => "no gain so far",
        var advice => Of(advice.Verdict),
    };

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

        // Against a mere lower bound, a ratio below 1 would say nothing.
        string? gain = advice switch
        {
            { Verdict: Verdict.Restart } or { Gain: null } => null,
            { IsBound: true } => "These runs do not show that this cutoff helps. Nor do they rule it out, since the "
                + "cost with no restarts may be far higher than its lower bound.",
            { Gain: { } interval } => $"These runs do not show that this cutoff helps. Its gain is {Index(interval)}.",
        };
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

    private static string Index(Interval index) =>
        $"{Round(index.Value)} "
            + $"({Round(index.Low)} {(double.IsFinite(index.High) ? $"to {Round(index.High)}" : "or more")})";

    private static string Amount(double? cost, AnalyzedRuns subject) =>
        cost is not { } known || !double.IsFinite(known) ? NotKnown
            : subject.Unit.IsTime ? Words.Time(known)
            : Words.Number(known);
}
