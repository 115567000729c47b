namespace Tailcut;

/// <summary>What a policy cost in a <see cref="Replay"/>.</summary>
public sealed record ReplayScore
{
    internal ReplayScore()
    {
    }

    /// <summary>The mean cost of an instance, overhead included.</summary>
    public double MeanCost { get; internal init; }

    /// <summary>
    /// Half the width of a 95 % interval for <see cref="MeanCost"/>, from the scatter of the repeats; null for one
    /// repeat. It does not cover the error of the recording itself.
    /// </summary>
    public double? Margin { get; internal init; }

    /// <summary>The mean number of attempts for an instance.</summary>
    public double MeanAttempts { get; internal init; }

    /// <summary>The runs that went past what was recorded. Each was charged its cutoff, and solved nothing.</summary>
    public long BeyondRecord { get; internal init; }

    /// <summary>The calls that ended unsolved.</summary>
    public long GivenUp { get; internal init; }
}
