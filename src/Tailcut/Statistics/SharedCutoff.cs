namespace Tailcut;

/// <summary>The one cutoff with the least mean of several instances' E(T).</summary>
internal static class SharedCutoff
{
    /// <param name="instances">Each has a solved run.</param>
    /// <param name="overhead">What each run costs to start.</param>
    public static CutoffCost Best(IReadOnlyList<RunDistribution> instances, double overhead)
    {
        // Below its quickest answer an instance is never solved, so the sweep starts at the latest of those.
        double start = instances.Max(runs => runs.Quantile(0)!.Value);
        if (start == 0)
        {
            start = instances.Min(runs =>
                runs.Costs[0] > 0 ? runs.Costs[0] : runs.Costs.Length > 1 ? runs.Costs[1] : double.PositiveInfinity);
        }

        // Between its costs each E(T) is a line, and so is their sum. Only one line changes at a time.
        int[] places = [.. instances.Select(runs => runs.IndexAt(start))];
        var next = new PriorityQueue<int, double>();
        double level = 0, slope = 0;
        void Count(int instance, double sign)
        {
            (RunDistribution runs, int place) = (instances[instance], places[instance]);
            level += sign * runs.ExpectedCostAt(place, 0, overhead);
            slope += sign * runs.RunningAt(place) / runs.SolvedAt(place);
            if (sign > 0 && place + 1 < runs.Costs.Length)
            {
                next.Enqueue(instance, runs.Costs[place + 1]);
            }
        }

        for (int instance = 0; instance < instances.Count; instance++)
        {
            Count(instance, 1);
        }

        (double Cutoff, double Sum) best = (start, level + (slope * start));
        while (next.TryDequeue(out int instance, out double cutoff))
        {
            Count(instance, -1);
            places[instance]++;
            Count(instance, 1);
            if (instances[instance].Tally.Solved[places[instance]] > 0 && level + (slope * cutoff) <= best.Sum)
            {
                best = (cutoff, level + (slope * cutoff));
            }
        }

        return new CutoffCost(best.Cutoff, instances.Average(runs => runs.ExpectedCost(best.Cutoff, overhead)));
    }
}
