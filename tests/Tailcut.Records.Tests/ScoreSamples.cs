using System.Globalization;

namespace Tailcut.Records.Tests;

/// <summary>Runs with every kind of score that must be stored whole.</summary>
internal static class ScoreSamples
{
    public static readonly CallIdentity Call = new("scored", "instance", "call", CostUnit.Steps);

    public static readonly Run[] All =
    [
        new(9, Outcome.CutOff),
        new(1, Outcome.Solved) { Scored = new(Score.Parse("-9007199254740993")!.Value) },
        new(2, Outcome.Failed) { Scored = new(0.1 + 0.2, IsMaximized: true) },
        new(3, Outcome.CutOff) { Scored = new(-7) { Trace = [new(0.5, 120), new(2, -7)] } },
        new(4, Outcome.Solved) { Scored = new(1.234), Features = new(["depth"], [5]) },
    ];

    public static readonly string[] Spelled =
        ["", "min -9007199254740993", "max 0.30000000000000004", "min -7 0.5:120 2:-7", "min 1.234"];

    public static string Spell(Run run) => run.Scored is not { } scored ? ""
        : $"{(scored.IsMaximized ? "max" : "min")} {scored.Score}" + string.Concat(scored.Trace.Select(
            point => string.Create(CultureInfo.InvariantCulture, $" {point.Cost}:{point.Score}")));

    public static string[] Scores(this RunLog log) =>
        [.. log.Groups.SelectMany(group => group.Runs.ToArray()).Select(Spell)];
}
