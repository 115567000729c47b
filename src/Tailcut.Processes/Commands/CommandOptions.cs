namespace Tailcut.Processes;

/// <summary>How a command's attempts are run and judged.</summary>
internal sealed record CommandOptions
{
    public SuccessRule Success { get; init; } = new();

    /// <summary>Which lines of output are reports of an attempt's progress, if any.</summary>
    public WatchRule? Watch { get; init; }

    /// <summary>Seconds of silence after which an attempt is cut.</summary>
    public double Stall { get; init; } = double.PositiveInfinity;

    /// <summary>Seconds from SIGTERM to SIGKILL.</summary>
    public double Grace { get; init; } = 1;

    /// <summary>Whether the same failure, <see cref="FailureStreak.Limit"/> times running, ends the call.</summary>
    public bool StopsOnRepeatedFailure { get; init; } = true;

    /// <summary>Where the attempts' folders go; the temporary folder if null.</summary>
    public string? FolderParent { get; init; }

    /// <summary>Sees each attempt that did not succeed, one at a time, with the number of failures running.</summary>
    public Action<CommandAttempt, int>? OnLoss { get; init; }
}
