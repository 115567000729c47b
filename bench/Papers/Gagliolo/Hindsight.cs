using System.Text.Json.Serialization;

namespace Tailcut.Bench.Papers.Gagliolo;

/// <summary>
/// One sequence of runs on a formula, from which the paper's L* follow: what each fixed cutoff would have cost on it.
/// Only a run that is quicker than all before it can matter, so each is cut just below the quickest so far.
/// </summary>
/// <param name="Costs">Each run's backtracks; infinite if it was cut.</param>
/// <param name="Longest">Where the first was cut.</param>
/// <param name="Descent">What each costs on top of those.</param>
internal sealed record Hindsight(double[] Costs, double Longest, double Descent)
{
    private const int MostRuns = 60;

    /// <summary>The first run, which stands for the paper's S.</summary>
    [JsonIgnore]
    public Run Uncut =>
        new(Descent + Math.Min(Costs[0], Longest), double.IsFinite(Costs[0]) ? Outcome.Solved : Outcome.CutOff);

    public static Hindsight Of(Colouring formula, int pass, double longest)
    {
        List<double> costs = [];
        long master = Study.SeedOf($"{formula.Name}-{pass}");
        for (double cutoff = longest; cutoff >= 1 && costs.Count < MostRuns;)
        {
            costs.Add(formula.Run(Seeds.Of(master, costs.Count + 1), cutoff));
            cutoff = Math.Min(cutoff, costs[^1] - 1);
        }

        return new([.. costs], longest, formula.Descent);
    }

    /// <summary>The one cutoff on all work that would have been best for all these, and its mean cost.</summary>
    public static CutoffCost Best(params Hindsight[] formulas) => formulas
        .SelectMany(formula => formula.Costs.Select(cost => formula.Descent + cost)).Where(double.IsFinite).Distinct()
        .Select(cutoff => new CutoffCost(cutoff, formulas.Average(formula => formula.CostAt(cutoff))))
        .MinBy(best => best.ExpectedCost);

    private double CostAt(double cutoff) =>
        Array.FindIndex(Costs, cost => Descent + cost <= cutoff) is >= 0 and var wasted
            ? (wasted * cutoff) + Descent + Costs[wasted]
            : double.PositiveInfinity;
}
