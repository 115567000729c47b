namespace Tailcut;

/// <summary>What the best of several runs scores.</summary>
/// <param name="Runs">How many are made.</param>
/// <param name="Mean">The mean of their best score, where they have one.</param>
/// <param name="Likely">What nine such calls in ten reach; null if more than one in ten has no score.</param>
/// <param name="Unscored">The chance that none of the runs has a score.</param>
internal readonly record struct BestOfMany(int Runs, double Mean, Score? Likely, double Unscored);

/// <summary>The scores of independent runs. A run with no score counts as worse than any that has one.</summary>
internal sealed class ScoreDistribution
{
    private const double LikelyShare = 0.9;

    private readonly Score[] _ranked;

    public ScoreDistribution(IEnumerable<Score?> scores, bool isMaximized)
    {
        Score?[] all = [.. scores];
        (Count, IsMaximized) = (all.Length, isMaximized);
        _ranked = [.. all.Where(score => score is not null).Select(score => score!.Value)];
        Array.Sort(_ranked, BestFirst(isMaximized));
    }

    /// <summary>All runs, with a score or without.</summary>
    public int Count { get; }

    public bool IsMaximized { get; }

    /// <summary>The best first.</summary>
    public IReadOnlyList<Score> Ranked => _ranked;

    /// <summary>Of the runs that have a score, of which there must be one.</summary>
    public double Mean => BestOf(1).Mean;

    /// <summary>From the best score to the worst.</summary>
    public double Spread => _ranked.Length == 0 ? 0 : Math.Abs(_ranked[0].Value - _ranked[^1].Value);

    public static Comparer<Score> BestFirst(bool isMaximized) => Comparer<Score>.Create(
        (one, other) => one.Beats(other, isMaximized) ? -1 : other.Beats(one, isMaximized) ? 1 : 0);

    /// <summary>The best score that this share of all runs reaches; null if fewer have a score.</summary>
    public Score? ReachedBy(double share) =>
        Math.Max(1, (int)Math.Ceiling((share * Count) - 1e-9)) is var rank && rank <= _ranked.Length
            ? _ranked[rank - 1]
            : (Score?)null;

    /// <summary>
    /// For no more runs than <see cref="Count"/>, since what more would find is not known. The mean is over all ways
    /// to choose that many of the runs, which has no bias. Drawing with replacement would promise too little.
    /// </summary>
    public BestOfMany BestOf(int runs)
    {
        // Sums of differences keep the digits of scores that are large and close together. Halves never overflow.
        double origin = _ranked.Length == 0 ? 0 : _ranked[0].Value / 2, sum = 0, noneYet = 1;
        for (int rank = 0; rank < _ranked.Length && noneYet > 0; rank++)
        {
            double isBest = noneYet * runs / (Count - rank);
            sum += isBest * ((_ranked[rank].Value / 2) - origin);
            noneYet = Count - rank == runs ? 0 : noneYet - isBest;
        }

        // The best of n misses what a share p reaches with chance (1 − p)^n.
        Score? likely = ReachedBy(1 - Math.Pow(1 - LikelyShare, 1.0 / runs));
        return new(runs, _ranked.Length == 0 ? double.NaN : 2 * (origin + (sum / (1 - noneYet))), likely, noneYet);
    }
}
