namespace Tailcut;

/// <summary>Why a call stopped, on one machine or on a cluster. The first cause stands.</summary>
internal enum StopCause
{
    /// <summary>It has not stopped, or only its attempts ran out.</summary>
    None,
    Answer,
    Timeout,

    /// <summary>The search said that no seed can succeed.</summary>
    Hopeless,
    Interrupt,
    Error,
}

/// <summary>What follows from a call's <see cref="StopCause"/>.</summary>
internal static class StopCauses
{
    /// <summary>An answer counts however the call stopped.</summary>
    public static RestartStatus Status(this StopCause cause, Run? winner) => winner is not null ? RestartStatus.Solved
        : cause == StopCause.Timeout ? RestartStatus.TimedOut
        : RestartStatus.Failed;

    /// <summary>The reason of the runs that the stop cuts short.</summary>
    public static EndKind ReasonOfRuns(this StopCause cause) => cause switch
    {
        StopCause.Answer => EndKind.Race,
        StopCause.Timeout => EndKind.Timeout,
        StopCause.Interrupt => EndKind.Interrupt,
        _ => EndKind.Abandoned,
    };
}
