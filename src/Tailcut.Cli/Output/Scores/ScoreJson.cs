namespace Tailcut.Cli;

/// <summary>What scores show, for programs. A score that a run had is written with all its digits.</summary>
internal sealed class ScoreJson(Utf8JsonWriter json, ScoreAnalysis analysis)
{
    /// <summary>Writes the field <c>scores</c>, if there are any.</summary>
    public static void Write(Utf8JsonWriter json, ScoreAnalysis? analysis)
    {
        if (analysis is not null)
        {
            new ScoreJson(json, analysis).WriteGroups();
        }
    }

    private void WriteGroups() => json.WriteObjects("scores", analysis.Groups, group =>
    {
        ScoreDistribution scores = group.Scores;
        json.WriteString("instance", group.Instance);
        json.WriteString("solver", group.Solver);
        json.WriteString("goal", ScoreCells.GoalOf(scores.IsMaximized));
        Write(scores);
        json.WriteNumberOrNull("mean", scores.Mean);
        json.WriteObjects("quantiles", ScoreReport.Shares, share =>
        {
            json.WriteNumber("share", share);
            Write("score", scores.ReachedBy(share));
        });
        json.WriteObjects("best_of", group.Runs.BestOfRoundCounts, Write);
        if (analysis.Target is { } target)
        {
            Write(group.Runs.ChanceOf(target));
        }

        if (group.Runs.Progress is { } progress)
        {
            Write(progress);
        }

        json.WriteObjects("seeds", group.Runs.Ranked, run =>
        {
            json.WriteNumberOrNull("seed", run.Seed == 0 ? null : run.Seed);
            Write("score", run.Scored!.Score);
            json.WriteNumberOrNull("cost", analysis.HasCosts ? run.Cost : null);
        });
    });

    private void Write(ScoreDistribution scores)
    {
        json.WriteNumber("runs", scores.Count);
        json.WriteNumber("scored", scores.Ranked.Count);
        Write("best", scores.ReachedBy(0));
        Write("median", scores.ReachedBy(0.5));
        Write("worst", scores.Ranked is [.., var worst] ? worst : (Score?)null);
    }

    private void Write(BestOfMany best)
    {
        json.WriteNumber("runs", best.Runs);
        json.WriteNumberOrNull("mean", best.Mean);
        Write("likely", best.Likely);
        json.WriteNumber("unscored", best.Unscored);
    }

    private void Write(TargetChance target)
    {
        json.WriteStartObject("target");
        Write("score", target.Target);
        json.WriteNumber("reached", target.Reached);
        JsonReport.WriteInterval(json, "chance", target.Chance);
        JsonReport.WriteInterval(json, "seeds", target.Seeds);
        JsonReport.WriteInterval(json, "seeds_to_be_sure", target.SeedsToBeSure);
        json.WriteEndObject();
    }

    private void Write(ScoreProgress progress)
    {
        json.WriteObjects("progress", ScoreReport.CostsOf(progress), cost =>
        {
            json.WriteNumber("cost", cost);
            Write(progress.At(cost));
        });
        json.WriteObjects("splits", progress.Splits(analysis.Overhead), split =>
        {
            json.WriteNumber("length", split.Length);
            Write(split.Best);
        });
    }

    private void Write(string name, Score? score)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(score is { } known && double.IsFinite(known.Value) ? known.ToString() : "null");
    }
}
