namespace Tailcut.Watching;

/// <summary>
/// For dependent runs: which kind of instance this call has met, by Bayes' rule from its runs having no answer, and
/// from where in the tree they ended.
/// </summary>
internal sealed class KindBelief(Kind[] kinds)
{
    // No kind is ever ruled out, since the instance may be like none of them.
    private const double Least = 1e-6;

    // The evidence from where runs end is capped. Otherwise a kind that matches it, but whose plan never finds an
    // answer, could stay the likeliest for ever.
    private const double LeastByPlaces = 0.01;

    private readonly double[] _byAnswers = [.. kinds.Select(kind => kind.Share)];
    private readonly double[] _byPlaces = [.. kinds.Select(_ => 1.0)];

    /// <summary>The plan with the best chance of an answer for its cost; the first if there are no kinds.</summary>
    public int BestPlan()
    {
        (int best, double bestRate) = (0, 0);
        for (int plan = 0; plan < kinds.Length; plan++)
        {
            double chance = 0, cost = 0;
            for (int kind = 0; kind < kinds.Length; kind++)
            {
                double weight = _byAnswers[kind] * _byPlaces[kind];
                chance += weight * kinds[kind].Chances[plan];
                cost += weight * kinds[kind].Costs[plan];
            }

            (best, bestRate) = chance > bestRate * cost ? (plan, chance / cost) : (best, bestRate);
        }

        return best;
    }

    public void ObserveUnsolved(int plan, int node)
    {
        for (int kind = 0; kind < kinds.Length; kind++)
        {
            double[] unsolved = kinds[kind].Unsolved[plan];
            _byAnswers[kind] *= Math.Max(Least, 1 - kinds[kind].Chances[plan]);
            _byPlaces[kind] *= Math.Max(Least, unsolved[node] / Math.Max(Least, unsolved.Sum()));
        }

        Rescale(_byAnswers, Least);
        Rescale(_byPlaces, LeastByPlaces);
    }

    private static void Rescale(double[] weights, double least)
    {
        double most = weights.Length > 0 ? weights.Max() : 1;
        foreach (ref double weight in weights.AsSpan())
        {
            weight = Math.Max(least, weight / most);
        }
    }
}
