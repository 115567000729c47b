namespace Tailcut.Solvers.Planning;

/// <summary>
/// A PDDL domain and problem: STRIPS or ADL, with types, constants, equality and action costs. Names are in lower case.
/// </summary>
public sealed class PlanningProblem
{
    internal PlanningProblem(
        string[] objects, int predicateCount, Schema[] schemas, Condition[] initial, Proposition goal)
    {
        Objects = objects;
        PredicateCount = predicateCount;
        Schemas = schemas;
        Initial = initial;
        Goal = goal;
    }

    internal string[] Objects { get; }

    internal int PredicateCount { get; }

    internal Schema[] Schemas { get; }

    /// <summary>What is true at first. All else is false.</summary>
    internal Condition[] Initial { get; }

    internal Proposition Goal { get; }

    /// <summary>The values of the functions that give costs.</summary>
    internal IReadOnlyList<(Condition Term, decimal Value)> Values { get; init; } = [];

    /// <summary>The total cost before the first action. Null if there are no costs, so each action counts 1.</summary>
    internal decimal? InitialCost { get; init; }

    /// <summary>Why the actions are no plan, or null if they are one. This shares no code with the search.</summary>
    public string? FindFault(IEnumerable<PlanAction> actions)
    {
        ArgumentNullException.ThrowIfNull(actions);
        return new PlanChecker(this).FindFault(actions);
    }
}
