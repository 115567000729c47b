namespace Tailcut.Watching;

/// <summary>What a run costs on average, and its chance of an answer.</summary>
internal readonly record struct Yield(double Cost, double Chance)
{
    /// <summary>Equation 3: the expected cost of an answer from independent runs.</summary>
    public double CostOfAnswer(double overhead) => Chance > 0 ? (overhead + Cost) / Chance : double.PositiveInfinity;
}

/// <summary>
/// Recorded runs, sorted by the tree nodes that they reach, with the distribution of their cost at each node: the
/// paper's "resampling". A run that was cut off is taken to go on like those at its node that outlasted it.
/// </summary>
internal sealed class RunPartition
{
    private readonly WatchedRuns _all;
    private readonly double[]? _cutoffs;
    private readonly int[][] _arrivals;
    private readonly RunDistribution?[] _segments;

    // Of the runs that leave each node unsolved, the shares that go low and high. The rest failed.
    private readonly (double Low, double High)[] _onward;

    /// <summary>With <paramref name="cutoffs"/>, a run that they would cut does not count at later nodes.</summary>
    public RunPartition(WatchedRuns all, RuleTree tree, int[] runs, double[]? cutoffs = null)
    {
        (_all, Tree, _cutoffs) = (all, tree, cutoffs);
        (_arrivals, _segments, _onward) =
            (new int[tree.Count][], new RunDistribution?[tree.Count], new (double, double)[tree.Count]);
        _arrivals[0] = runs;
        foreach (int node in tree.Questions)
        {
            SendOn(node);
        }
    }

    public RuleTree Tree { get; }

    public int[] ArrivalsAt(int node) => _arrivals[node];

    public RunDistribution SegmentsAt(int node) => _segments[node] ??= _all.SegmentsAt(Tree[node]).Fit(_arrivals[node]);

    public (double Low, double High) OnwardFrom(int node) => _onward[node];

    /// <summary>The yield of a run that has just reached a node.</summary>
    public Yield YieldOf(double[] cutoffs, int node = 0)
    {
        (Yield here, double leaves) = Segment(node, cutoffs[node]);
        if (Tree[node].IsLeaf || leaves == 0)
        {
            return here;
        }

        (double low, double high) = (leaves * _onward[node].Low, leaves * _onward[node].High);
        (Yield ifLow, Yield ifHigh) = (YieldOf(cutoffs, node + 1), YieldOf(cutoffs, Tree[node].High));
        return new Yield(
            here.Cost + (low * ifLow.Cost) + (high * ifHigh.Cost),
            here.Chance + (low * ifLow.Chance) + (high * ifHigh.Chance));
    }

    /// <summary>By node: the chance that a run comes there, and that it ends there with no answer.</summary>
    public (double[] Arrives, double[] Unsolved) Flow(double[] cutoffs)
    {
        double[] arrives = new double[Tree.Count], unsolved = new double[Tree.Count];
        arrives[0] = 1;
        for (int node = 0; node < Tree.Count; node++)
        {
            (Yield here, double leaves) = Segment(node, cutoffs[node]);
            (double low, double high) = (leaves * _onward[node].Low, leaves * _onward[node].High);
            unsolved[node] = arrives[node] * Math.Max(0, 1 - here.Chance - low - high);
            if (!Tree[node].IsLeaf)
            {
                (arrives[node + 1], arrives[Tree[node].High]) = (arrives[node] * low, arrives[node] * high);
            }
        }

        return (arrives, unsolved);
    }

    /// <summary>The yield at this node alone, and the chance that a run leaves it unsolved before the cutoff.</summary>
    private (Yield Here, double Leaves) Segment(int node, double cutoff) => !Tree[node].Holds ? (default, 1)
        : cutoff == 0 ? default
        : (new Yield(SegmentsAt(node).MeanCost(cutoff), SegmentsAt(node).SolvedBy(cutoff)),
            SegmentsAt(node).FailedBy(cutoff));

    private void SendOn(int node)
    {
        ref readonly Rule rule = ref Tree[node];
        RunSegments segments = _all.SegmentsAt(rule);
        float[] answers = _all.ValuesOf(rule.Summary);
        double cutoff = rule.Holds && _cutoffs is not null ? _cutoffs[node] : double.PositiveInfinity;
        int[] sorted = new int[_arrivals[node].Length];
        int low = 0, firstHigh = sorted.Length, left = 0;
        foreach (int run in _arrivals[node])
        {
            if (segments.Outcome(run) == Outcome.Failed && segments.Cost(run) <= cutoff)
            {
                left++;
                if (segments.MovesOn(run))
                {
                    sorted[Tree.Follow(node, answers[run]) == rule.High ? --firstHigh : low++] = run;
                }
            }
        }

        (_arrivals[node + 1], _arrivals[rule.High]) = (sorted[..low], sorted[firstHigh..]);
        _onward[node] = left == 0 ? default : ((double)low / left, (double)(sorted.Length - firstHigh) / left);
    }
}
