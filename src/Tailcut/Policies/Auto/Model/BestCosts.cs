using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Tailcut.Adaptive;

/// <summary>
/// What an answer would cost under each hypothesis, for someone who knew it to be true. Never changed.
/// </summary>
internal sealed class BestCosts
{
    // Without failures these depend on nothing that is learned, so a program that calls often computes them once.
    private static BestCosts? _lastWithoutFailures;

    private readonly float[] _restarted = new float[Shapes.Hypotheses];
    private readonly float[] _uncut = new float[Shapes.Hypotheses];
    private readonly CostGrid _grid;
    private readonly double _overhead;

    private BestCosts(CostGrid grid, double overhead, Failures failures)
    {
        (_grid, _overhead) = (grid, overhead);
        Span<float> spared = stackalloc float[CostGrid.Bins], running = stackalloc float[CostGrid.Bins];
        for (int bin = 0; bin < CostGrid.Bins; bin++)
        {
            spared[bin] = failures.SparedIn(bin);
            running[bin] = spared[bin] * (float)grid.Width(bin);
        }

        Span<Lanes> restarted = Weights.InLanes(_restarted.AsSpan()), uncut = Weights.InLanes(_uncut.AsSpan());
        ReadOnlySpan<Lanes> table = Weights.InLanes(Shapes.Table);
        for (int h = 0; h < restarted.Length; h++)
        {
            Lanes cost = Vector256.Create((float)overhead), least = Vector256.Create(1e20f);
            Lanes chance = Lanes.Zero, before = Lanes.Zero;
            for (int bin = 0; bin < CostGrid.Bins; bin++)
            {
                Lanes solved = table[(CostGrid.Bins - 1 - bin) * (Shapes.Count / Lanes.Count) + h];
                cost += (Lanes.One - (before + solved) * 0.5f) * running[bin];
                chance += (solved - before) * spared[bin];
                least = Vector256.MinNative(least, cost / chance);
                before = solved;
            }

            (restarted[h], uncut[h]) = (least, cost / chance);
        }
    }

    /// <summary>At the hypothesis's own best cutoff.</summary>
    public ReadOnlySpan<float> Restarted => _restarted;

    /// <summary>With no cutoff.</summary>
    public ReadOnlySpan<float> Uncut => _uncut;

    public static BestCosts Of(CostGrid grid, double overhead, Failures failures) =>
        failures.AreKnown ? new(grid, overhead, failures)
        : _lastWithoutFailures is { } last && last._grid == grid && last._overhead == overhead ? last
        : _lastWithoutFailures = new(grid, overhead, failures);
}
