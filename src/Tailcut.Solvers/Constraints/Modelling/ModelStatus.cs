namespace Tailcut.Solvers.Constraints;

/// <summary>What is known of a <see cref="Model"/> after solving it.</summary>
public enum ModelStatus
{
    /// <summary>No solution was found, and none was ruled out.</summary>
    Unknown,

    /// <summary>There is a solution. If the model has an objective, there may be a better one.</summary>
    Feasible,

    /// <summary>The model has an objective, and the solution is proved to be the best.</summary>
    Optimal,

    /// <summary>It is proved that there is no solution, under the assumptions if there are any.</summary>
    Infeasible,
}
