namespace Tailcut.Cli;

/// <summary>Gathers the scores of a sample's runs, and sums them up at its end.</summary>
internal sealed class SampleScores(CostUnit unit, Score? target)
{
    private const int MostSeeds = 5, MostInstances = 10;

    private readonly List<PastRun> _runs = [];

    public Score? Target => target;

    /// <summary>Ask only once the sample has ended.</summary>
    public bool Exist => Analysis is not null;

    private ScoreAnalysis? Analysis => field ??= ScoreAnalysis.Of(RunLog.Of(_runs, unit).Groups, unit, target);

    public void Add(CallIdentity call, Run run)
    {
        lock (_runs)
        {
            _runs.Add(new PastRun(call, run with { Features = null }));
        }
    }

    public void WriteJson(Utf8JsonWriter json) => ScoreJson.Write(json, Analysis);

    public void Conclude()
    {
        ScoredGroup[] groups = Analysis?.Groups ?? [];
        foreach (ScoredGroup group in groups.Take(MostInstances))
        {
            (ScoredRuns runs, ScoreDistribution scores) = (group.Runs, group.Scores);
            string reached = target is { } score ? $", and {runs.ChanceOf(score).Reached} reached {score}" : "";
            Messages.Note($"{(groups.Length > 1 ? $"{PlainText.Safe(group.Name)}: " : "")}"
                + $"{Words.Count(scores.Ranked.Count, "score")}: best {ScoreText.WithSeed(runs.Ranked.First())}, "
                + $"mean {ScoreText.Of(scores.Mean, scores.Spread)}, worst {scores.Ranked[^1]}{reached}");
        }

        if (groups is [{ Scores.Ranked.Count: > 1 } only])
        {
            using var table = new StringWriter { NewLine = "\n" };
            PlainText.Table(table, ["seed", "score"], only.Runs.Ranked.Take(MostSeeds)
                .Select(run => (string[])[ScoreText.Seed(run), ScoreText.Of(run.Scored!.Score)]), "  ");
            Messages.Note($"the best seeds:\n{table.ToString().TrimEnd()}");
        }
    }
}
