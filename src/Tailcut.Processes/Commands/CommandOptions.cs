using Tailcut.Processes.Shuffling;

namespace Tailcut.Processes;

/// <summary>How a command's attempts are run and judged.</summary>
internal sealed record CommandOptions
{
    public SuccessRule Success { get; init; } = new();

    public FinalRule Final { get; init; } = new();

    /// <summary>Which lines of output are reports of an attempt's progress, if any.</summary>
    public WatchRule? Watch { get; init; }

    /// <summary>Set if the program counts its own cost.</summary>
    public CountRule? Count { get; init; }

    public Limits Limits { get; init; } = new();

    /// <summary>By how much each attempt may be silent for longer than the one before.</summary>
    public double StallGrowth { get; init; } = 1;

    /// <summary>Gives each attempt a shuffled copy of its instance; null if each gets the file itself.</summary>
    public InstanceCopies? Copies { get; init; }

    /// <summary>Seconds from SIGTERM to SIGKILL.</summary>
    public double Grace { get; init; } = 1;

    public PauseMode Pause { get; init; }

    /// <summary>Whether the same failure, <see cref="FailureStreak.Limit"/> times running, ends the call.</summary>
    public bool StopsOnRepeatedFailure { get; init; } = true;

    /// <summary>Where the attempts' folders go; the temporary folder if null.</summary>
    public string? FolderParent { get; init; }

    /// <summary>Where every attempt's output is kept, if anywhere.</summary>
    public string? LogFolder { get; init; }

    /// <summary>Whether the output and the errors will go to the same place.</summary>
    public bool HasOneDestination { get; init; }

    /// <summary>Whether the output is shown live on a terminal, so that the program should see one too.</summary>
    public bool WantsTerminal { get; init; }

    /// <summary>Whether a program whose lines are read as they come may be given a terminal for that.</summary>
    public bool MayUseTerminal { get; init; } = true;

    /// <summary>Cancelled when Tailcut itself is told to end. See <see cref="Termination"/>.</summary>
    public CancellationToken Interrupt { get; init; }

    /// <summary>The fewest seconds to listen for that after an attempt's own ending.</summary>
    public double LeastWaitForSignal { get; init; }

    /// <summary>Sees each attempt's output as it comes, and whether it is on standard error.</summary>
    public Action<CommandAttempt, bool, ReadOnlySpan<byte>>? OnOutput { get; init; }

    /// <summary>Sees each attempt that did not succeed, one at a time.</summary>
    public Action<CommandAttempt, FailureStreak>? OnLoss { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    public CostUnit Unit =>
        Count is not null ? CostUnit.Steps : Limits.CountsCpu ? CostUnit.CpuSeconds : CostUnit.Seconds;

    /// <summary>
    /// Only one pipe keeps the exact order of both streams. It would mix their lines, so it is not used where the
    /// output is read.
    /// </summary>
    public bool SharesOneStream =>
        HasOneDestination && Success.IsByExitCode && Final.Pattern is null && Watch is null && Count is null;
}
