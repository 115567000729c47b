namespace Tailcut.Solvers.Planning.Grounding;

/// <summary>An action on numbered facts, or one of its conditional effects. It adds no fact that it deletes.</summary>
internal sealed record Operator(Schema Schema, int[] Arguments, int[] Needs, int[] Adds, int[] Deletes)
{
    /// <summary>For an action, the rest of its precondition. For a conditional effect, its whole condition.</summary>
    public GroundFormula Guard { get; init; } = GroundFormula.True;

    /// <summary>Each needs what the action needs, and no two of them, or of it, change the same atom.</summary>
    public Operator[] Conditionals { get; init; } = [];

    /// <summary>
    /// The facts on which an action depends, other than the needs that it surely keeps or surely deletes. A plan may
    /// want a conditional effect or want to avoid it, so the facts of its condition are here with their opposites.
    /// </summary>
    public int[] Reads { get; init; } = [];

    /// <summary>The action and then its conditional effects.</summary>
    public Operator[] Members => [this, .. Conditionals];
}

/// <summary>Turns the reachable actions into operators, where fact 2a is atom a and 2a + 1 its absence.</summary>
internal sealed class Instantiator(Reachability reach)
{
    private const int MaxFacts = 50_000_000;

    private long _facts;

    public GroundFormula Ground(Proposition proposition, int[] arguments) =>
        GroundFormula.Of(proposition, arguments, GroundAtom);

    /// <summary>Null if the action can never apply.</summary>
    public Operator? Instantiate(Schema schema, int[] arguments)
    {
        GroundFormula precondition = Ground(schema.Precondition, arguments);
        if (precondition == GroundFormula.False)
        {
            return null;
        }

        int[] needs = [.. precondition.Needs];
        OrderedDictionary<int, GroundFormula> conditions = ConditionsOfChanges(schema, arguments, needs);
        (List<int> adds, List<Operator> conditionals) = ([], []);
        foreach (int fact in conditions.Keys.Except(needs))
        {
            GroundFormula when = NetCondition(fact, conditions);
            if (when == GroundFormula.True)
            {
                adds.Add(fact);
            }
            else if (when != GroundFormula.False)
            {
                int[] allNeeds = [.. needs.Union(when.Needs)];
                conditionals.Add(new(schema, arguments, allNeeds, [fact], [fact ^ 1]) { Guard = when });
            }
        }

        return new(schema, arguments, needs, [.. adds], [.. adds.Select(fact => fact ^ 1)])
        {
            Guard = precondition.Rest,
            Conditionals = [.. conditionals],
            Reads = [.. conditionals
                .SelectMany(effect => effect.Guard.Facts.Concat(effect.Guard.Negate().Facts)
                    .Concat(effect.Deletes.Intersect(needs)))
                .Union(precondition.Rest.Facts)],
        };
    }

    /// <summary>When the action makes a fact true, given the conditions of all its changes.</summary>
    private static GroundFormula NetCondition(int fact, OrderedDictionary<int, GroundFormula> conditions)
    {
        if (!conditions.TryGetValue(fact ^ 1, out GroundFormula? undone))
        {
            // The change matters only where the fact is false. This makes (when (p) (not (p))) unconditional.
            return conditions[fact].Replace(
                other => other / 2 == fact / 2 ? GroundFormula.Of(other != fact) : GroundFormula.Of(other));
        }

        // An atom that is both deleted and added stays true.
        return fact % 2 == 0 ? conditions[fact] : GroundFormula.Join(isAll: true, [conditions[fact], undone.Negate()]);
    }

    /// <summary>By fact, the condition under which some effect makes it true, given that the needs hold.</summary>
    private OrderedDictionary<int, GroundFormula> ConditionsOfChanges(Schema schema, int[] arguments, int[] needs)
    {
        GroundFormula Simplify(int fact) => needs.Contains(fact) ? GroundFormula.True
            : needs.Contains(fact ^ 1) ? GroundFormula.False
            : GroundFormula.Of(fact);

        OrderedDictionary<int, GroundFormula> conditions = [];
        foreach ((Effect effect, int[] bound) in reach.Changes(schema, arguments))
        {
            if (GroundAtom(effect.Change!, bound) is { Fact: >= 0 and int fact }
                && Ground(effect.When, bound).Replace(Simplify) is var when && when != GroundFormula.False)
            {
                conditions[fact] = conditions.TryGetValue(fact, out GroundFormula? earlier)
                    ? GroundFormula.Join(isAll: false, [earlier, when])
                    : when;
            }
        }

        return conditions;
    }

    private GroundFormula GroundAtom(Condition condition, int[] arguments)
    {
        reach.CountTry();
        if (reach.IsStatic(condition))
        {
            return GroundFormula.Of(!reach.IsNeverTrue(condition, arguments));
        }

        Reachability.Require(++_facts, MaxFacts, "atoms in conditions and effects", null);
        return reach.Atoms.Find(condition, arguments) is >= 0 and int atom
            ? GroundFormula.Of((2 * atom) + (condition.IsPositive ? 0 : 1))
            : GroundFormula.Of(!condition.IsPositive);
    }
}
