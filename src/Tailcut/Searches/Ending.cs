namespace Tailcut;

/// <summary>What a runner gives back.</summary>
/// <typeparam name="T">The search's answer.</typeparam>
/// <param name="Outcome">How the run ended.</param>
/// <param name="Cost">Its cost since its start, earlier parts of a resumed run included.</param>
/// <param name="Answer">The answer, if it is solved.</param>
public readonly record struct Ending<T>(Outcome Outcome, double Cost, T? Answer = default)
{
    /// <summary>
    /// What ended it. The driver fills this in for a cutoff, a lost race, a timeout and an interrupt.
    /// </summary>
    public string? Reason { get; init; }

    /// <summary>Whether no other seed can do better, so that the call should give up.</summary>
    public bool IsHopeless { get; init; }

    /// <summary>For a run that was watched elsewhere, such as on another machine: what was seen of it there.</summary>
    public RunFeatures? Features { get; init; }

    /// <summary>
    /// How good its answer is. With a score, the answer of a run that was cut off can win the call too.
    /// </summary>
    public double? Score
    {
        get => Scored?.Score.Value;
        init => Scored = value is { } score && !double.IsNaN(score) ? new RunScore(score) : null;
    }

    /// <summary>The score in full.</summary>
    internal RunScore? Scored { get; init; }

    /// <summary><see cref="Reason"/> as a type.</summary>
    internal EndReason Why
    {
        get => EndReason.Parse(Reason);
        init => Reason = value.ToString();
    }

    /// <summary>
    /// Why a run that <see cref="Trial.MayResume"/> could not be paused at its cutoff. It is then still going.
    /// </summary>
    internal string? PauseObstacle { get; init; }

    internal RunUsage? Usage { get; init; }

    /// <summary>A run that is not solved has one only if it has a score.</summary>
    internal bool HasAnswer => Outcome == Outcome.Solved || (Scored is not null && Answer is not null);

    /// <summary>The same ending with an answer of another kind.</summary>
    internal Ending<TOther> With<TOther>(TOther? answer) => new(Outcome, Cost, answer)
    {
        Reason = Reason,
        IsHopeless = IsHopeless,
        Features = Features,
        PauseObstacle = PauseObstacle,
        Usage = Usage,
        Scored = Scored,
    };
}
