using Tailcut.Processes;

namespace Tailcut.Cli;

/// <summary>How a call of <c>run</c> ended, on this machine or on a cluster.</summary>
/// <param name="Status">With or without a winner.</param>
/// <param name="Attempts">How many were started.</param>
/// <param name="Winner">The winning run, if any.</param>
/// <param name="Attempt">The winner's attempt; without one, the last that lost, if any.</param>
internal sealed record RunEnd(RestartStatus Status, long Attempts, Run? Winner, CommandAttempt? Attempt)
{
    /// <summary>Whether the same failure, again and again, stopped it.</summary>
    public bool IsHopeless { get; init; }
}
