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
            ArraySegment<double> costs = SolvedCosts(instances, solver, unit, longest);
            moves.AddRange(Thin(costs, most).Select(cutoff => new Move(solver, cutoff)));
        }

        return [.. moves];
    }

    /// <summary>Sorts and thins in place, since a set of a million costs would take several times the memory.</summary>
    private static ArraySegment<double> SolvedCosts(
        IReadOnlyList<RecordedInstance> instances, int solver, CostUnit unit, double longest)
    {
        double[] costs = new double[instances.Sum(instance => instance.Distribution(solver).Costs.Length)];
        int count = 0, distinct = 0;
        foreach (Tally tally in instances.Select(instance => instance.Distribution(solver).Tally))
        {
            for (int index = 0; index < tally.Length; index++)
            {
                costs[count] = Math.Max(unit.LeastCutoff, unit.RoundUp(tally.Costs[index]));
                count += tally.Solved[index] > 0 && costs[count] <= longest ? 1 : 0;
            }
        }

        Array.Sort(costs, 0, count);
        foreach (double cost in costs.AsSpan(0, count))
        {
            if (distinct == 0 || cost != costs[distinct - 1])
            {
                costs[distinct++] = cost;
            }
        }

        return new ArraySegment<double>(costs, 0, distinct);
    }

    /// <summary>Of costs in rising order, the largest in each of so many geometric cells.</summary>
    public static IEnumerable<double> Thin(IReadOnlyList<double> costs, int most)
    {
        if (costs.Count <= most)
        {
            return costs;
        }

        double cellsPerLog = most / PortableMath.Log(costs[^1] / costs[0]);
        int Cell(int index) => (int)(PortableMath.Log(costs[^1] / costs[index]) * cellsPerLog);
        return costs.Where((_, index) => index == costs.Count - 1 || Cell(index) != Cell(index + 1));
    }
}
