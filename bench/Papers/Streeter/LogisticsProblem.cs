using Tailcut.Solvers.Planning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Bench.Papers.Streeter;

/// <summary>
/// A random logistics problem, and the formulas that SATPLAN would make of it: one for each horizon, from the first
/// that the planning graph allows to the first that has a plan.
/// </summary>
internal sealed class LogisticsProblem(Study study, Ensemble ensemble, int seed)
{
    // The size of logistics.d.
    private const int Packages = 9, Cities = 5, PlacesPerCity = 3, Planes = 2;

    private readonly Lazy<PlanSearch> _planner =
        new(() => new PlanSearch(PddlText.Logistics(Packages, Cities, PlacesPerCity, Planes, seed).Read()));

    public string Name => $"{ensemble.Name}-{seed}";

    public int[] Horizons => study.Keep($"{Name}-horizons", () => _planner.Value.HorizonsToShortestPlan());

    /// <summary>What the descent to a run's first leaf on the last formula is charged, in backtracks.</summary>
    public double Overhead => Descent.Charged(study, Name, () => Open(Horizons[^1]));

    public double CountedDescent => Descent.Counted(study, Name, () => Open(Horizons[^1]));

    /// <summary>Runs of which the jth is cut at a jth of the bound.</summary>
    public (string Instance, Run[] Runs) Trace(int horizon) => ($"{Name}-steps{horizon}",
        study.Runs($"{Name}-steps{horizon}", () => Open(horizon), ensemble.Runs, ensemble.Bound, isHarmonic: true));

    public Run[] Sample(int horizon, int runs, long cutoff) =>
        study.Runs($"{Name}-steps{horizon}-curve", () => Open(horizon), runs, cutoff);

    private LookaheadSearch Open(int horizon) =>
        new(_planner.Value.FormulaAt(horizon), new LookaheadOptions { NoiseRank = ensemble.NoiseRank });
}

/// <summary>The engine's noise (null for its own), so many problems, and how each formula is sampled.</summary>
internal sealed record Ensemble(double? NoiseRank, int Count, int Runs, long Bound)
{
    public string Name => $"logistics-rank{NoiseRank}";

    public LogisticsProblem[] Problems(Study study) =>
        [.. Enumerable.Range(1, Count).Select(seed => new LogisticsProblem(study, this, seed))];
}
