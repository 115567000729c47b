namespace Tailcut.Cli;

/// <summary>Speaks up, once for each kind, when the way that attempts lose suggests a missing flag.</summary>
internal sealed class LossHints(SuccessRule rule)
{
    // Larger output of a cut attempt is not worth the time of a scan.
    private const int LargestScanned = 1 << 20;

    // Slow failures take long to reach the limit of a streak, so after so many and so long one is shown early.
    private const int FewAlike = 3;
    private const double LongWait = 3;

    private readonly HashSet<string> _given = [];
    private string _lead = "";

    /// <summary>The calls of a batch may ask at the same time.</summary>
    public void Consider(CommandAttempt attempt, FailureStreak streak) => Messages.InOnePiece(() =>
    {
        _lead = attempt.Values.Instance is { } input ? $"{PlainText.Safe(input)}: " : "";
        GiveHint(attempt, streak);
    });

    private void GiveHint(CommandAttempt attempt, FailureStreak streak)
    {
        if (attempt.Exit is { Cause: ExitCause.Exited, Code: 10 or 20 } && !rule.Accepts(attempt.Exit.Code)
            && rule.ExitCodes is null && !attempt.IsFinal)
        {
            Once("solver", $"The command exited with {attempt.Exit.Code}, which counts as a failure. "
                + "SAT solvers give 10 and 20 for an answer: if this is one, add --success-exit 10,20.");
        }
        else if (attempt.Exit.WasCut && attempt.Output.Length + attempt.Error.Length < LargestScanned
            && rule.Pattern?.IsIn(attempt) == true)
        {
            Once("unfinished", "An attempt matched --success-match, but was cut before it ended. "
                + "Only one that ends by itself can win.");
        }
        else if (attempt.Exit.Cause == ExitCause.Cut && rule.Score is { IsAnytime: false } score
            && !_given.Contains("anytime") && attempt.Output.Length + attempt.Error.Length < LargestScanned
            && score.Read(attempt) is not null)
        {
            Once("anytime", "An attempt had printed a score when it was cut, and that does not count. "
                + "If the program improves as it runs, add --anytime.");
        }
        else if (streak is { Alike: >= FewAlike and < FailureStreak.Limit, AlikeSeconds: > LongWait }
            && attempt.Failure is not null && _given.Add("alike"))
        {
            RunReport.Quote(attempt);
            Messages.Hint($"{_lead}{streak.Alike} attempts running have failed like this ({attempt.Failure}), and "
                + "other seeds are still being tried. If this failure is the answer, say so with --final-exit or "
                + "--final-match.");
        }
        else if (streak.Length == 5 * FailureStreak.Limit)
        {
            Once("failing", $"{streak.Length} attempts running have failed ({attempt.Failure}). "
                + "To see one's output, add --policy none --max-attempts 1.");
        }
    }

    private void Once(string kind, string hint)
    {
        if (_given.Add(kind))
        {
            Messages.Hint(_lead + hint);
        }
    }
}
