namespace Tailcut.Records;

/// <summary>The tails, the quantiles and the forecast costs of some runs.</summary>
internal sealed class RunStatistics
{
    public RunStatistics(AnalyzedRuns subject)
    {
        RightTail = Tails.Right(subject.Runs);
        LeftTail = Tails.Left(subject.Runs);
        Quantiles = Bands.Quantiles(subject.Runs, AnalyzedRuns.Shares);
        if (subject.SolvedInstances is { Length: > 0 } solved)
        {
            Uncut = new CostForecast(solved, double.PositiveInfinity, subject.Advice.Overhead);
            Restarted = subject.Advice.Candidate is { } candidate
                ? new CostForecast(solved, candidate.Cutoff, subject.Advice.Overhead)
                : null;
            Advised = subject.Advice.Verdict == Verdict.Restart ? Restarted : Uncut;
            Advised!.CapGains();
            CoresSeen = solved.Average(runs => runs.Count);
        }
    }

    public RightTail? RightTail { get; }

    public Interval? LeftTail { get; }

    /// <summary>By <see cref="AnalyzedRuns.Shares"/>.</summary>
    public Interval?[] Quantiles { get; }

    /// <summary>With no cutoff; null if no run was solved.</summary>
    public CostForecast? Uncut { get; }

    /// <summary>With the safest cutoff, whether or not it is worth having.</summary>
    public CostForecast? Restarted { get; }

    public CostForecast? Advised { get; }

    /// <summary>
    /// The mean number of runs of an instance. The gain of a race with more cores than that is underestimated, since it
    /// would find quicker runs than any that were seen.
    /// </summary>
    public double CoresSeen { get; }

    /// <summary>How many times sooner 2^doubling cores answer than one, both following the advice.</summary>
    public double? Speedup(int doubling) => Advised?.Waits[doubling] is > 0 and var wait
        ? Advised.Waits[0] / wait
        : null;
}
