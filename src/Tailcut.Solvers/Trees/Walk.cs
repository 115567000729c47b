using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Trees;

/// <summary>Why a walk came to a halt.</summary>
internal enum Halt
{
    /// <summary>At a limit, or on request. It can go on.</summary>
    Paused,

    /// <summary>By its watcher. It can go on.</summary>
    Cut,

    Exhausted,

    /// <summary>At a final leaf.</summary>
    Final,
}

/// <summary>
/// The depth-first search of every engine. Its whole state is the path, so it can stop before any node and go on later.
/// A node's random numbers come from the seed and its path, so a seed names one tree, whoever visits it in what order.
/// </summary>
internal sealed class Walk<T>(ITree<T> tree, int featureCount, bool isChanging = false)
{
    private const long KeyMultiplier = unchecked((long)0xD1342543DE82EF95);

    private readonly TreeEstimator _shape = new() { IsChanging = isChanging };
    private readonly SeededRandom _random = new(0);
    private readonly double[] _features = new double[featureCount];

    // The branch taken at each depth, and the key of the node that it leaves.
    private (long Branch, long Key)[] _path = new (long, long)[64];
    private long _key;
    private int _seed;

    // The depth of the subtree that it searches. The shape starts there.
    private int _top;

    // Null once it has seen enough; its last cutoff stays.
    private IRunWatcher? _watcher;
    private long _watchersCutoff = long.MaxValue;

    public ITree<T> Tree => tree;

    public TreeEstimator Shape => _shape;

    public long Leaves => _shape.Leaves;

    public long Nodes => _shape.Nodes;

    /// <summary>The branch that it has taken from the top of its subtree.</summary>
    public long TopBranch => _path[_top].Branch;

    /// <summary>The least depth in the shape at which a child waits; -1 if none does.</summary>
    public int FirstWaiting
    {
        get
        {
            ReadOnlySpan<Fork> forks = _shape.Path;
            int depth = 0;
            while (depth < forks.Length && forks[depth].Waiting == 0)
            {
                depth++;
            }

            return depth < forks.Length ? depth : -1;
        }
    }

    public void Start(int seed)
    {
        (_seed, _top, _key) = (seed, 0, (long)SeededRandom.Mix((ulong)seed));
        _shape.Reset();
        tree.ReturnToRoot();
    }

    /// <summary>
    /// Goes down to a subtree, without counting the nodes on the way. Paused means that it is there, or was stopped.
    /// A copy that knows more than the one that named the subtree, such as a better bound, may meet a leaf first.
    /// </summary>
    public Halt Start(Subtree part, CancellationToken stop)
    {
        Start(part.Seed);
        ReportTo(null);
        foreach (long branch in part.Branches)
        {
            if (TryExamine(out _, stop) is not { } kind)
            {
                break;
            }

            if (kind != NodeKind.Open)
            {
                _shape.Leaf();
                return kind == NodeKind.Final ? Halt.Final : Halt.Exhausted;
            }

            Descend(_top++, branch);
        }

        return Halt.Paused;
    }

    /// <summary>Gives up the child that waits at <see cref="FirstWaiting"/>, which is likely the largest.</summary>
    public Subtree GiveAway()
    {
        int depth = FirstWaiting;
        _shape.GiveAway(depth);
        long[] branches = Array.ConvertAll(_path[..(_top + depth + 1)], step => step.Branch);
        branches[^1] ^= 1;
        return new Subtree(_seed, branches);
    }

    /// <summary>Makes one of Knuth's probes of a seed's tree, and gives the nodes that it took.</summary>
    /// <param name="seed">Names the tree.</param>
    /// <param name="probes">Takes the probe.</param>
    /// <param name="guide">Gives each child its chance; null for an even one.</param>
    /// <param name="random">Chooses the children.</param>
    /// <param name="stop">Drops the probe.</param>
    public int Probe(int seed, KnuthEstimator probes, SplitLaw? guide, SeededRandom random, CancellationToken stop)
    {
        Start(seed);
        NodeKind? kind;
        while ((kind = TryExamine(out long branch, stop)) == NodeKind.Open)
        {
            double chance = guide?.FirstShare(tree.Odds) ?? 0.5;
            bool isFirst = random.NextDouble() < chance;
            probes.Descend(1 / (isFirst ? chance : 1 - chance));
            Descend(_top++, isFirst ? branch : branch ^ 1);
        }

        if (kind is not null)
        {
            probes.Leaf();
        }

        probes.Abandon();
        return _top + 1;
    }

    public void ReportTo(IRunWatcher? watcher) => (_watcher, _watchersCutoff) =
        (watcher is { IsWatching: true } ? watcher : null, (long)(watcher?.Cutoff ?? double.PositiveInfinity));

    /// <summary>Searches until it has seen this many leaves or nodes in all, or has another reason to halt.</summary>
    public Halt Advance(long leaves, long nodes, CancellationToken stop)
    {
        tree.Heed(stop);
        try
        {
            return Search(leaves, nodes, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Halt.Paused;
        }
    }

    private Halt Search(long leaves, long nodes, CancellationToken stop)
    {
        TreeEstimator shape = _shape;
        long limit = Math.Min(leaves, _watchersCutoff);
        while (shape.Leaves < limit && shape.Nodes < nodes && !stop.IsCancellationRequested)
        {
            NodeKind kind = Examine(out long branch);
            if (kind == NodeKind.Open)
            {
                if (_watcher is not null)
                {
                    limit = Report(_watcher) ? -1 : Math.Min(leaves, _watchersCutoff);
                }

                shape.Branch(2, tree.Odds);
                Descend(_top + shape.Depth - 1, branch);
            }
            else if (shape.Leaf() && kind == NodeKind.Closed)
            {
                TurnAt(_top + shape.Depth - 1);
            }
            else
            {
                return kind == NodeKind.Final ? Halt.Final : Halt.Exhausted;
            }
        }

        return limit < 0 || shape.Leaves >= _watchersCutoff ? Halt.Cut : Halt.Paused;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private NodeKind Examine(out long branch)
    {
        _random.Reseed(_key);
        return tree.Examine(_random, out branch);
    }

    /// <summary>Null if it is stopped first.</summary>
    private NodeKind? TryExamine(out long branch, CancellationToken stop)
    {
        branch = 0;
        tree.Heed(stop);
        try
        {
            return stop.IsCancellationRequested ? null : Examine(out branch);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>Shows the watcher the open node just examined. True cuts the run.</summary>
    private bool Report(IRunWatcher watcher)
    {
        (_features[0], _features[1]) = (_shape.Depth, Leaves);
        tree.Describe(_features.AsSpan(2));
        bool isCut = watcher.ShouldCut(Leaves, _features);
        ReportTo(watcher);
        return isCut;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Descend(int depth, long branch)
    {
        if (depth == _path.Length)
        {
            Array.Resize(ref _path, 2 * depth);
        }

        _path[depth] = (branch, _key);
        _key = (long.RotateLeft(_key, 23) ^ branch) * KeyMultiplier;
        tree.Enter(depth, branch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TurnAt(int depth)
    {
        (long branch, _key) = _path[depth];
        Descend(depth, branch ^ 1);
    }
}
