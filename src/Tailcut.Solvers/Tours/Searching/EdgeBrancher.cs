using Tailcut.Solvers.Tours.Bounding;
using Tailcut.Solvers.Tours.Distances;
using Tailcut.Solvers.Tours.Improving;

namespace Tailcut.Solvers.Tours.Searching;

/// <summary>
/// Examines subproblems: bounds them, decides what edges it can, and chooses one to branch on, by trying both sides of
/// a few that the 1-trees hold only at times.
/// </summary>
internal sealed class EdgeBrancher(SparseGraph graph, FixedPoint scale)
{
    private const int Trials = 6;

    // Deciding this share of the free edges changes the 1-trees enough for another ascent.
    private const double WorthAnotherClimb = 0.2;

    // Keeps a trial that lifts only one side from scoring nothing.
    private const double LeastRise = 0.05;

    private static readonly Pace RootPace = new(Steps: 500, First: 1, Last: 0.02);
    private static readonly Pace NodePace = new(Steps: 40, First: 0.5, Last: 0.1);
    private static readonly Pace TrialPace = new(Steps: 20, First: 0.5, Last: 0.1);

    private readonly Ascent _ascent = new(graph, scale);
    private readonly Elimination _elimination = new(graph);
    private readonly Shortlist _candidates = new(Trials);

    // A running mean of each edge's scores in trials; 0 until it is tried.
    private readonly double[] _merits = new double[graph.Edges.Length];
    private readonly Subproblem _forced = new(graph), _forbidden = new(graph);

    public long Work => _ascent.Tree.Work;

    /// <summary>The highest bound of the subproblem examined last.</summary>
    public long Bound { get; private set; }

    /// <summary>
    /// For the branch chosen last: the room that its bound leaves, over the room that its sibling's does.
    /// </summary>
    public double Odds { get; private set; }

    /// <summary>The branch to try first; null if the subproblem holds no tour shorter than the best.</summary>
    public long? Examine(Subproblem problem, Incumbent incumbent, SeededRandom random, CancellationToken stop)
    {
        Bound = long.MinValue;
        while (Climb(problem, NodePace, incumbent, stop) is { } bound)
        {
            Bound = Math.Max(Bound, bound);
            int decided = _elimination.Apply(problem, _ascent, scale.Ceiling(incumbent.Tour));
            if (problem.IsEmpty || decided > WorthAnotherClimb * _ascent.Tree.Edges.Length)
            {
                continue;
            }

            Shortlist(problem, random);
            if (Choose(problem, incumbent, stop) is { } branch)
            {
                return branch;
            }
        }

        return null;
    }

    /// <summary>
    /// Repeats ascents with long steps while each closes a tenth of the gap, and gives the bound as a length.
    /// Cities in rows or grids need penalties that short steps never reach.
    /// </summary>
    public long Tighten(Subproblem problem, Incumbent incumbent, CancellationToken stop)
    {
        double gap = double.PositiveInfinity;
        while (Climb(problem, RootPace, incumbent, stop) is { } bound)
        {
            double before = gap;
            gap = scale.Up(incumbent.Tour.Length) - bound;
            if (gap > 0.9 * before)
            {
                return scale.Down(bound);
            }
        }

        return incumbent.Tour.Length;
    }

    private long? Climb(Subproblem problem, Pace pace, Incumbent incumbent, CancellationToken stop)
    {
        long bound = _ascent.Climb(problem, pace, scale.Ceiling(incumbent.Tour), stop);
        if (_ascent.FoundTour && scale.Down(bound) < incumbent.Tour.Length)
        {
            incumbent.Offer(_ascent.Tree.Order(problem), scale.Down(bound));
        }

        return bound <= scale.Ceiling(incumbent.Tour) ? bound : null;
    }

    private void Shortlist(Subproblem problem, SeededRandom random)
    {
        _candidates.Clear();
        ReadOnlySpan<FreeEdge> edges = _ascent.Tree.Edges;
        for (int place = 0; place < edges.Length; place++)
        {
            int edge = edges[place].Edge;
            if (problem.States[edge] == EdgeState.Free)
            {
                double use = _ascent.UseOf(place);
                double doubt = (use * (1 - use)) + 1e-4, noise = 1 + (0.1 * random.NextDouble());
                double promise = doubt * (_merits[edge] == 0 ? 1 : _merits[edge]) * noise;
                _candidates.Offer(edge, (long)(-1e12 * promise));
            }
        }
    }

    /// <summary>Null if a trial closed one side, so that the subproblem has become the other.</summary>
    private long? Choose(Subproblem problem, Incumbent incumbent, CancellationToken stop)
    {
        (long? Branch, double Score) best = (null, -1);
        double room = scale.Ceiling(incumbent.Tour) + 1 - Bound;
        double RiseTo(long? bound) => LeastRise + (bound is { } open ? Math.Max(0, open - Bound) / room : 1);
        double RoomAbove(long bound) => Bound - bound + ((1 + LeastRise) * room);
        foreach (int edge in _candidates.Items)
        {
            long? with = Try(_forced, problem, 2L * edge, incumbent, stop);
            long? without = Try(_forbidden, problem, (2L * edge) + 1, incumbent, stop);
            double score = Math.Sqrt(RiseTo(with) * RiseTo(without));
            _merits[edge] = _merits[edge] == 0 ? score : (_merits[edge] + score) / 2;
            if (with is null || without is null)
            {
                problem.CopyFrom(with is null ? _forbidden : _forced);
                if (with is null && without is null)
                {
                    problem.Close();
                }

                return null;
            }

            if (score > best.Score)
            {
                best = ((2L * edge) + (with <= without ? 0 : 1), score);
                Odds = RoomAbove(Math.Min(with.Value, without.Value)) / RoomAbove(Math.Max(with.Value, without.Value));
            }
        }

        return best.Branch;
    }

    private long? Try(Subproblem child, Subproblem problem, long branch, Incumbent incumbent, CancellationToken stop)
    {
        child.CopyFrom(problem);
        child.Take(branch);
        return Climb(child, TrialPace, incumbent, stop);
    }
}
