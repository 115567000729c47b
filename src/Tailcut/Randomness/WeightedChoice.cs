namespace Tailcut;

/// <summary>Random choice in proportion to weights.</summary>
internal static class WeightedChoice
{
    public static double Total(ReadOnlySpan<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        return total;
    }

    public static int Draw(ReadOnlySpan<double> weights, SeededRandom random)
    {
        double ticket = random.NextDouble() * Total(weights);
        int index = 0;
        while (index < weights.Length - 1 && (ticket -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }
}
