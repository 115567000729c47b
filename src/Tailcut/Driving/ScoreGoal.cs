namespace Tailcut;

/// <summary>Which scores a call prefers, and which score is good enough.</summary>
public sealed record ScoreGoal
{
    private ScoreGoal(bool isMaximized, double? target) =>
        (IsMaximized, ExactTarget) = (isMaximized, target is { } value ? new Score(value) : null);

    /// <summary>Whether higher scores are better.</summary>
    public bool IsMaximized { get; }

    /// <summary>The score at which the call stops, if there is one. A run that ends short of it has failed.</summary>
    public double? Target => ExactTarget?.Value;

    internal Score? ExactTarget { get; init; }

    /// <summary>Lower scores are better.</summary>
    public static ScoreGoal Minimize(double? target = null) => new(isMaximized: false, target);

    /// <summary>Higher scores are better.</summary>
    public static ScoreGoal Maximize(double? target = null) => new(isMaximized: true, target);

    /// <summary>Whether there is a target, and this score is at least as good.</summary>
    internal bool IsMetBy(Score? score) =>
        ExactTarget is { } target && score is { } reached && !target.Beats(reached, IsMaximized);

    /// <summary>The run with this direction for its score. One that ended short of the target has failed.</summary>
    internal Run Judge(in Run run)
    {
        Run judged = run.Scored?.IsMaximized == !IsMaximized
            ? run with { Scored = run.Scored with { IsMaximized = IsMaximized } }
            : run;
        return run.Outcome == Outcome.Solved && ExactTarget is not null && !IsMetBy(run.Scored?.Score)
            ? judged with { Outcome = Outcome.Failed, Why = EndKind.MissedTarget }
            : judged;
    }
}
