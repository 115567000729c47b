using Tailcut.Solvers.Tours.Distances;

namespace Tailcut.Solvers.Tours.Bounding;

/// <summary>How an ascent moves.</summary>
/// <param name="Steps">How many 1-trees it finds, at most.</param>
/// <param name="First">The first step, as a share of Polyak's, which would reach the target on a plane.</param>
/// <param name="Last">The last; those between shrink evenly.</param>
internal readonly record struct Pace(int Steps, double First, double Last);

/// <summary>Raises a subproblem's bound by subgradient steps on its penalties.</summary>
internal sealed class Ascent(SparseGraph graph, FixedPoint scale)
{
    // The share of the last direction in the next, which damps the zigzag.
    private const double Memory = 0.7;

    private readonly long[] _penalties = new long[graph.CityCount];
    private readonly long[] _best = new long[graph.CityCount];
    private readonly double[] _direction = new double[graph.CityCount];
    private readonly int[] _uses = new int[graph.Edges.Length];
    private int _steps;

    public OneTree Tree { get; } = new(graph, scale);

    /// <summary>The penalties that gave the last bound, by the ends of <see cref="Tree"/>.</summary>
    public ReadOnlySpan<long> Penalties => _best.AsSpan(0, Tree.Ends.Length);

    /// <summary>Whether the last 1-tree was a tour, which is then the subproblem's best.</summary>
    public bool FoundTour { get; private set; }

    /// <summary>The share of the last ascent's 1-trees that held an edge: about its value in the relaxation.</summary>
    public double UseOf(int place) => (double)_uses[place] / _steps;

    /// <summary>Gives the highest bound found, and keeps its penalties. It ends early above the ceiling.</summary>
    public long Climb(Subproblem problem, Pace pace, long ceiling, CancellationToken stop)
    {
        FoundTour = false;
        if (problem.IsEmpty)
        {
            return long.MaxValue;
        }

        Span<long> penalties = Start(problem);
        long best = long.MinValue;
        double share = pace.First, shrink = Math.Pow(pace.Last / pace.First, 1.0 / pace.Steps);
        for (_steps = 0; _steps < pace.Steps; share *= shrink)
        {
            stop.ThrowIfCancellationRequested();
            long bound = Tree.Find(penalties);
            FoundTour = bound < long.MaxValue && !Tree.Excess.ContainsAnyExcept(0);
            if (bound > ceiling || FoundTour)
            {
                penalties.CopyTo(_best);
                return Finish(problem, bound);
            }

            if (bound > best)
            {
                best = bound;
                penalties.CopyTo(_best);
            }

            CountUses();
            Step(penalties, share * (ceiling + scale.Up(1) - best), _steps++ == 0 ? 0 : Memory);
        }

        return Finish(problem, best);
    }

    private Span<long> Start(Subproblem problem)
    {
        Tree.Load(problem);
        ReadOnlySpan<int> ends = Tree.Ends;
        for (int end = 0; end < ends.Length; end++)
        {
            _penalties[end] = problem.Penalties[ends[end]];
        }

        _uses.AsSpan(0, Tree.Edges.Length).Clear();
        return _penalties.AsSpan(0, ends.Length);
    }

    private long Finish(Subproblem problem, long bound)
    {
        ReadOnlySpan<int> ends = Tree.Ends;
        for (int end = 0; end < ends.Length; end++)
        {
            problem.Penalties[ends[end]] = _best[end];
        }

        return bound;
    }

    private void CountUses()
    {
        foreach (int place in Tree.Chosen)
        {
            _uses[place]++;
        }
    }

    private void Step(Span<long> penalties, double rise, double memory)
    {
        ReadOnlySpan<int> excess = Tree.Excess;
        Span<double> direction = _direction.AsSpan(0, excess.Length);
        double squared = 0;
        for (int end = 0; end < direction.Length; end++)
        {
            direction[end] = (memory * direction[end]) + ((1 - memory) * excess[end]);
            squared += direction[end] * direction[end];
        }

        double length = rise / Math.Max(0.01, squared);
        for (int end = 0; end < direction.Length; end++)
        {
            long moved = penalties[end] + double.ConvertToIntegerNative<long>(length * direction[end]);
            penalties[end] = Math.Clamp(moved, -FixedPoint.MaxPenalty, FixedPoint.MaxPenalty);
        }
    }
}
