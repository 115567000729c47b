using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Neighbourhoods;

/// <summary>Which open variables each constraint has, and which constraints each variable is in.</summary>
internal sealed class ConstraintGraph
{
    public ConstraintGraph(Statement core, Domain[] domains)
    {
        VarsOf = [.. core.Constraints.Select(
            constraint =>
                constraint.Scope().Select(x => x.Index).Where(x => domains[x].Size > 1).Distinct().ToArray())];
        int[] counts = new int[core.VariableCount];
        foreach (int x in VarsOf.SelectMany(scope => scope))
        {
            counts[x]++;
        }

        ConstraintsOf = Array.ConvertAll(counts, count => new int[count]);
        for (int constraint = VarsOf.Length - 1; constraint >= 0; constraint--)
        {
            foreach (int x in VarsOf[constraint])
            {
                ConstraintsOf[x][--counts[x]] = constraint;
            }
        }
    }

    public int[][] VarsOf { get; }

    public int[][] ConstraintsOf { get; }

    /// <summary>
    /// The variables in order of their distance from one. Each step has a random length, which is greater through a
    /// large constraint, since that ties its variables less closely.
    /// </summary>
    public IEnumerable<int> Around(int start, SeededRandom random)
    {
        bool[] isReached = new bool[ConstraintsOf.Length], isQueued = new bool[VarsOf.Length];

        // A variable, or the complement of a constraint.
        var open = new PriorityQueue<int, double>([(start, 0.0)]);
        while (open.TryDequeue(out int node, out double distance))
        {
            if (node < 0)
            {
                foreach (int x in VarsOf[~node])
                {
                    if (!isReached[x])
                    {
                        open.Enqueue(x, distance + (random.NextDouble() * VarsOf[~node].Length));
                    }
                }
            }
            else if (!isReached[node])
            {
                isReached[node] = true;
                yield return node;
                foreach (int constraint in ConstraintsOf[node])
                {
                    if (!isQueued[constraint])
                    {
                        isQueued[constraint] = true;
                        open.Enqueue(
                            ~constraint, distance + (random.NextDouble() * Math.Sqrt(VarsOf[constraint].Length)));
                    }
                }
            }
        }
    }
}
