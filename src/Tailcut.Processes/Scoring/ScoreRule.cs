namespace Tailcut.Processes;

/// <summary>Which of an attempt's matches is its score.</summary>
internal enum ScoreChoice
{
    Last,
    First,
    Worst,
    Best,
}

/// <summary>Where an attempt's score stands in its output, and how it counts.</summary>
internal sealed record ScoreRule(OutputPattern Pattern, ScoreGoal Objective)
{
    public ScoreChoice Choice { get; init; }

    /// <summary>Whether a running attempt's score counts, and so does a cut one's.</summary>
    public bool IsAnytime { get; init; }

    /// <summary>An attempt is cut when its score has not improved for so many seconds.</summary>
    public double StuckSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>An attempt is cut when its score has not improved in so many reports.</summary>
    public long StuckReports { get; init; } = long.MaxValue;

    /// <summary>Takes the reason why a number could not be read.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Whether scores must be read as they come.</summary>
    public bool IsLive => IsAnytime || double.IsFinite(StuckSeconds) || StuckReports < long.MaxValue;

    /// <summary>From standard output, or else from standard error.</summary>
    public Score? Read(CommandAttempt attempt) =>
        ((Spool[])[attempt.Output, attempt.Error]).Select(Tally).FirstOrDefault(tally => tally.Reports > 0)?.Score;

    private ScoreTally Tally(Spool spool)
    {
        var tally = new ScoreTally(this);
        foreach (LineMatch match in Pattern.Matches(spool))
        {
            tally.Add(match);
        }

        return tally;
    }
}
