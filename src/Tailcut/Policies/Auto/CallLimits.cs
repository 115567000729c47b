using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>
/// Keeps the cuts of a timed call from using up its attempts or its timeout, and from hiding a real failure. While the
/// history shows that restarts pay, only the last attempt is protected.
/// </summary>
internal sealed class CallLimits(PolicyContext context, AutoPlanner planner)
{
    private CallState Call => planner.Call;

    private bool RestartsPay => planner.History.RestartsPay;

    /// <summary>
    /// The least cutoff. Once runs have failed by themselves, the next ones get the time to do the same: a command
    /// that always fails is given up only after several whole failures. Where scores count, most runs are expected to
    /// finish, so the first ones get a good while.
    /// </summary>
    public double LeastCutoff => RestartsPay ? 0 : Math.Max(
        Call is { HasAnswer: false, Failures: <= WholeFailures } ? FailureMargin * Call.LongestFailure : 0,
        context.Objective is not null && Call.Attempts < context.Jobs ? FirstScoredCutoff : 0);

    public bool MayStart => !(Call.Attempts >= context.MaxAttempts);

    private double FirstScoredCutoff => Math.Min(
        BestOfFirstCutoff * context.Call.Unit.DefaultCutoff, ScoredPatience * context.Budget ?? double.MaxValue);

    /// <summary>Whether one more run may be cut.</summary>
    /// <param name="starts">The attempts that this takes, up to and including one that need not be cut.</param>
    /// <param name="lost">The time that will then have gone to other runs than that one.</param>
    public bool MayCut(int starts, double lost)
    {
        bool hasAttempts = context.MaxAttempts is not { } most
            || (Call.Attempts + starts <= most && (RestartsPay || Call.Risked < (most - WholeAttempts) / 2));
        if (hasAttempts && MayLose(lost))
        {
            return true;
        }

        planner.Explainer?.StopsCutting(hasAttempts ? "timeout" : "attempts");
        return false;
    }

    /// <summary>Whether so much of the timeout may go to other runs than the one that is left the rest.</summary>
    public bool MayLose(double lost) => !(lost > TimeoutShare * context.TimeLimit) || Call.HasAnswer || RestartsPay;

    /// <summary>A fresh run within these limits: with a higher cutoff if need be, or with none.</summary>
    /// <param name="step">The planned one.</param>
    /// <param name="isAlone">Whether no other job keeps a run going.</param>
    public Step Fit(in Step step, bool isAlone)
    {
        double cutoff = Math.Max(step.Cutoff, LeastCutoff);
        bool mayCut = MayCut(starts: 2, isAlone ? Call.Spent + cutoff + Call.Overhead : 0);
        return step with { Cutoff = mayCut ? cutoff : double.PositiveInfinity };
    }
}
