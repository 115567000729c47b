namespace Tailcut.Solvers.Planning;

/// <summary>What a finished planning search found: a sequence of actions, or that there is none.</summary>
public sealed class Plan
{
    internal Plan(IReadOnlyList<PlanAction> actions, int horizon)
    {
        Actions = actions;
        Horizon = horizon;
    }

    /// <summary>False when no sequence of actions reaches the goal.</summary>
    public bool Exists => this != None;

    /// <summary>The actions, in order.</summary>
    public IReadOnlyList<PlanAction> Actions { get; }

    /// <summary>How many parallel steps the formula that gave the plan had.</summary>
    public int Horizon { get; }

    /// <summary>
    /// Its total cost, which need not be the least. In a domain without action costs, each action counts 1.
    /// </summary>
    public decimal Cost { get; internal init; }

    internal bool HasActionCosts { get; init; }

    internal static Plan None { get; } = new([], 0);
}

/// <summary>An action of the domain, applied to objects.</summary>
/// <param name="name">The action's name.</param>
/// <param name="arguments">The objects' names.</param>
public sealed class PlanAction(string name, IReadOnlyList<string> arguments)
{
    /// <summary>The action's name.</summary>
    public string Name { get; } = name;

    /// <summary>The objects' names.</summary>
    public IReadOnlyList<string> Arguments { get; } = arguments;

    /// <summary>As the planning competition writes it: <c>(stack a b)</c>.</summary>
    public override string ToString() => $"({string.Join(' ', [Name, .. Arguments])})";
}
