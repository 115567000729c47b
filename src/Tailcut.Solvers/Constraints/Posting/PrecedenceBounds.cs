using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>
/// Finds the bounds that constraints of the form x + gap ≤ y imply, in one pass each way. Propagators would move a
/// bound along a long chain one step for each round, which takes time in the square of its length.
/// </summary>
internal static class PrecedenceBounds
{
    public static void Tighten(Decomposer core, List<Constraint> constraints)
    {
        ILookup<Var, (Var Later, long Gap)> arcs = constraints.OfType<Constraint.Linear>()
            .Where(it => it is { Relation: Relation.AtMost, When: null, Weights: [1, -1] or [-1, 1] }
                && it.Bound is > int.MinValue and < int.MaxValue)
            .ToLookup(it => it.Vars[it.Weights[0] > 0 ? 0 : 1], it => (it.Vars[it.Weights[0] > 0 ? 1 : 0], -it.Bound));
        Dictionary<Var, int> waiting = arcs.SelectMany(from => from).CountBy(arc => arc.Later).ToDictionary();

        // Variables on a cycle never join the order, and are left to the propagators.
        List<Var> order = [.. arcs.Select(from => from.Key).Where(x => !waiting.ContainsKey(x))];
        for (int place = 0; place < order.Count; place++)
        {
            foreach ((Var later, long gap) in arcs[order[place]])
            {
                core.Restrict(Domain.Between(core[order[place]].Min + gap, long.MaxValue), later);
                if (--waiting[later] == 0)
                {
                    order.Add(later);
                }
            }
        }

        order.Reverse();
        foreach (Var x in order)
        {
            foreach ((Var later, long gap) in arcs[x])
            {
                core.Restrict(Domain.Between(long.MinValue, core[later].Max - gap), x);
            }
        }
    }
}
