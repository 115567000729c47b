using Tailcut.Solvers.Tours.Bounding;
using Tailcut.Solvers.Tours.Distances;
using Tailcut.Solvers.Tours.Improving;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Tours.Searching;

/// <summary>One job's branch and bound. A branch forces or forbids an edge.</summary>
/// <param name="problem">What each tour is checked against.</param>
/// <param name="root">What the jobs share.</param>
/// <param name="isIndependent">Whether each run starts from the root's tour, and keeps what it finds to itself.</param>
internal sealed class TourTree(TourProblem problem, Root root, bool isIndependent) : ITree<Tour>
{
    // The subproblem at each depth of the path.
    private readonly List<Subproblem> _path = [];
    private Incumbent _incumbent = root.Incumbent;
    private EdgeBrancher? _brancher;
    private CancellationToken _stop;
    private int _depth;
    private bool _isStarted;

    public static IReadOnlyList<string> Features => ["gap"];

    public double Odds => _brancher!.Odds;

    private SparseGraph Graph => root.Start!.Value.Graph;

    public void Heed(CancellationToken stop) => _stop = stop;

    public void ReturnToRoot() => (_depth, _isStarted) = (0, false);

    public NodeKind Examine(SeededRandom random, out long branch)
    {
        branch = 0;
        if ((!_isStarted && !TryStart()) || root.IsSolved)
        {
            return NodeKind.Closed;
        }

        long before = _brancher!.Work;
        long? chosen = _brancher.Examine(_path[_depth], _incumbent, random, _stop);
        if (!isIndependent)
        {
            root.Raise(_depth == 0 && chosen is not null ? root.Scale.Down(_brancher.Bound) : long.MinValue);
            root.Improve(_brancher.Work - before, _stop);
        }

        branch = chosen is { } taken ? Named(taken) : 0;
        return chosen is null ? NodeKind.Closed : NodeKind.Open;
    }

    public void Enter(int depth, long branch)
    {
        _depth = depth + 1;
        if (_depth == _path.Count)
        {
            _path.Add(new Subproblem(Graph));
        }

        _path[_depth].CopyFrom(_path[depth]);
        (long a, long b) = Math.DivRem(branch / 2, problem.CityCount);
        if (Graph.Find((int)a, (int)b) is >= 0 and var edge)
        {
            _path[_depth].Take((2L * edge) + (branch % 2));
        }
        else if (long.IsEvenInteger(branch))
        {
            _path[_depth].Close();
        }
    }

    public Tour Answer(bool isExhausted)
    {
        if (!isIndependent)
        {
            root.Raise(_incumbent.Tour.Length);
        }

        return _incumbent.Tour;
    }

    public void Describe(Span<double> features) =>
        features[0] = _incumbent.Tour.GapAbove(root.Scale.Down(_brancher!.Bound));

    /// <summary>Names the edge by its cities, since another process may have eliminated other edges.</summary>
    private long Named(long branch)
    {
        (int a, int b) = Graph.Edges[branch / 2];
        return (2 * (((long)a * problem.CityCount) + b)) + (branch % 2);
    }

    /// <summary>False if the root has settled the matter without a search.</summary>
    private bool TryStart()
    {
        root.Prepare(_stop);
        if (root.Start is not var (graph, start))
        {
            root.PolishToTheEnd(_stop);
            return false;
        }

        if (_path.Count == 0)
        {
            _path.Add(new Subproblem(graph));
        }

        _path[0].CopyFrom(start);
        _brancher = isIndependent || _brancher is null ? new EdgeBrancher(graph, root.Scale) : _brancher;
        _incumbent = isIndependent ? new Incumbent(problem, root.Incumbent.Tour) : root.Incumbent;
        return _isStarted = true;
    }
}
