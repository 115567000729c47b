namespace Tailcut.Adaptive;

/// <summary>What is believed of a search that has never been seen: any shape, at almost any scale.</summary>
internal static class FirstPrior
{
    /// <summary>The share of belief that goes to a user's guess.</summary>
    private const float Trust = 0.95f;

    public static float[] Create(CostUnit unit, double? expected)
    {
        CostGrid grid = CostGrid.Of(unit);
        Span<float> scales = stackalloc float[CostGrid.Bins];
        Plateau(scales, grid.BinOf(unit.IsWhole ? 1 : 0.02), grid.BinOf(unit.IsWhole ? 1e7 : 1e4), 0.7f, 0.85f);
        if (expected is { } guess)
        {
            Span<float> near = stackalloc float[CostGrid.Bins];
            Plateau(near, grid.BinOf(guess), grid.BinOf(guess), 0.7f, 0.7f);
            Weights.Blend(scales, 1 - Trust, near, Trust);
        }

        float total = Total(Shapes.Prior);
        float[] prior = new float[Shapes.Hypotheses];
        for (int row = 0; row < CostGrid.Bins; row++)
        {
            Weights.Blend(prior.AsSpan(row * Shapes.Count, Shapes.Count), 0, Shapes.Prior, scales[row] / total);
        }

        return prior;
    }

    /// <summary>
    /// A distribution that is level between two bins, and falls by a factor with each bin outside them.
    /// </summary>
    private static void Plateau(Span<float> scales, int low, int high, float below, float above)
    {
        const float Least = 1e-4f;
        scales[low..(high + 1)].Fill(1);
        for (int row = low - 1; row >= 0; row--)
        {
            scales[row] = Math.Max(scales[row + 1] * below, Least);
        }

        for (int row = high + 1; row < scales.Length; row++)
        {
            scales[row] = Math.Max(scales[row - 1] * above, Least);
        }

        Weights.Scale(scales, 1 / Total(scales));
    }

    private static float Total(ReadOnlySpan<float> weights) => weights.ToArray().Aggregate((sum, next) => sum + next);
}
