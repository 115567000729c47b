using System.Diagnostics;

namespace Tailcut.Solvers.Trees;

/// <summary>
/// A walk in a <see cref="SplitRun{T}"/>. It works in batches of about a millisecond, whatever a node costs, and
/// copies its shape seldom enough for that to be free. The clock never changes what it searches.
/// </summary>
internal sealed class TreeWorker<T>(Walk<T> walk)
{
    private const int MaxBatchNodes = 1 << 20;

    private static readonly long ShortBatch = Stopwatch.Frequency / 2000;
    private static readonly long SnapshotInterval = Stopwatch.Frequency / 4;

    private int _batchNodes = 1;
    private long _untilSnapshot = SnapshotInterval;

    // The subtree that it is to search next, until it has got there.
    private Subtree? _destination;

    public Walk<T> Walk => walk;

    /// <summary>A recent copy of its shape, which other threads may read; null before the first leaf.</summary>
    public TreeEstimator? Snapshot { get; private set; }

    /// <summary>The logarithm of the nodes that it has left, if it has any to give away.</summary>
    public double LogNodesLeft { get; private set; }

    public bool IsSnapshotDue => _untilSnapshot <= 0;

    public void Start(int seed)
    {
        walk.Start(seed);
        (_destination, Snapshot, LogNodesLeft) = (null, null, double.NegativeInfinity);
    }

    public void Assign(Subtree part)
    {
        walk.Shape.Reset();
        (_destination, Snapshot, LogNodesLeft, _untilSnapshot) = (part, null, double.NegativeInfinity, 0);
    }

    /// <summary>Searches for a short while, and for at most this many leaves.</summary>
    public Batch Work(long leaves, CancellationToken stop)
    {
        (long leavesBefore, long nodesBefore, long began) = (walk.Leaves, walk.Nodes, Stopwatch.GetTimestamp());
        Halt halt = _destination is null ? Halt.Paused : walk.Start(_destination, stop);
        _destination = stop.IsCancellationRequested ? _destination : null;
        if (halt == Halt.Paused)
        {
            halt = walk.Advance(leavesBefore + leaves, nodesBefore + _batchNodes, stop);
        }

        (long nodes, long ticks) = (walk.Nodes - nodesBefore, Stopwatch.GetTimestamp() - began);
        _untilSnapshot -= ticks;
        _batchNodes = ticks > 4 * ShortBatch ? Math.Max(1, _batchNodes / 2)
            : ticks < ShortBatch && nodes == _batchNodes ? Math.Min(MaxBatchNodes, 2 * _batchNodes)
            : _batchNodes;
        return new Batch(halt, walk.Leaves - leavesBefore, nodes, ticks);
    }

    public void TakeSnapshot() =>
        (Snapshot, _untilSnapshot) = walk.Leaves > 0 ? (walk.Shape.Copy(), SnapshotInterval) : (null, 0);

    /// <summary>Uses the recursive estimator, which is the quickest and ranks workers well enough.</summary>
    public void EstimateNodesLeft() => LogNodesLeft = walk.FirstWaiting < 0 ? double.NegativeInfinity
        : walk.Leaves == 0 ? walk.Shape.Depth * PortableMath.Ln2
        : PaperEstimates.Recursive(walk.Shape.Path).Minus(walk.Nodes).Log;
}

/// <summary>What a <see cref="TreeWorker{T}"/> did in one go.</summary>
internal readonly record struct Batch(Halt Halt, long Leaves, long Nodes, long Ticks);
