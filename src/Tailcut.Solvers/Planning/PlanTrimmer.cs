using Tailcut.Solvers.Planning.Grounding;

namespace Tailcut.Solvers.Planning;

/// <summary>
/// A model may choose operators that serve nothing. This drops each one, together with those that then cannot apply,
/// whenever the goal still holds (action elimination; Nakhost and Müller 2010).
/// </summary>
internal static class PlanTrimmer
{
    // The work is the square of the length.
    private const int LongestPlan = 5000;

    public static List<Operator> Trim(GroundTask task, List<Operator> plan)
    {
        bool isStrips = task.GoalGuard == GroundFormula.True
            && plan.TrueForAll(op => op.Guard == GroundFormula.True && op.Conditionals is []);
        plan = plan.Count > LongestPlan && isStrips ? Suppliers(task, plan) : plan;
        for (int first = 0; first < plan.Count && plan.Count <= LongestPlan;)
        {
            List<Operator>? shorter = Without(task, plan, first);
            first += shorter is null ? 1 : 0;
            plan = shorter ?? plan;
        }

        return plan;
    }

    /// <summary>In one pass, keeps each operator that is the last to add what the goal or a kept one needs.</summary>
    private static List<Operator> Suppliers(GroundTask task, List<Operator> plan)
    {
        HashSet<int> needed = [.. task.Goal];
        Stack<Operator> kept = [];
        foreach (Operator op in Enumerable.Reverse(plan).Where(op => needed.Overlaps(op.Adds)))
        {
            needed.ExceptWith(op.Adds);
            needed.UnionWith(op.Needs);
            kept.Push(op);
        }

        return [.. kept];
    }

    private static List<Operator>? Without(GroundTask task, List<Operator> plan, int dropped)
    {
        bool[] state = [.. task.Initial];
        Predicate<int> holds = fact => state[fact];
        Action<int> delete = fact => state[fact] = false, add = fact => state[fact] = true;
        Predicate<Operator> isTriggered = effect => effect.Guard.Holds(holds);
        Action<Operator> apply = op =>
        {
            Array.ForEach(op.Deletes, delete);
            Array.ForEach(op.Adds, add);
        };
        List<Operator> kept = [];
        foreach ((int index, Operator op) in plan.Index())
        {
            if (index != dropped && Array.TrueForAll(op.Needs, holds) && op.Guard.Holds(holds))
            {
                Operator[] triggered = Array.FindAll(op.Conditionals, isTriggered);
                apply(op);
                Array.ForEach(triggered, apply);
                kept.Add(op);
            }
        }

        return Array.TrueForAll(task.Goal, holds) && task.GoalGuard.Holds(holds) ? kept : null;
    }
}
