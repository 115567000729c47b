namespace Tailcut.Solvers.Constraints.Optimising;

/// <summary>
/// A portfolio member's share of the work, which is high after a success and falls as its work brings none. Work is
/// divided by the share at the time when it is done, so a change of share applies from then on (stride scheduling).
/// </summary>
/// <param name="most">The share just after a success.</param>
/// <param name="least">The share below which it never falls.</param>
/// <param name="patience">The share is a quarter of the most once this much, and as much as before, has failed.</param>
internal sealed class AdaptiveShare(double most, double least, double patience)
{
    private double _work;
    private double _workAtSuccess;

    /// <summary>The work so far, each part divided by the share that it was done under.</summary>
    public double ScaledWork { get; private set; }

    /// <summary>How much of the work before the last success counts towards the patience.</summary>
    public double Memory { get; init; } = 1;

    private double Share
    {
        get
        {
            double staleness = 1 + ((_work - _workAtSuccess) / ((Memory * _workAtSuccess) + patience));
            return Math.Max(least, most / (staleness * staleness));
        }
    }

    /// <summary>Books the member's whole work so far, and whether its latest part was a success.</summary>
    public void Book(double work, bool isSuccess)
    {
        (double added, _work) = (work - _work, work);
        _workAtSuccess = isSuccess ? work : _workAtSuccess;
        ScaledWork += Math.Max(0, added) / Share;
    }
}
