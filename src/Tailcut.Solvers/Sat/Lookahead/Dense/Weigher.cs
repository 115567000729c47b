using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>
/// Weighs each literal by how hard it is to make true, as the march solvers' recursive weights do. A clause
/// weighs the product of its literals' weights; a literal's support is what its clauses would weigh without it; and its
/// weight follows the support of its negation. A node refines the weights of its parent.
/// </summary>
internal static class Weigher
{
    /// <summary>
    /// With longer clauses a product of weights could round to 0, which means that there is no clause.
    /// </summary>
    public const int LongestClause = 16;

    /// <summary>The mean weight, which is about what a clause loses by having one more literal.</summary>
    public const float Mean = 0.19f;

    private const float Least = 0.005f;

    public static void Refine(Level level)
    {
        // The padding up to a whole vector has no support, and so adds nothing.
        int padded = ((2 * level.VariableCount) + 7) & ~7;
        level.Support.First(padded).Clear();
        AddSupport(level.Clauses, level.Weights, level.Support);

        Span<Vector256<float>> support = Vectors(level.Support, padded), weights = Vectors(level.Weights, padded);
        var scale = Vector256.Create((Mean - Least) * 2 * level.VariableCount / Total(support));
        for (int i = 0; i < support.Length; i++)
        {
            Vector256<float> ofNegation = Vector256.Shuffle(support[i], Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6));
            weights[i] = Vector256.MinNative((ofNegation * scale) + Vector256.Create(Least), Vector256<float>.One);
        }
    }

    private static void AddSupport(ClauseLists clauses, Flat<float> weights, Flat<float> support)
    {
        foreach (ref readonly Binary clause in clauses.Binaries)
        {
            nint a = clause.A, b = clause.B;
            support.AtQuarter(a) += weights.AtQuarter(b);
            support.AtQuarter(b) += weights.AtQuarter(a);
        }

        foreach (ref readonly Ternary clause in clauses.Ternaries)
        {
            nint a = clause.A, b = clause.B, c = clause.C;
            float ofA = weights.AtQuarter(a), ofB = weights.AtQuarter(b), ofC = weights.AtQuarter(c);
            support.AtQuarter(a) += ofB * ofC;
            support.AtQuarter(b) += ofA * ofC;
            support.AtQuarter(c) += ofA * ofB;
        }

        for (ReadOnlySpan<ushort> rest = clauses.Longer; !rest.IsEmpty;)
        {
            ReadOnlySpan<ushort> clause = ClauseLists.Take(ref rest);
            float product = 1;
            foreach (nint literal in clause)
            {
                product *= weights.AtQuarter(literal);
            }

            foreach (nint literal in clause)
            {
                support.AtQuarter(literal) += product / weights.AtQuarter(literal);
            }
        }
    }

    // The order of the additions is spelled out, so that every processor rounds alike.
    private static float Total(ReadOnlySpan<Vector256<float>> values)
    {
        Vector256<float> sums = Vector256<float>.Zero;
        foreach (Vector256<float> value in values)
        {
            sums += value;
        }

        Vector128<float> half = sums.GetLower() + sums.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }

    private static Span<Vector256<float>> Vectors(Flat<float> values, int length) =>
        MemoryMarshal.Cast<float, Vector256<float>>(values.First(length));
}
