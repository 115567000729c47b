using System.Globalization;

namespace Tailcut.Cli;

/// <summary>What the history holds, for people and for programs.</summary>
internal static class HistoryReport
{
    private const int InstancesShown = 20;

    public static void WriteFamilies(Utf8JsonWriter json, string path, List<FamilySummary> families)
    {
        json.WriteString("path", path);
        json.WriteObjects("families", families, family =>
        {
            json.WriteString("family", family.Name);
            json.WriteString("unit", family.Unit.Name);
            json.WriteNumber("instances", family.Instances);
            json.WriteNumber("calls", family.Calls);
            json.WriteNumber("runs", family.Runs);
            json.WriteNumber("solved", family.Solved);
            json.WriteString("last_used", family.LastUsed);
        });
    }

    public static void WriteFamilies(TextWriter output, List<FamilySummary> families) => PlainText.Table(
        output, ["family", "unit", "instances", "calls", "runs", "solved", "last used"], families.Select(RowOf));

    public static void WriteInstances(TextWriter output, FamilySummary family, RunLog log)
    {
        output.WriteLine($"{PlainText.Safe(family.Name)}: {Words.Count(family.Runs, "run")} in "
            + $"{Words.Count(family.Calls, "call")} on {Words.Count(family.Instances, "instance")}\n");
        RunGroup[] shown = [.. log.Groups.TakeLast(InstancesShown)];
        string[] headings = ["instance", "runs", "solved", "cut off", "failed", "median", "longest"];
        bool hasScores = shown.Any(group => group.HasScores);
        PlainText.Table(
            output,
            hasScores ? [.. headings, "best score", "its seed"] : headings,
            shown.Select(group => (string[])[.. RowOf(group, log.Unit), .. hasScores ? BestCells(group) : []]));
        if (log.Groups.Count > InstancesShown)
        {
            output.WriteLine($"(the {InstancesShown} newest of {Words.Number(log.Groups.Count)})");
        }
    }

    private static string[] BestCells(RunGroup group) => ScoredRuns.Of(group.Runs.Span)?.Ranked.First() is { } best
        ? [ScoreText.Of(best.Scored!.Score), ScoreText.Seed(best)]
        : [ScoreText.None, ScoreText.None];

    private static string[] RowOf(FamilySummary family) =>
    [
        family.Name, family.Unit.Name,
        Words.Number(family.Instances), Words.Number(family.Calls),
        Words.Number(family.Runs), Words.Number(family.Solved),
        family.LastUsed.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
    ];

    private static string[] RowOf(RunGroup group, CostUnit unit)
    {
        RunDistribution runs = RunDistribution.Fit(group.Runs.Span);
        return
        [
            $"{group.Instance} {group.Solver}".TrimEnd(),
            Words.Number(runs.Count), Words.Number(runs.SolvedCount),
            Words.Number(runs.CutOffCount), Words.Number(runs.FailedCount),
            runs.Quantile(0.5) is { } median ? Words.Cost(median, unit) : "-", Words.Cost(runs.Longest, unit),
        ];
    }
}
