using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Neighbourhoods;

/// <summary>
/// Keeps tasks of a schedule in their order but not at their times (Godard, Laborie and Nuijten 2005), so that they can
/// all move up when the freed tasks are placed better.
/// </summary>
internal static class PartialOrder
{
    private static readonly long[] Difference = [1, -1];

    /// <summary>Adds the precedences among the kept tasks, and gives the variables that are their sizes.</summary>
    public static int[] Keep(Statement statement, int[] values, HashSet<int> keptStarts, List<Constraint> precedences)
    {
        List<int> sizes = [];
        foreach ((Var[] starts, Var[] durations, Var[] demands) in Residual.Resources(statement))
        {
            List<(Var Start, long From, long To)> tasks = [];
            for (int task = 0; task < starts.Length; task++)
            {
                if (keptStarts.Contains(starts[task].Index))
                {
                    int[] own = demands is [] ? [durations[task].Index] : [durations[task].Index, demands[task].Index];
                    long from = values[starts[task].Index];
                    sizes.AddRange(own);
                    tasks.AddRange(own.All(x => values[x] > 0) ? [(starts[task], from, from + values[own[0]])] : []);
                }
            }

            tasks.ForEach(later => AddPredecessors(tasks, later, precedences));
        }

        return [.. sizes];
    }

    // A task that ends before another predecessor starts needs no precedence of its own.
    private static void AddPredecessors(
        List<(Var Start, long From, long To)> tasks, (Var Start, long From, long To) later,
        List<Constraint> precedences)
    {
        long latestStart = long.MinValue;
        foreach ((_, long from, long to) in tasks)
        {
            latestStart = to <= later.From ? Math.Max(latestStart, from) : latestStart;
        }

        foreach ((Var start, long from, long to) in tasks)
        {
            if (to <= later.From && to > latestStart)
            {
                precedences.Add(new Constraint.Linear(Difference, [start, later.Start], Relation.AtMost, from - to));
            }
        }
    }
}
