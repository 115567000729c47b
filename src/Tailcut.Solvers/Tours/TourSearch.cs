using Tailcut.Solvers.Tours.Searching;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Tours;

/// <summary>
/// Branch and bound for the shortest tour. Its answer is proved optimal; if it is stopped before that,
/// <see cref="Best"/> and <see cref="LowerBound"/> say how far it came. Restarts only lose part of a proof, so run it
/// with <see cref="Policy.None"/>, under which several jobs split the tree.
/// </summary>
public sealed class TourSearch : ISearch<Tour>, IHasTrees<Tour>
{
    private readonly TreeSearch<Tour> _trees;

    /// <summary>Finds a first, rough tour. All other work is left to the runs.</summary>
    public TourSearch(TourProblem problem)
        : this(problem ?? throw new ArgumentNullException(nameof(problem)), new Root(problem))
    {
    }

    internal TourSearch(TourProblem problem, Root root, bool hasIndependentRuns = false)
    {
        Root = root;
        _trees = new TreeSearch<Tour>(() => new TourTree(problem, root, hasIndependentRuns))
        {
            RunsAreIndependent = hasIndependentRuns,
            MayEndEarly = false,
            Features = TourTree.Features,
        };
    }

    /// <summary>The shortest tour so far. Any thread may ask.</summary>
    public Tour Best => Root.Incumbent.Tour;

    /// <summary>A length that no tour is under. It is that of <see cref="Best"/> once that is proved optimal.</summary>
    public long LowerBound => Root.Bound;

    /// <inheritdoc/>
    public CostUnit Unit => _trees.Unit;

    /// <inheritdoc/>
    public bool CanResume => true;

    /// <inheritdoc/>
    public bool CanSplit => true;

    /// <inheritdoc/>
    public bool RunsAreIndependent => _trees.RunsAreIndependent;

    /// <summary>Branch and bound must exhaust its tree, so a restart would only repeat work.</summary>
    Policy ISearch.DefaultPolicy => Policy.None;

    /// <inheritdoc/>
    public IReadOnlyList<string> Features => _trees.Features;

    TreeSearch<Tour> IHasTrees<Tour>.Trees => _trees;

    internal Root Root { get; }

    /// <inheritdoc/>
    public IRunner<Tour> CreateRunner(int solver) => _trees.CreateRunner(solver);
}
