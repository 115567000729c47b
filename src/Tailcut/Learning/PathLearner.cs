namespace Tailcut;

/// <summary>
/// The best of all schedules (Lemma 1), or of the α-regular ones, which is within α² of it (Theorem 2).
/// </summary>
internal sealed class PathLearner : ScheduleLearner
{
    private const long MaxEdges = 4_000_000;

    /// <summary>The limit on edges times instances, which takes a few seconds.</summary>
    private const long MaxWork = 40_000_000;

    private readonly TrainingSet _set;
    private readonly ProfileGraph _graph;
    private readonly double[] _weights;
    private readonly double[] _fold;

    private PathLearner(TrainingSet set, ProfileGraph graph, double grain, CancellationToken cancellation)
    {
        (_set, _graph) = (set, graph);
        (_weights, _fold) = (new double[graph.Edges], new double[graph.Edges]);
        foreach (InstanceState instance in set.Instances)
        {
            cancellation.ThrowIfCancellationRequested();
            graph.Weigh(instance, 1, _weights);
        }

        LogProfiles = Math.Log(graph.Edges * (1 + set.CostModel.Bound / grain));
    }

    public override double LogProfiles { get; }

    /// <summary>Null, at once, if there are too many profiles.</summary>
    public static PathLearner? Create(
        TrainingSet set, Regularity? regularity, double grain, CancellationToken cancellation)
    {
        Move[] moves = regularity is { } regular ? [.. set.Moves.Select(regular.RoundUp).Distinct()] : set.Moves;
        long maxEdges =
            Math.Min(MaxEdges, MaxWork / set.Instances.Sum(instance => instance is TraceState ? 10L : 1));
        return ProfileGraph.Build(moves, set.CostModel, regularity, maxEdges) is { } graph
            ? new PathLearner(set, graph, grain, cancellation)
            : null;
    }

    public override Schedule Without(int[] heldOut, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        _weights.CopyTo(_fold, 0);
        Array.ForEach(heldOut, i => _graph.Weigh(_set.Instances[i], -1, _fold));
        return _graph.ShortestPath(_fold);
    }
}
