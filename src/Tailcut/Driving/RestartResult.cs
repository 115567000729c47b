namespace Tailcut;

/// <summary>How a call ended.</summary>
public enum RestartStatus
{
    /// <summary>An attempt gave an answer.</summary>
    Solved,

    /// <summary>The call's time or cost ran out first.</summary>
    TimedOut,

    /// <summary>Its attempts ran out first, or the search said that no seed can succeed.</summary>
    Failed,
}

/// <summary>What a call found, and what that cost.</summary>
/// <typeparam name="T">The search's answer.</typeparam>
public sealed class RestartResult<T>
{
    private readonly T? _value;

    internal RestartResult(T? value) => _value = value;

    /// <summary>How the call ended.</summary>
    public RestartStatus Status => Cause.Status(Winner);

    /// <summary>Whether there is a <see cref="Value"/>.</summary>
    public bool IsSolved => Status == RestartStatus.Solved;

    /// <summary>The winner's answer.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public T Value => IsSolved
        ? _value!
        : throw new InvalidOperationException(
            $"None of {Attempts} attempts gave an answer ({Status}). Check IsSolved first.");

    /// <summary>
    /// Whether the winner reached the <see cref="ScoreGoal.Target"/>; null if there was none. If it did not, the call
    /// still gives its best answer.
    /// </summary>
    public bool? IsTargetMet => Objective?.Target is null ? null : Objective.IsMetBy(Winner?.Scored?.Score);

    /// <summary>The winning run, if there is one.</summary>
    public Run? Winner { get; internal init; }

    /// <summary>The winner's seed, which gives the same answer with no restarts.</summary>
    public int? Seed => Winner?.Seed;

    /// <summary>The seed that repeats the whole call, as <see cref="RestartOptions.Seed"/>.</summary>
    public long MasterSeed { get; internal init; }

    /// <summary>The attempts started.</summary>
    public long Attempts { get; internal init; }

    /// <summary>The cost of all attempts.</summary>
    public double Cost { get; internal init; }

    /// <summary>What <see cref="Cost"/> counts.</summary>
    public CostUnit Unit { get; internal init; }

    /// <summary>The call's wall time.</summary>
    public TimeSpan Elapsed { get; internal init; }

    internal ScoreGoal? Objective { get; init; }

    internal StopCause Cause { get; init; }

    /// <summary>How many attempts ended by themselves with no answer.</summary>
    internal long Failures { get; init; }

    /// <summary>Whether an interrupt came before any answer.</summary>
    internal bool IsCancelled => Cause == StopCause.Interrupt && !IsSolved;

    /// <summary>The answer; without one, what an executor has to show in its place, if anything.</summary>
    internal T? Best => _value;

    internal RestartResult<TOther> With<TOther>(TOther? best) => new(best)
    {
        Cause = Cause,
        Objective = Objective,
        Winner = Winner,
        MasterSeed = MasterSeed,
        Attempts = Attempts,
        Failures = Failures,
        Cost = Cost,
        Unit = Unit,
        Elapsed = Elapsed,
    };
}
