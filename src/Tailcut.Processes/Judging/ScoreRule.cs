namespace Tailcut.Processes;

/// <summary>Where an attempt's score stands in its output, and which way is better.</summary>
internal sealed record ScoreRule(OutputPattern Pattern, bool IsMaximized)
{
    public double? Read(CommandAttempt attempt) => Pattern.LastNumberIn(attempt);

    /// <summary>At a tie the earlier attempt stays.</summary>
    public bool Prefers(double? score, double? held) => IsMaximized ? score > held : score < held;
}
