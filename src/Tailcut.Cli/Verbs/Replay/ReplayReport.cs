namespace Tailcut.Cli;

/// <summary>What <c>replay</c> found, for people and for programs.</summary>
internal sealed class ReplayReport(
    Replay replay, (string Name, ReplayScore Score)[] policies, FixedPolicy best, ReplayScore forSet,
    ReplayScore forEach)
{
    private readonly int _played = replay.Recording.Solvable.Length;

    public void WriteText(TextWriter output)
    {
        string overhead = replay.Overhead > 0 ? $"{Cost(replay.Overhead)} to start each attempt" : "no overhead";
        output.WriteLine(
            $"{Words.Count(_played, "instance")} in order, {Words.Count(replay.Repeats, "time")}, with {overhead}:\n");
        string solver = best.SolverName is null ? "" : $" of {best.SolverName}";
        PlainText.Table(output, ["policy", "mean cost", "95% interval", "× best fixed", "attempts"],
        [
            .. policies.Select(policy => Row(policy.Name, policy.Score)),
            Row($"in hindsight: {Cost(best.Cutoff.Value)}{solver} for all", forSet),
            Row("in hindsight: the best for each", forEach),
        ]);
        if (policies.Select(policy => policy.Score).Append(forSet).Any(IsPenalised))
        {
            output.WriteLine("\n* Includes charges for going past the record, or for giving up.");
            PlainText.Paragraph(output, RecordingSource.Treatment(replay.Recording, replay.Bound));
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("unit", replay.Recording.Unit.Name);
        json.WriteNumber("instances", _played);
        json.WriteNumber("unsolved_instances", replay.Recording.Instances.Count - _played);
        json.WriteNumber("repeats", replay.Repeats);
        json.WriteNumber("overhead", replay.Overhead);
        json.WriteNumberOrNull("bound", replay.Bound);
        json.WriteObjects("policies", policies, policy =>
        {
            json.WriteString("policy", policy.Name);
            WriteScore(json, policy.Score);
        });
        json.WriteStartObject("best_fixed");
        json.WriteNumber("cutoff", best.Cutoff.Value);
        json.WriteString("solver", best.SolverName);
        WriteScore(json, forSet);
        json.WriteEndObject();
        json.WriteStartObject("best_fixed_for_each");
        WriteScore(json, forEach);
        json.WriteEndObject();
    }

    public void Warn()
    {
        if (replay.Recording.Instances.Count - _played is > 0 and var unsolved)
        {
            Messages.Warn($"Left out {Words.Count(unsolved, "instance")} that no recorded run solved.");
        }

        if (replay.Recording.Solvers is [var first, _, ..])
        {
            Messages.Note("auto, gambler, online and portfolios choose among the solvers; other policies use "
                + $"{PlainText.Safe(first ?? "the first")} (see --solver)");
        }

        foreach ((string name, ReplayScore score) in policies.Where(policy => IsPenalised(policy.Score)))
        {
            string charge = replay.Bound is { } bound ? Cost(bound) : "a penalty (set it with --bound)";
            string?[] causes =
            [
                score.BeyondRecord > 0
                    ? $"{Words.Count(score.BeyondRecord, "attempt")} went beyond what was recorded, "
                        + "and counted as unsolved"
                    : null,
                score.GivenUp > 0 ? $"{Words.Count(score.GivenUp, "call")} gave up, each charged {charge}" : null,
            ];
            Messages.Warn($"{name}: {string.Join("; ", causes.OfType<string>())}.");
        }
    }

    private static bool IsPenalised(ReplayScore score) => score.BeyondRecord + score.GivenUp > 0;

    private static void WriteScore(Utf8JsonWriter json, ReplayScore score)
    {
        json.WriteNumberOrNull("mean_cost", score.MeanCost);
        json.WriteNumberOrNull("low", score.Margin is { } margin ? Math.Max(0, score.MeanCost - margin) : null);
        json.WriteNumberOrNull("high", score.MeanCost + score.Margin);
        json.WriteNumber("mean_attempts", score.MeanAttempts);
        json.WriteNumber("beyond_record", score.BeyondRecord);
        json.WriteNumber("given_up", score.GivenUp);
    }

    private string[] Row(string name, ReplayScore score) =>
    [
        name + (IsPenalised(score) ? " *" : ""),
        Cost(score.MeanCost),
        score.Margin is { } margin ? $"± {(replay.Recording.Unit.IsTime ? Cost(margin) : Words.Number(margin))}" : "",
        forSet.MeanCost > 0 ? Words.Number(score.MeanCost / forSet.MeanCost) : "",
        Words.Number(score.MeanAttempts),
    ];

    private string Cost(double cost) => Words.Cost(cost, replay.Recording.Unit);
}
