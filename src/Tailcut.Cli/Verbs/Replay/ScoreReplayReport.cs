namespace Tailcut.Cli;

/// <summary>What <c>replay</c> found that each policy scores within a budget, for people and for programs.</summary>
internal sealed class ScoreReplayReport(
    ScoreReplay replay, ScoredGroup[] instances, (string Name, ScoreReplayResult Result)[] policies)
{
    private bool IsMaximized => instances[0].Scores.IsMaximized;

    public void WriteText(TextWriter output)
    {
        string budget = Words.Cost(replay.Budget, replay.Recording.Unit);
        output.WriteLine($"The best score within {budget}, on {Words.Count(instances.Length, "instance")}, "
            + $"{Words.Count(replay.Repeats, "time")}; {ScoreText.Direction(IsMaximized)}:\n");
        string[] IfSeveral(string cell) => instances.Length > 1 ? [cell] : [];
        double spread = instances.Average(instance => instance.Scores.Spread);
        PlainText.Table(output, ["policy", "mean score", "95% interval", .. IfSeveral("best on"), "attempts"],
            policies.Select(policy => (string[])
            [
                policy.Name + (policy.Result.Unscored + policy.Result.BeyondRecord > 0 ? " *" : ""),
                ScoreText.Of(policy.Result.MeanScore, spread),
                policy.Result.Margin is { } margin ? $"± {ScoreText.Of(margin, spread)}" : "",
                .. IfSeveral(Words.Number(WinsOf(policy.Result))), Words.Number(policy.Result.MeanAttempts),
            ]));
        if (instances.Length > 1)
        {
            output.WriteLine();
            PlainText.Paragraph(output, "Instances with large scores weigh most in the mean. 'best on' counts the "
                + "instances on which no other policy scored better, and --json has each one's score.");
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("unit", replay.Recording.Unit.Name);
        json.WriteString("goal", ScoreCells.GoalOf(IsMaximized));
        json.WriteNumber("instances", instances.Length);
        json.WriteNumber("repeats", replay.Repeats);
        json.WriteNumber("overhead", replay.Overhead);
        json.WriteNumber("timeout", replay.Budget);
        json.WriteObjects("policies", policies, policy =>
        {
            ScoreReplayResult result = policy.Result;
            json.WriteString("policy", policy.Name);
            json.WriteNumberOrNull("mean_score", result.MeanScore);
            json.WriteNumberOrNull("low", result.MeanScore - result.Margin);
            json.WriteNumberOrNull("high", result.MeanScore + result.Margin);
            json.WriteNumber("mean_attempts", result.MeanAttempts);
            json.WriteNumber("unscored", result.Unscored);
            json.WriteNumber("beyond_record", result.BeyondRecord);
            json.WriteObjects("by_instance", instances.Zip(result.ByInstance), one =>
            {
                json.WriteString("instance", one.First.Instance);
                json.WriteNumberOrNull("mean_score", one.Second);
            });
        });
    }

    public void Warn()
    {
        if (replay.Recording.Instances.Count - instances.Length is > 0 and var unscored)
        {
            Messages.Warn($"Left out {Words.Count(unscored, "instance")} on which no recorded run has a score.");
        }

        foreach ((string name, ScoreReplayResult result) in policies)
        {
            if (result.BeyondRecord > 0)
            {
                Messages.Warn($"{name}: {Words.Count(result.BeyondRecord, "attempt")} went beyond what was recorded, "
                    + "and did not improve there.");
            }

            if (result.Unscored > 0)
            {
                Messages.Warn($"{name}: {Words.Count(result.Unscored, "call")} ended with no score, "
                    + "each charged the worst recorded one.");
            }
        }
    }

    private int WinsOf(ScoreReplayResult result) => Enumerable.Range(0, instances.Length).Count(instance =>
        !policies.Any(other => new Score(other.Result.ByInstance[instance])
            .Beats(result.ByInstance[instance], instances[instance].Scores.IsMaximized)));
}
