namespace Tailcut.Cli;

/// <summary>A verdict in plain words.</summary>
/// <param name="Verdict">Its kind.</param>
/// <param name="Headline">What to do, in one sentence.</param>
/// <param name="Reason">Why, with the figures.</param>
/// <param name="Command">What to paste next, if anything.</param>
/// <param name="Remark">What to know about that command.</param>
internal sealed record VerdictText(
    Verdict Verdict, string Headline, string Reason, string? Command = null, string? Remark = null);
