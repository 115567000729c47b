namespace Tailcut;

/// <summary>One step that a schedule can take: a run of a solver, by its index, up to a cutoff.</summary>
internal readonly record struct Move(int Solver, double Cutoff);

/// <summary>
/// The moves worth considering. A cutoff between two solved runs' costs is never better than the lower.
/// </summary>
internal static class CandidateMoves
{
    /// <summary>
    /// For each solver in turn, the costs of its solved runs in rising order. Where there are more than
    /// <paramref name="most"/>, only the largest in each of that many geometric cells is kept.
    /// </summary>
    public static Move[] Of(IReadOnlyList<RecordedInstance> instances, int solvers, CostUnit unit, int most,
        double longest = double.PositiveInfinity)
    {
        var moves = new List<Move>();
        for (int solver = 0; solver < solvers; solver++)
        {
            double[] costs = Array.FindAll(SolvedCosts(instances, solver, unit), cost => cost <= longest);
            moves.AddRange(Thin(costs, most).Select(cutoff => new Move(solver, cutoff)));
        }

        return [.. moves];
    }

    private static double[] SolvedCosts(IReadOnlyList<RecordedInstance> instances, int solver, CostUnit unit)
    {
        double least = unit.LeastCutoff;
        var costs = new HashSet<double>();
        foreach (RecordedInstance instance in instances)
        {
            Tally tally = instance.Distribution(solver).Tally;
            for (int index = 0; index < tally.Length; index++)
            {
                if (tally.Solved[index] > 0)
                {
                    costs.Add(Math.Max(least, unit.RoundUp(tally.Costs[index])));
                }
            }
        }

        double[] sorted = [.. costs];
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>Of costs in rising order, the largest in each of so many geometric cells.</summary>
    public static IEnumerable<double> Thin(double[] costs, int most)
    {
        if (costs.Length <= most)
        {
            return costs;
        }

        double cellsPerLog = most / PortableMath.Log(costs[^1] / costs[0]);
        int Cell(int index) => (int)(PortableMath.Log(costs[^1] / costs[index]) * cellsPerLog);
        return costs.Where((_, index) => index == costs.Length - 1 || Cell(index) != Cell(index + 1));
    }
}
