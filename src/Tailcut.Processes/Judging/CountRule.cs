namespace Tailcut.Processes;

/// <summary>A cost that the program counts and prints itself. It gets its cutoff as <c>{limit}</c>.</summary>
/// <param name="Pattern">Its last match holds the count.</param>
internal sealed record CountRule(OutputPattern Pattern)
{
    /// <summary>
    /// What starting the program is taken to cost. It is not measured, since a call would then not repeat exactly.
    /// </summary>
    public const double Overhead = 1000;

    /// <summary>With no cutoff it is the largest number that programs commonly accept.</summary>
    public static long LimitFor(double cutoff) => cutoff < 1e18 ? (long)cutoff : int.MaxValue;

    /// <summary>
    /// Sets the cost of an attempt that has been judged, and marks it as cut if it reached its limit.
    /// </summary>
    public void Apply(CommandAttempt attempt, SuccessRule success, Action<string> warn)
    {
        long limit = attempt.Values.Limit!.Value;
        bool isLimited = limit != int.MaxValue && attempt.Command.UsesLimit;
        var reader = new ScoreRule(Pattern, ScoreGoal.Minimize()) { Warn = warn };
        double? count = reader.Read(attempt)?.Value is >= 0 and var printed ? Math.Ceiling(printed) : null;
        attempt.Exit = attempt.Exit with { Cost = count ?? (attempt.Failure is null && isLimited ? limit : 0) };

        // Many solvers exit with 0 at their limit, so there a success counts only if the user has said what one is.
        bool isProven = attempt.Failure is null && !success.IsByDefault;
        if (count is null)
        {
            warn("--cost found no count in an attempt's output. The program must print it on every ending.");
            attempt.Failure ??= isProven || !isLimited ? null : EndKind.NoCount;
        }
        else if (isLimited && count >= limit && !isProven && attempt.Exit.Cause == ExitCause.Exited)
        {
            (attempt.Exit, attempt.Failure) = (attempt.Exit with { Cause = ExitCause.Cut }, null);
        }
    }
}
