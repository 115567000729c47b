using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Problems;

/// <summary>A problem that has been read: its search, and the way to report what that finds.</summary>
/// <param name="Engine">The engine, as the messages and the JSON result name it.</param>
/// <param name="Family">The history's family: the engine, and whatever settings change its runs.</param>
/// <param name="Search">What to restart. Only <paramref name="Report"/> needs to understand its answers.</param>
/// <param name="Report">Is called once, when the search has stopped, with its answer or with null.</param>
internal sealed record Problem(string Engine, string Family, ISearch<object> Search, Func<object?, SolveReport> Report)
    : IDisposable
{
    /// <summary>The tree that the search proves with, if it has one. Several machines can share its parts.</summary>
    public TreeSearch<object>? Trees { get; init; }

    /// <summary>Gives words for the live status, such as the best cost so far. Another thread calls it.</summary>
    public Func<string?> Status { get; init; } = () => null;

    /// <summary>What the search writes to while it runs, such as a proof. It is closed with the problem.</summary>
    public IDisposable? Output { get; init; }

    /// <summary>Hides the type of a search's answer. A policy, if given, replaces the search's own default.</summary>
    public static Problem Of<T>(
        ProblemRequest request, string engine, ISearch<T> search, Func<T?, SolveReport> report, Policy? policy = null)
        where T : class
    {
        var untyped = new ConvertedSearch<T, object>(search, answer => answer)
        {
            // Without noise every run is the same, so a restart gains nothing.
            DefaultPolicy = request.Noise.IsDeterministic ? Policy.None : policy,
        };
        return new Problem(engine, request.FamilyOf(engine), untyped, answer => report((T?)answer))
        {
            Trees = (search as IHasTrees<T>)?.Trees.Untyped(),
        };
    }

    /// <summary>The same problem, whose runs carry the score of the best solution so far.</summary>
    public Problem WithScore(Func<RunScore?> score) => this with { Search = new ScoredSearch<object>(Search, score) };

    public void Dispose() => Output?.Dispose();
}
