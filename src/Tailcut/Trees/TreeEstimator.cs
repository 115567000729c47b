using System.Runtime.CompilerServices;

namespace Tailcut;

/// <summary>
/// Follows a depth-first search, and estimates the size of its tree. Call <see cref="Branch"/> or <see cref="Leaf"/>
/// once for each node, in the order of the search. Both take constant amortised time. Not for several threads at once.
/// </summary>
public sealed class TreeEstimator
{
    // It keeps the splits of the latest nodes that each hold at least a 128th of the tree so far.
    private const int SplitsKept = 256;
    private const int SmallestSplitShift = 7;

    // The chance that it allows for the truth to lie beyond each end of its range. A better bound can wipe out the rest
    // of a changing tree, and nothing in the shape foretells that.
    private const double HighTail = 0.04;
    private const double LowTail = 0.08;
    private const double ChangingLowTail = 0.02;

    private Fork[] _path = new Fork[64];
    private Split[] _splits = new Split[SplitsKept];
    private long _splitCount;

    /// <summary>
    /// Whether what the search finds can change the rest of its tree, as in branch and bound. The range is then wider.
    /// </summary>
    public bool IsChanging { get; init; }

    /// <summary>The nodes so far, leaves included.</summary>
    public long Nodes { get; private set; }

    /// <summary>The leaves so far.</summary>
    public long Leaves { get; private set; }

    /// <summary>The depth of the next node, the root being at 0.</summary>
    public int Depth { get; private set; }

    internal ReadOnlySpan<Fork> Path => _path.AsSpan(0, Depth);

    /// <summary>What the finished nodes show of the tree.</summary>
    internal SplitLaw Law => SplitLaw.Fit(_splits.AsSpan(0, (int)Math.Min(_splitCount, SplitsKept)), IsChanging);

    /// <summary>Forgets the tree, ready for the root of another.</summary>
    public void Reset() => (Nodes, Leaves, Depth, _splitCount) = (0, 0, 0, 0);

    /// <summary>The node has this many children, and the search goes into the first.</summary>
    /// <param name="children">At least 1.</param>
    /// <param name="odds">
    /// A guess at the first child's size over the last's, if the search has one. It only has to rise with the true
    /// ratio, since the estimator learns how far to trust it.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Branch(int children = 2, double odds = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(children);
        if (Depth == _path.Length)
        {
            Array.Resize(ref _path, 2 * Depth);
        }

        odds = odds is > 0 and < double.PositiveInfinity ? odds : 1;
        _path[Depth++] = new Fork { Start = Nodes++, Children = children, Odds = odds };
    }

    /// <summary>The node has no children, and the search goes back to the deepest child not yet tried.</summary>
    /// <returns>False if there is none: the tree is finished.</returns>
    public bool Leaf()
    {
        Nodes++;
        Leaves++;
        for (; Depth > 0; Depth--)
        {
            ref Fork fork = ref _path[Depth - 1];
            if (++fork.Done < fork.Children)
            {
                fork.Finished = Nodes - fork.Start - 1;
                return true;
            }

            if (Nodes - fork.Start > Nodes >> SmallestSplitShift && fork is { Children: > 1, Odds: > 0 })
            {
                _splits[_splitCount++ % SplitsKept] = new Split(
                    (double)fork.Finished / (fork.Children - 1), Nodes - fork.Start - 1 - fork.Finished, fork.Odds);
            }
        }

        return false;
    }

    /// <summary>
    /// The estimates now; null before the first leaf. It takes a fraction of a millisecond, and more in a deep tree, so
    /// ask a few times a second rather than at each node.
    /// </summary>
    /// <param name="probes">Random probes of the same tree, if there are any.</param>
    public TreeEstimate? Estimate(KnuthEstimator? probes = null)
    {
        if (Leaves == 0 || Depth == 0)
        {
            return Leaves == 0 ? null : TreeEstimate.Exactly(Nodes) with { Knuth = probes?.Size };
        }

        var filter = new PathFilter(Path, Law);
        long least = Nodes + 1;
        foreach (Fork fork in Path)
        {
            least += fork.Waiting;
        }

        var estimate = new TreeEstimate
        {
            Nodes = Nodes,
            Weighted = PaperEstimates.Weighted(Path, Nodes),
            Recursive = PaperEstimates.Recursive(Path).AtLeast(Nodes + 1),
            Knuth = probes?.Size,
            Size = filter.Quantile(0.5).AtLeast(least),
            Low = filter.Quantile(IsChanging ? ChangingLowTail : LowTail).AtLeast(least),
            High = filter.Quantile(1 - HighTail).AtLeast(least),
        };
        return probes is null ? estimate : estimate.Heeding(probes);
    }

    /// <summary>A copy, for another thread to estimate from.</summary>
    internal TreeEstimator Copy()
    {
        var copy = (TreeEstimator)MemberwiseClone();
        (copy._path, copy._splits) = (_path[..Depth], [.. _splits]);
        return copy;
    }

    /// <summary>
    /// Another job takes over the last waiting child of the path's node at this depth. No child may wait above it.
    /// </summary>
    internal void GiveAway(int depth)
    {
        _path[depth].Children--;
        foreach (ref Fork fork in _path.AsSpan(0, depth + 1))
        {
            fork.Odds = 0;
        }
    }
}
