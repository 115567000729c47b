namespace Tailcut.Watching;

/// <summary>How the leaves get their cutoffs.</summary>
internal enum Variant
{
    /// <summary>Each leaf has its own, and all are optimised together.</summary>
    Nary,

    /// <summary>The leaves are classed as short or long, and the two cutoffs are optimised together.</summary>
    Binary,

    /// <summary>Each of the two classes gets the cutoff that would be best if it were alone.</summary>
    Naive,
}

/// <summary>
/// Solves equations 3 and 4 exactly, where the paper searches by brute force. If an answer is worth E, each leaf alone
/// can choose the cutoff that gains most, E·F(T) − L(T), and prune if none gains: that is equation 5. The cutoffs so
/// chosen give a lower E, until it is the least (Dinkelbach's method).
/// </summary>
internal sealed class CutoffPlanner(WatchedRuns all, RunPartition partition, double overhead)
{
    /// <summary>
    /// A leaf is short if it has this many times the usual share of short runs. That is the paper's 60 % against a
    /// half, and still serves where most runs were cut off.
    /// </summary>
    private const double ShortLeaf = 1.2;

    // A machine that is a little slower than at sampling must not lose the runs that ended just in time.
    private const double TimeMargin = 1.1;

    private readonly RuleTree _tree = partition.Tree;
    private readonly RunDistribution?[] _classes = new RunDistribution?[partition.Tree.Count];

    private double Least => all.Unit.Resolution;

    /// <summary>Returns each node's cutoff, or null if no run was solved.</summary>
    public double[]? Plan(Variant variant = Variant.Nary)
    {
        if (variant != Variant.Nary && !_tree.IsBlind)
        {
            PoolLeaves();
        }

        double[]? best = null;
        double least = double.PositiveInfinity;
        for (double worth = double.MaxValue / 4; ; worth = least)
        {
            double[] cutoffs = new double[_tree.Count];
            Choose(0, worth, cutoffs);
            double cost = partition.YieldOf(cutoffs).CostOfAnswer(overhead);
            if (!(cost < least * (1 - 1e-9)))
            {
                break;
            }

            (best, least) = (cutoffs, cost);
        }

        for (int node = 0; best is not null && node < _tree.Count; node++)
        {
            best[node] = WithMargin(node, variant == Variant.Naive ? Alone(node) ?? best[node] : best[node]);
        }

        return best;
    }

    private RunDistribution BasisOf(int node) => _classes[node] ?? partition.SegmentsAt(node);

    /// <summary>Sets the cutoffs of a node's subtree, and returns the mean gain of a run that reaches it.</summary>
    private double Choose(int node, double worth, double[] cutoffs)
    {
        (double low, double high) = partition.OnwardFrom(node);
        double onward = _tree[node].IsLeaf ? 0
            : (low * Choose(node + 1, worth, cutoffs)) + (high * Choose(_tree[node].High, worth, cutoffs));
        if (!_tree[node].Holds)
        {
            return onward;
        }

        RunDistribution segments = BasisOf(node);
        double best = node == 0 ? double.NegativeInfinity : 0;
        for (int index = 0; index < segments.Costs.Length; index++)
        {
            double cutoff = Math.Max(Least, segments.Costs[index]), solved = segments.SolvedAt(index);
            double left = 1 - solved - segments.RunningAt(index);
            double gain = (worth * solved) + (onward * left) - segments.MeanCostAt(index, cutoff);
            if (gain >= best && (segments.Tally.Solved[index] > 0 || (onward > 0 && segments.Tally.Failed[index] > 0)))
            {
                (best, cutoffs[node]) = (gain, cutoff);
            }
        }

        return best;
    }

    private double? Alone(int node) => _classes[node] is not { } segments ? null
        : segments.BestCutoff(overhead + partition.SegmentsAt(0).MeanCost(partition.SegmentsAt(0).Longest), Least)
            ?.Cutoff ?? 0;

    private double WithMargin(int node, double cutoff)
    {
        if (cutoff == 0)
        {
            return 0;
        }

        // Where every run ended in time, the sample does not show that cutting the next, longer one would pay.
        cutoff *= BasisOf(node).RunningAfter(cutoff) == 0 ? 2 : all.Unit.IsWhole ? 1 : TimeMargin;

        // A report comes after the step that is counted for it, so a run must be let past that.
        return !all.Unit.IsWhole ? Decimals.Shortest(cutoff, 1.01 * cutoff)
            : Math.Ceiling(cutoff) + (_tree[node].IsLeaf ? 0 : 1);
    }

    private void PoolLeaves()
    {
        RunSegments segments = all.SegmentsAt(new Rule(_tree[0].Checkpoint));
        int[] RunsOf(IEnumerable<int> leaves) => [.. leaves.SelectMany(partition.ArrivalsAt)];
        RunDistribution whole = segments.Fit(RunsOf(_tree.Leaves));
        double median = Labelling.LongestShort(whole, 0.5);
        foreach (IGrouping<bool, int> leaves in _tree.Leaves.GroupBy(
            leaf => partition.SegmentsAt(leaf).SolvedBy(median) > ShortLeaf * whole.SolvedBy(median)))
        {
            RunDistribution pooled = segments.Fit(RunsOf(leaves));
            foreach (int leaf in leaves)
            {
                _classes[leaf] = pooled;
            }
        }
    }
}
