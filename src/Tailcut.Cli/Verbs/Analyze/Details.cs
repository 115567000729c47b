namespace Tailcut.Cli;

/// <summary>A subject's figures beyond its advice.</summary>
internal sealed class Details
{
    public Details(Subject subject)
    {
        RightTail = Tails.Right(subject.Runs);
        LeftTail = Tails.Left(subject.Runs);
        Quantiles = Bands.Quantiles(subject.Runs, Subject.Shares);
        if (subject.SolvedInstances is { Length: > 0 } solved)
        {
            Uncut = new Outlook(solved, double.PositiveInfinity, subject.Advice.Overhead);
            Restarted = subject.Advice.Candidate is { } candidate
                ? new Outlook(solved, candidate.Cutoff, subject.Advice.Overhead)
                : null;
            Advised = subject.Advice.Verdict == Verdict.Restart ? Restarted : Uncut;
            Advised!.CapGains();
            CoresSeen = solved.Average(runs => runs.Count);
        }
    }

    public RightTail? RightTail { get; }

    public Interval? LeftTail { get; }

    /// <summary>By <see cref="Subject.Shares"/>.</summary>
    public Interval?[] Quantiles { get; }

    /// <summary>With no cutoff; null if no run was solved.</summary>
    public Outlook? Uncut { get; }

    /// <summary>With the safest cutoff, whether or not it is worth having.</summary>
    public Outlook? Restarted { get; }

    public Outlook? Advised { get; }

    /// <summary>
    /// A race of more cores than there were runs would find quicker runs than any seen, and gain more.
    /// </summary>
    public double CoresSeen { get; }

    /// <summary>How many times sooner 2^doubling cores answer than one, both following the advice.</summary>
    public double? Speedup(int doubling) => Advised?.Waits[doubling] is > 0 and var wait
        ? Advised.Waits[0] / wait
        : null;
}
