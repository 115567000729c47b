namespace Tailcut.Solvers.Constraints;

/// <summary>A task's stretch of time, or one side of a rectangle. It may be optional.</summary>
public sealed class IntervalVar
{
    internal IntervalVar(IntVar start, IntVar duration, Rule? when, IntVar usedDuration) =>
        (Start, Duration, When, UsedDuration) = (start, duration, when, usedDuration);

    /// <summary>Where it begins.</summary>
    public IntVar Start { get; }

    /// <summary>Its length, which is not negative if it is present.</summary>
    public IntVar Duration { get; }

    /// <summary>The start plus the duration, whether or not it is present.</summary>
    public IntExpr End => Start + Duration;

    /// <summary>The condition for it to be present; null if it always is.</summary>
    internal Rule? When { get; }

    /// <summary>Its duration if it is present, and otherwise 0.</summary>
    internal IntVar UsedDuration { get; }

    /// <summary>As in <c>from start for 3 when chosen</c>.</summary>
    public override string ToString() => $"from {Start} for {Duration}{(When is null ? "" : $" when {When}")}";
}
