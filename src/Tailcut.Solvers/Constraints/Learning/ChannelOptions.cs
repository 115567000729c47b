using Tailcut.Solvers.Constraints.Propagators;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>What steers one learning engine, beyond its order of search.</summary>
internal sealed record ChannelOptions
{
    /// <summary>The value that a variable should take until conflicts say otherwise; null for its least.</summary>
    public Func<int, int?> Preferred { get; init; } = _ => null;

    /// <summary>Values to decide first of all, once.</summary>
    public IReadOnlyList<(int Var, int Value)> Hints { get; init; } = [];

    /// <summary>Terms whose bounds will be assumed.</summary>
    public Term[] Assumed { get; init; } = [];

    /// <summary>One of the network's propagators, whose fractional values choose the decisions.</summary>
    public Relaxing.LinearRelaxation? Relaxation { get; init; }

    public SharedClauses? Shared { get; init; }
}
