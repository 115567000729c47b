using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>
/// Measures how much probes tighten the formula, eight at a time. In a probe a literal counts 0 if true, 1 if false
/// and its weight if free, so a product over a clause is the weight of what the probe leaves of it.
/// </summary>
internal sealed class Scorer(int variableCount)
{
    public const int Width = 8;

    private static readonly float Scale = Tune.F("SCALE", 1f);
    private static readonly float Base = Tune.F("BASE", 0.9f);
    private static readonly float BinW = Tune.F("BINW", 0f);

    private readonly Block<Floats> _factors = new(2 * variableCount);

    /// <summary>Adds up to <see cref="Width"/> pairs of lanes to the ranking.</summary>
    public void Rank(Level level, ReadOnlySpan<int> pairs, Ranking ranking)
    {
        Span<int> padded = stackalloc int[Width];
        padded.Clear();
        pairs.CopyTo(padded);
        Vector256<int> lanes = Vector256.Create<int>(padded) * 2;

        Floats positive = Weigh(level, lanes), negative = Weigh(level, lanes + Vector256<int>.One);
        float before = Base * positive[Width - 1];
        for (int i = 0; i < pairs.Length; i++)
        {
            ranking.Add(2 * pairs[i], Math.Max(positive[i] - before, 1e-3f) * 100, Math.Max(negative[i] - before, 1e-3f) * 100);
        }
    }

    private Floats Weigh(Level level, Vector256<int> lanes)
    {
        SetFactors(level, lanes);
        Block<Floats> factors = _factors;
        Floats total = Floats.Zero;
        if (BinW != 0)
        {
            foreach (ref readonly Binary clause in level.Clauses.Binaries)
            {
                total += factors.At(clause.A) * factors.At(clause.B);
            }

            total *= BinW;
        }

        foreach (ref readonly Ternary clause in level.Clauses.Ternaries)
        {
            total += factors.At(clause.A) * factors.At(clause.B) * factors.At(clause.C);
        }

        for (ReadOnlySpan<ushort> rest = level.Clauses.Longer; !rest.IsEmpty;)
        {
            Floats product = Floats.One;
            foreach (nint literal in ClauseLists.Take(ref rest))
            {
                product *= factors.At(literal);
            }

            total += product;
        }

        return total;
    }

    private void SetFactors(Level level, Vector256<int> lanes)
    {
        Vector256<int> words = lanes >>> 5;
        Span<int> shifted = stackalloc int[Width];
        for (int i = 0; i < Width; i++)
        {
            shifted[i] = 1 << lanes[i];
        }

        Vector256<int> bits = Vector256.Create<int>(shifted);
        (Block<Mask> truth, Block<float> weights, Block<Floats> factors) = (level.Truth, level.Weights, _factors);
        for (nint literal = 0, end = 2 * level.VariableCount; literal < end; literal += 2)
        {
            Floats isNotTrue = Lacks(truth[literal], words, bits), isNotFalse = Lacks(truth[literal + 1], words, bits);
            factors[literal] = Vector256.MaxNative(Vector256.Create(weights[literal] * Scale), Floats.One & ~isNotFalse) & isNotTrue;
            factors[literal + 1] = Vector256.MaxNative(Vector256.Create(weights[literal + 1] * Scale), Floats.One & ~isNotTrue) & isNotFalse;
        }
    }

    // Widens eight chosen lanes of a mask, each given by its word and bit: all ones where the lane is not in the mask.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Lacks(Mask mask, Vector256<int> words, Vector256<int> bits) =>
        Vector256.Equals(Vector256.ShuffleNative(mask.AsInt32(), words) & bits, Vector256<int>.Zero).AsSingle();
}
