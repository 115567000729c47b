namespace Tailcut.Processes;

/// <summary>Which failures are the answer, so that no other seed is tried. Any one of its tests is enough.</summary>
internal sealed record FinalRule
{
    public IReadOnlyList<int> ExitCodes { get; init; } = [];

    public OutputPattern? Pattern { get; init; }

    /// <summary>Whether every failure is final.</summary>
    public bool CoversAll { get; init; }

    public bool Covers(CommandAttempt failed) => CoversAll || (failed.Exit.HasEndedByItself
        && (ExitCodes.Contains(failed.Exit.ShellCode) || Pattern?.IsIn(failed) == true));
}
