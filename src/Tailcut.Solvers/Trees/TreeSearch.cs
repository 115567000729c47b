namespace Tailcut.Solvers.Trees;

/// <summary>
/// Makes a tree a search: one that can be cut, resumed, watched, estimated and split among jobs. A run costs one
/// backtrack for each leaf, the last included.
/// </summary>
/// <typeparam name="T">The search's answer.</typeparam>
/// <param name="createTree">Makes one job's copy of the tree. Several threads may call it at once.</param>
internal sealed class TreeSearch<T>(Func<ITree<T>> createTree) : ISearch<T>, IHasTrees<T>
{
    public TreeSearch<T> Trees => this;

    public CostUnit Unit => CostUnit.Backtracks;

    public bool CanResume => true;

    public bool CanSplit => true;

    public bool RunsAreIndependent { get; init; } = true;

    public double Overhead { get; init; }

    public Policy? DefaultPolicy { get; init; }

    /// <summary>Set it to what <see cref="ITree{T}.Describe"/> writes; the walk's own two come before those.</summary>
    public IReadOnlyList<string> Features { get; init => field = [.. field, .. value]; } = ["depth", "backtracks"];

    /// <summary>
    /// Whether examining a node depends on its path and its random numbers alone, and leaves no trace. Only then can
    /// Knuth's probes run ahead of the search; in branch and bound, or with learned weights, they cannot.
    /// </summary>
    public bool IsFixed { get; init; }

    /// <summary>Whether the tree may hold a final leaf, so that the search ends before it is exhausted.</summary>
    public bool MayEndEarly { get; init; } = true;

    /// <summary>The same trees, for callers that only pass answers on. These must be of a reference type.</summary>
    public TreeSearch<object> Untyped() => new(() => (ITree<object>)createTree())
    {
        Features = [.. Features.Skip(2)],
        IsFixed = IsFixed,
        MayEndEarly = MayEndEarly,
    };

    public IRunner<T> CreateRunner(int solver) => new TreeRunner<T>(this);

    public Walk<T> CreateWalk() => new(createTree(), Features.Count, isChanging: !IsFixed);
}
