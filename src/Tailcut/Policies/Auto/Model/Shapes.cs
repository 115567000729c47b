using System.Runtime.Intrinsics;

namespace Tailcut.Adaptive;

/// <summary>
/// The hypotheses about an instance's run length: each of 32 shapes at each scale of the <see cref="CostGrid"/>. A
/// number for every hypothesis is one row of shapes for each scale. Scaling only shifts a shape along the grid, so
/// the values of all hypotheses at one bin are a slice of one small table.
/// </summary>
internal static class Shapes
{
    public const int Count = 32;
    public const int Hypotheses = Count * CostGrid.Bins;

    private const int TableRows = 2 * CostGrid.Bins;

    // Prior weights. They set how a first call divides its effort between long runs and short ones.
    private const float Steady = 4, Mild = 1, Heavy = 1.3f, Rare = 0.5f, VeryRare = 0.08f;

    // Each curve comes with the chances that a run follows it, rather than never ends, and their prior weights.
    private static readonly (Curve Curve, double Parameter, (float Chance, float Weight)[] Variants)[] Library =
    [
        (Curve.LogNormal, 0.08, [(1, Steady), (0.3f, Heavy / 2)]),
        (Curve.LogNormal, 0.2, [(1, Steady), (0.6f, Heavy), (0.25f, Heavy), (0.08f, Rare), (0.02f, Rare)]),
        (Curve.LogNormal, 0.45,
            [(1, Mild), (0.6f, Heavy), (0.25f, Heavy), (0.08f, Rare), (0.02f, Rare), (0.003f, VeryRare)]),
        (Curve.LogNormal, 0.9, [(1, Mild), (0.6f, Heavy), (0.25f, Heavy), (0.06f, Rare), (0.0005f, VeryRare)]),
        (Curve.LogNormal, 1.5, [(1, Mild), (0.4f, Heavy), (0.08f, Rare)]),
        (Curve.LogNormal, 2.3, [(1, Mild)]),
        (Curve.LogNormal, 3.3, [(1, Mild)]),
        (Curve.Uniform, 1, [(1, 2 * Mild)]),
        (Curve.Weibull, 2, [(1, Mild)]),
        (Curve.Weibull, 1, [(1, Mild)]),
        (Curve.Weibull, 0.6, [(1, Mild)]),
        (Curve.Pareto, 0.15, [(1, Heavy)]),
        (Curve.Pareto, 0.3, [(1, Heavy)]),
        (Curve.Pareto, 0.5, [(1, Heavy)]),
        (Curve.Pareto, 0.9, [(1, Mild)]),
        (Curve.Pareto, 1.6, [(1, Mild)]),
    ];

    private static readonly float[] Priors = new float[Count];
    private static readonly float[] Solved = Tabulate();

    private enum Curve
    {
        LogNormal,
        Uniform,
        Weibull,
        Pareto,
    }

    /// <summary>How likely each shape is before anything is known; not normalised.</summary>
    public static ReadOnlySpan<float> Prior => Priors;

    /// <summary>
    /// Every slice of <see cref="SolvedBy"/>: that of the last bin starts at 0, and each bin before it a row later.
    /// </summary>
    public static ReadOnlySpan<float> Table => Solved;

    /// <summary>Each hypothesis's chance that a run is solved by the end of a bin.</summary>
    public static ReadOnlySpan<float> SolvedBy(int bin) => Slice(Solved, bin);

    /// <summary>The logarithm of each hypothesis's chance that a run outlasts a bin.</summary>
    public static ReadOnlySpan<float> LogOutlasts(int bin) => Slice(Logs.Outlasts, bin);

    /// <summary>The logarithm of each hypothesis's chance that a run is solved within a bin.</summary>
    public static ReadOnlySpan<float> LogSolvedIn(int bin) => Slice(bin == 0 ? Logs.SolvedBy : Logs.SolvedIn, bin);

    private static ReadOnlySpan<float> Slice(float[] table, int bin) =>
        table.AsSpan((CostGrid.Bins - 1 - bin) * Count, Hypotheses);

    private static float[] Tabulate()
    {
        float[] table = new float[TableRows * Count];
        int first = 0;
        foreach ((Curve curve, double parameter, (float Chance, float Weight)[] variants) in Library)
        {
            for (int row = 0; row < TableRows; row++)
            {
                float solved =
                    (float)Math.Max(Evaluate(curve, parameter, (CostGrid.Bins - 0.5 - row) * CostGrid.LogStep), 1e-9);
                for (int i = 0; i < variants.Length; i++)
                {
                    table[row * Count + first + i] = variants[i].Chance * solved;
                }
            }

            foreach ((_, float weight) in variants)
            {
                Priors[first++] = weight;
            }
        }

        return table;
    }

    /// <summary>The distribution function at e^x times the scale.</summary>
    private static double Evaluate(Curve curve, double parameter, double x)
    {
        double z = curve == Curve.LogNormal ? x / parameter : x * parameter;
        return curve switch
        {
            // Page's approximation of the normal distribution.
            Curve.LogNormal =>
                Math.Abs(z) > 6 ? (z > 0 ? 1 : 0) : 1 / (1 + PortableMath.Exp(-z * (1.5976 + 0.070566 * z * z))),

            // A tree search for one solution that is anywhere. Each tree has a size of its own, so the corner is round.
            Curve.Uniform => z > 5 ? 1 : 1 / Math.Sqrt(Math.Sqrt(Math.Sqrt(1 + PortableMath.Exp(-8 * z)))),
            Curve.Weibull => z > 3 ? 1 : 1 - PortableMath.Exp(-PortableMath.Exp(z)),
            _ => z <= 0 ? 0 : 1 - PortableMath.Exp(-z),
        };
    }

    // Apart, so that a first call whose first attempt wins never pays for them.
    private static class Logs
    {
        // No single run may rule a hypothesis out: real runs have outliers that no shape foresees.
        private const float Outlier = 2e-6f;

        public static readonly float[] Outlasts = Derive(Solved, -1, 1 + Outlier, 0);
        public static readonly float[] SolvedBy = Derive(Solved, 1, Outlier, 0);
        public static readonly float[] SolvedIn = Derive(Solved, 1, Outlier, -1);

        /// <summary>ln(offset + own × the chance by a bin + previous × the chance by the bin before).</summary>
        private static float[] Derive(float[] solved, float own, float offset, float previous)
        {
            float[] table = new float[solved.Length - Count];
            solved.AsSpan(Count).CopyTo(table);
            Weights.Blend(table, previous, solved, own);
            foreach (ref Vector256<float> value in Weights.InLanes(table.AsSpan()))
            {
                value += Vector256.Create(offset);
            }

            Weights.TakeLogs(table);
            return table;
        }
    }
}
