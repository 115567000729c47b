namespace Tailcut.Adaptive;

/// <summary>
/// When runs end with no answer: a risk that competes with success, and is the same for all hypotheses.
/// </summary>
internal sealed class Failures
{
    // Time is the bin's number. Failure is the event, and any other ending cuts the observation off.
    private RunDistribution? _timeToFailure;

    public bool AreKnown => _timeToFailure is not null;

    /// <summary>The chance that a run has not failed by the middle of a bin.</summary>
    public float SparedIn(int bin) => _timeToFailure is { } time
        ? (float)Math.Max((time.RunningAt(bin - 1) + time.RunningAt(bin)) / 2, 1e-6)
        : 1;

    public void Estimate(IReadOnlyList<PastCall> calls, BinnedRuns current)
    {
        var tally = new Tally(new double[CostGrid.Bins]);

        // Recent calls count for more, and this one most.
        bool anyFailed = Count(current, 1, tally);
        double weight = 0.5;
        for (int i = calls.Count - 1; i >= 0; i--, weight *= 0.9)
        {
            anyFailed |= Count(calls[i].Runs, weight, tally);
        }

        // Half a run that never fails keeps later successes thinkable.
        tally.CutOff[^1] += 0.5;
        _timeToFailure = anyFailed ? new RunDistribution(tally) : null;
    }

    private static bool Count(BinnedRuns runs, double weight, Tally tally)
    {
        bool anyFailed = false;
        foreach ((int bin, Outcome outcome, long count) in runs.Entries)
        {
            anyFailed |= outcome == Outcome.Failed;
            (outcome == Outcome.Failed ? tally.Failed : tally.CutOff)[bin] += weight * count;
        }

        return anyFailed;
    }
}
