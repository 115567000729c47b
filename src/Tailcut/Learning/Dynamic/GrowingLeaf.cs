namespace Tailcut.Watching;

/// <summary>One way to grow a tree. Held-out runs choose among them.</summary>
/// <param name="Horizon">The checkpoint of its first questions; 0 for a tree that asks none.</param>
/// <param name="Labelling">What its questions predict.</param>
/// <param name="Penalty">The prior against each further leaf, as a logarithm: the higher, the smaller the tree.</param>
/// <param name="GoesOn">Whether its leaves may be split again at later checkpoints.</param>
internal readonly record struct TreeSettings(int Horizon, Labelling Labelling, double Penalty, bool GoesOn = false);

/// <summary>
/// A leaf that may be split, greedily. Its splits are found when they are first asked for, and kept, so that trees of
/// all sizes share the work.
/// </summary>
internal sealed class GrowingLeaf
{
    private const int MaxDepth = 12;

    /// <summary>The least penalty for the first question. Without it, noise would often give a tree.</summary>
    private const double FirstPenalty = 1;

    private readonly WatchedRuns _all;
    private readonly Splitter _splitter;
    private readonly Labelling _labelling;
    private readonly LabelledRuns _runs;
    private readonly int _checkpoint;
    private readonly Split? _split;
    private (GrowingLeaf Low, GrowingLeaf High)? _sides;

    public GrowingLeaf(WatchedRuns all, Splitter splitter, Labelling labelling, int[] runs, int checkpoint)
        : this(all, splitter, labelling, labelling.Label(all, runs, checkpoint), checkpoint)
    {
    }

    private GrowingLeaf(WatchedRuns all, Splitter splitter, Labelling labelling, LabelledRuns runs, int checkpoint)
    {
        (_all, _splitter, _labelling, _runs, _checkpoint) = (all, splitter, labelling, runs, checkpoint);
        _split = splitter.Best(runs, checkpoint);
    }

    /// <summary>The same runs at the next checkpoint, if there is one.</summary>
    private GrowingLeaf? Later => field ??=
        _all.Checkpoints.FirstOrDefault(later => later > _checkpoint) is > 0 and var next
        && _runs.All is { Length: >= 2 * Splitter.FewestRuns } runs
        ? new GrowingLeaf(_all, _splitter, _labelling, runs, next)
        : null;

    public RuleTree Grow(TreeSettings settings)
    {
        List<Rule> rules = [];
        AddTo(rules, settings, arrival: 0, depth: 0);
        return new RuleTree([.. rules]);
    }

    private void AddTo(List<Rule> rules, TreeSettings settings, int arrival, int depth)
    {
        GrowingLeaf? splitting = depth < MaxDepth ? this : null;
        double penalty = depth == 0 ? Math.Max(FirstPenalty, settings.Penalty) : settings.Penalty;
        while (splitting is not null && !(splitting._split?.Gain > penalty))
        {
            splitting = settings.GoesOn && depth > 0 ? splitting.Later : null;
        }

        int node = rules.Count;
        rules.Add(new Rule(arrival));
        if (splitting is { _split: var (column, bin, _), _checkpoint: var checkpoint })
        {
            (GrowingLeaf low, GrowingLeaf high) = splitting._sides ??=
                (splitting.Part(run => column.OfRun[run] <= bin), splitting.Part(run => column.OfRun[run] > bin));
            low.AddTo(rules, settings, checkpoint, depth + 1);
            rules[node] = new Rule(arrival, checkpoint, column.Summary, column.Thresholds[bin], rules.Count);
            high.AddTo(rules, settings, checkpoint, depth + 1);
        }
    }

    private GrowingLeaf Part(Predicate<int> isKept) =>
        new(_all, _splitter, _labelling, _runs.Where(isKept), _checkpoint);
}
