using Tailcut.Solvers.Tours.Bounding;
using Tailcut.Solvers.Tours.Distances;
using Tailcut.Solvers.Tours.Improving;

namespace Tailcut.Solvers.Tours.Searching;

/// <summary>
/// What all jobs share: the best tour, the bound, and the few edges among which a shorter tour must lie. It is worked
/// out on first use, in stages, each of which is made again if it is stopped.
/// </summary>
internal sealed class Root
{
    private const int NearestEach = 7;
    private const int LikeliestEach = 5;
    private const int MaxRounds = 8;
    private const int KicksEach = 3;

    // A search among more edges than this would never end.
    private const int MaxSurvivors = 200_000;

    private static readonly Pace FirstPace = new(Steps: 300, First: 0.3, Last: 0.003);

    private readonly TourProblem _problem;
    private readonly Lock _gate = new();
    private readonly Queue<Action<CancellationToken>> _stages;
    private SparseGraph? _candidates;
    private ChainedLinKernighan? _improver;
    private FullOneTree? _fullTree;
    private long[] _penalties;
    private int _rounds;
    private long _searchWork;
    private long _bound;

    /// <param name="problem">What to solve.</param>
    /// <param name="isPolished">Off in tests, where Lin–Kernighan would leave the tree nothing to find.</param>
    public Root(TourProblem problem, bool isPolished = true)
    {
        (_problem, _penalties) = (problem, new long[problem.CityCount]);
        Distances = new DistanceTable(problem);
        Scale = new FixedPoint(problem.Metric.Span);
        int[] order = [.. Enumerable.Range(0, problem.CityCount)];
        if (order.Length > 3)
        {
            (List<Edge> near, _bound) = Neighbours.Nearest(problem.Metric, Distances, NearestEach);
            _candidates = new SparseGraph(Distances, near);
            order = GreedyTour.Tour(problem, Distances, _candidates);
        }

        Incumbent = new Incumbent(problem, new Tour(order, Distances.LengthOf(order)));
        _bound = order.Length > 3 ? _bound : Incumbent.Tour.Length;
        _stages = isPolished
            ? new([FindGoodTour, Relax, FindBetterTour, Eliminate, Tighten])
            : new([Relax, Eliminate, Tighten]);
    }

    public DistanceTable Distances { get; }

    public FixedPoint Scale { get; }

    public Incumbent Incumbent { get; }

    /// <summary>No tour is shorter.</summary>
    public long Bound => Math.Min(Volatile.Read(ref _bound), Incumbent.Tour.Length);

    public bool IsSolved => Bound == Incumbent.Tour.Length;

    /// <summary>Where the search starts; null before it is prepared, and if no search is needed or in reach.</summary>
    public (SparseGraph Graph, Subproblem Problem)? Start { get; private set; }

    /// <summary>Whether so many edges are left that only the tour can be improved.</summary>
    public bool IsOutOfReach { get; private set; }

    public void Prepare(CancellationToken stop)
    {
        lock (_gate)
        {
            while (!IsSolved && _stages.TryPeek(out Action<CancellationToken>? stage))
            {
                stage(stop);
                _stages.Dequeue();
            }
        }
    }

    /// <summary>Raises the lower bound, but never above the length of the best tour.</summary>
    public void Raise(long bound)
    {
        for (long held; bound > (held = Volatile.Read(ref _bound));)
        {
            Interlocked.CompareExchange(ref _bound, bound, held);
        }
    }

    /// <summary>
    /// Matches the search's work with some on the tour, since a better one shrinks the tree and is all that a timeout
    /// leaves. Its share grows with the problem: a tenth at 100 cities, and half at 1,000.
    /// </summary>
    public void Improve(long searchWork, CancellationToken stop)
    {
        long due = Interlocked.Add(ref _searchWork, searchWork) / 1000 * Distances.Count;
        if (_gate.TryEnter())
        {
            try
            {
                while (_improver?.Work < due && !IsSolved)
                {
                    _improver.Improve(_improver.Kicks + Distances.Count, stop);
                }
            }
            finally
            {
                _gate.Exit();
            }
        }
    }

    /// <summary>Where a proof is out of reach: works on the tour until it is stopped or meets the bound.</summary>
    public void PolishToTheEnd(CancellationToken stop)
    {
        lock (_gate)
        {
            while (!IsSolved)
            {
                _improver!.Improve(_improver.Kicks + Distances.Count, stop);
            }
        }
    }

    private void FindGoodTour(CancellationToken stop)
    {
        _improver ??= new ChainedLinKernighan(Distances, _candidates!, Incumbent, new SeededRandom(1));
        _improver.Improve(Distances.Count / 4, stop);
    }

    /// <summary>
    /// Ascends on the candidates alone, and adds those that the full 1-tree shows to be missing, until none is.
    /// Fixed edges are left to the search, which only weakens the bound.
    /// </summary>
    private void Relax(CancellationToken stop)
    {
        for (bool isSettled = false; !isSettled && !IsSolved && _rounds < MaxRounds; _rounds++)
        {
            var graph = new SparseGraph(Distances, _candidates!.Edges.Concat(Edge.Along(Incumbent.Tour.Cities)));
            var problem = new Subproblem(graph);
            _penalties.CopyTo(problem.Penalties, 0);
            var ascent = new Ascent(graph, Scale);
            long hoped = ascent.Climb(problem, FirstPace, Scale.Ceiling(Incumbent.Tour), stop);
            if (ascent.FoundTour && _problem.FixedEdges.Count == 0)
            {
                Incumbent.Offer(ascent.Tree.Order(problem), Scale.Down(hoped));
            }

            var tree = new FullOneTree(Distances, Scale, problem.Penalties, stop);
            Raise(Scale.Down(tree.Bound));
            List<Edge> likeliest = tree.Likeliest(LikeliestEach, stop);
            long gain = tree.Bound - (_fullTree?.Bound ?? 0);
            long negligible = (Scale.Ceiling(Incumbent.Tour) - tree.Bound) / 20;
            isSettled = _fullTree is not null && Math.Max(gain, hoped - tree.Bound) <= negligible;
            if (_fullTree is null || gain > 0)
            {
                (_fullTree, _penalties) = (tree, problem.Penalties);
            }

            _candidates = new SparseGraph(Distances, graph.Edges.Concat(tree.Edges).Concat(likeliest));
            _improver?.Use(new SparseGraph(Distances, likeliest));
        }
    }

    private void FindBetterTour(CancellationToken stop) => _improver!.Improve(KicksEach * Distances.Count, stop);

    private void Eliminate(CancellationToken stop)
    {
        Tour tour = Incumbent.Tour;
        if (_fullTree!.Survivors(Scale.Ceiling(tour), MaxSurvivors, stop) is not { } survivors)
        {
            IsOutOfReach = true;
            return;
        }

        Edge[] fixedEdges = [.. _problem.FixedEdges.Select(edge => Edge.Of(edge.A, edge.B))];
        var graph = new SparseGraph(Distances, survivors.Concat(fixedEdges));
        var problem = new Subproblem(graph);
        _penalties.CopyTo(problem.Penalties, 0);
        Array.ForEach(fixedEdges, edge => problem.Force(graph.Find(edge.A, edge.B)));
        problem.Settle();
        Start = (graph, problem);
    }

    private void Tighten(CancellationToken stop)
    {
        if (Start is var (graph, problem))
        {
            Raise(new EdgeBrancher(graph, Scale).Tighten(problem, Incumbent, stop));
        }
    }
}
