using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers;

internal static class Planners
{
    /// <summary>The formula for the shortest plan of a random problem with 16 packages and 6 cities.</summary>
    public static Formula LargeLogistics(int seed)
    {
        var planner = new PlanSearch(PddlText.Logistics(16, 6, 3, 2, seed).Read());
        return planner.FormulaAt(planner.HorizonsToShortestPlan()[^1]);
    }

    /// <summary>From the planning graph's bound up to the first that has a plan.</summary>
    public static int[] HorizonsToShortestPlan(this PlanSearch planner)
    {
        List<int> horizons = [planner.FewestSteps];
        while (!new SatSolver(planner.FormulaAt(horizons[^1])).Solve().IsSatisfiable)
        {
            horizons.Add(horizons[^1] + 1);
        }

        return [.. horizons];
    }
}
