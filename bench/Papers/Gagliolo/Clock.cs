namespace Tailcut.Bench.Papers.Gagliolo;

/// <summary>A way to count a run's cost, in ticks, with the two policies of the paper set to it.</summary>
/// <param name="Min">The paper's t_min, in backtracks.</param>
/// <param name="Overhead">
/// With none, a cutoff counts all work, as the paper's does, so a short one stops a run on its way down. Otherwise a
/// cutoff counts backtracks, as Tailcut's does, and the policy is told that a descent costs this much.
/// </param>
internal sealed record Clock(double Min, double? Overhead = null)
{
    /// <summary>The ticks in one backtrack. Cutoffs are whole numbers, and t_min may be near one backtrack.</summary>
    public const double Rate = 10;

    /// <summary>The paper's U: t_min (1 + Luby's sequence).</summary>
    public Policy Universal
    {
        get
        {
            List<double> terms = [1];
            while (terms[^1] < 4096)
            {
                terms = [.. terms, .. terms, 2 * terms[^1]];
            }

            return Policy.Sequence(terms.Select(term => (Cost)(Rate * Min * (1 + term))));
        }
    }

    /// <summary>The part of a run's descent, in backtracks, that counts towards its cutoff.</summary>
    public double Counted(Colouring formula) => Overhead is null ? formula.Descent : 0;

    public Policy Gambler(int instances) => Policy.Gambler(Rate * Min, instances);
}
