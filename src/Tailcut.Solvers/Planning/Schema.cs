namespace Tailcut.Solvers.Planning;

/// <summary>
/// A precondition or a goal, with negation moved in to the atoms. Variables are numbered by depth: an action's
/// parameters come first, and each quantifier adds one.
/// </summary>
internal abstract record Proposition
{
    public static Proposition True { get; } = new Junction(IsAll: true, []);
}

/// <summary>An atom that must be, or is made, true or false.</summary>
/// <param name="IsPositive">Which of the two.</param>
/// <param name="Predicate">Its number.</param>
/// <param name="Terms">Each an object's number, or the complement (~) of a variable's.</param>
internal sealed record Condition(bool IsPositive, int Predicate, int[] Terms) : Proposition
{
    /// <summary>The predicate that holds between an object and itself.</summary>
    public const int Equality = 0;
}

/// <summary>All of the parts hold, or else at least one does.</summary>
internal sealed record Junction(bool IsAll, Proposition[] Parts) : Proposition;

/// <summary>The body holds for all objects of the range as the variable, or else for at least one.</summary>
internal sealed record Quantified(bool IsAll, int Variable, IReadOnlySet<int> Range, Proposition Body) : Proposition;

/// <summary>What an action does for each choice of objects from the ranges, if the condition held before it.</summary>
internal sealed record Effect(IReadOnlySet<int>[] Ranges, Proposition When)
{
    /// <summary>The atom that it makes true or false, if any.</summary>
    public Condition? Change { get; init; }

    /// <summary>The number that it adds to the plan's cost.</summary>
    public decimal Cost { get; init; }

    /// <summary>The function whose value it adds to the plan's cost, if any.</summary>
    public Condition? CostFunction { get; init; }
}

/// <summary>An action with parameters.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Ranges">By parameter, the objects that have its type.</param>
/// <param name="Precondition">A conjunction, none of whose parts is another conjunction.</param>
/// <param name="Effects">They all happen at once. An atom that is both deleted and added stays true.</param>
internal sealed record Schema(string Name, IReadOnlySet<int>[] Ranges, Junction Precondition, Effect[] Effects);
