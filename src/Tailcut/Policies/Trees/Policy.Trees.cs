namespace Tailcut;

public abstract partial class Policy
{
    /// <summary>
    /// For the search of a tree: restarts when the rest of a run looks dearer than a fresh start, by the estimated
    /// sizes of the call's runs so far. It is complete.
    /// </summary>
    public static Policy Estimate { get; } = new SharingPolicy(new EstimatePolicy(), from: 0);

    /// <summary>
    /// For the search of a tree: tries several seeds briefly, and then searches the tree that looks smallest to its end
    /// (Kilby, Slaney, Thiébaux and Walsh's ShuffleSatz). A search's solvers take turns among the candidates.
    /// It compares them by the weighted estimator; <c>Parse("shuffle:10:50:knuth")</c> chooses another.
    /// </summary>
    /// <param name="candidates">How many to try.</param>
    /// <param name="backtracks">How long to try each.</param>
    public static Policy Shuffle(int candidates = 10, int backtracks = 50) =>
        Shuffle(candidates, backtracks, ShuffleEstimator.Weighted);

    private static SharingPolicy Shuffle(int candidates, int backtracks, ShuffleEstimator estimator)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(candidates);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(backtracks);
        return new SharingPolicy(new ShufflePolicy(candidates, backtracks, estimator), from: double.PositiveInfinity);
    }

    private protected InputException? ObjectionIfNoTree(ISearch search) =>
        search is { CanSplit: true, CanResume: true } ? null : new(
            $"The policy {this} estimates the size of a search tree, and this search has none. "
            + "Use it with the lookahead, backtrack or tour engine, or choose another policy, such as auto.");
}
