using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Tailcut.Adaptive;

/// <summary>
/// Arithmetic on a number for each hypothesis. It always works in eight lanes and adds them in one order, with no
/// fused or approximate instruction, so the result is the same to the last bit whatever the processor offers.
/// </summary>
internal static class Weights
{
    /// <summary>Nothing is ever less likely than e to this power, which keeps slow subnormal numbers away.</summary>
    private const float LowestLog = -36;

    /// <summary>The vectors that hold all shapes of one scale.</summary>
    private const int Row = Shapes.Count / 8;

    public static Span<Lanes> InLanes(Span<float> values) => MemoryMarshal.Cast<float, Lanes>(values);

    public static ReadOnlySpan<Lanes> InLanes(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Lanes>(values);

    /// <summary>target = keep × target + add × source.</summary>
    public static void Blend(Span<float> target, float keep, ReadOnlySpan<float> source, float add)
    {
        Span<Lanes> to = InLanes(target);
        ReadOnlySpan<Lanes> from = InLanes(source)[..to.Length];
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = to[i] * keep + from[i] * add;
        }
    }

    /// <summary>target ×= scale × factors + offset. Returns the new total.</summary>
    public static float Multiply(Span<float> target, ReadOnlySpan<float> factors, float scale = 1, float offset = 0)
    {
        Span<Lanes> to = InLanes(target);
        ReadOnlySpan<Lanes> by = InLanes(factors)[..to.Length];
        Lanes shift = Vector256.Create(offset), even = Lanes.Zero, odd = Lanes.Zero;
        for (int i = 0; i < to.Length - 1; i += 2)
        {
            even += to[i] *= by[i] * scale + shift;
            odd += to[i + 1] *= by[i + 1] * scale + shift;
        }

        return Total(even + odd);
    }

    public static float Sum(Span<float> weights) => Multiply(weights, weights, 0, 1);

    public static void Scale(Span<float> target, float factor) => Blend(target, factor, target, 0);

    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        ReadOnlySpan<Lanes> x = InLanes(left);
        ReadOnlySpan<Lanes> y = InLanes(right)[..x.Length];
        Lanes a = Lanes.Zero, b = a, c = a, d = a;
        for (int i = 0; i < x.Length - 3; i += 4)
        {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }

        return Total(a + b + (c + d));
    }

    /// <summary>Adds up each shape's numbers over all scales.</summary>
    public static void SumByShape(ReadOnlySpan<float> weights, Span<float> sums)
    {
        ReadOnlySpan<Lanes> from = InLanes(weights);
        Span<Lanes> to = InLanes(sums)[..Row];
        to.Clear();
        for (int i = 0; i < from.Length; i++)
        {
            to[i % Row] += from[i];
        }
    }

    /// <summary>Multiplies each shape's numbers by its own factor.</summary>
    public static void ScaleByShape(Span<float> weights, ReadOnlySpan<float> factors)
    {
        Span<Lanes> to = InLanes(weights);
        ReadOnlySpan<Lanes> by = InLanes(factors)[..Row];
        for (int i = 0; i < to.Length; i++)
        {
            to[i] *= by[i % Row];
        }
    }

    /// <summary>Turns log-likelihoods into likelihoods, the greatest of which is 1.</summary>
    public static void Exponentiate(Span<float> logs)
    {
        Span<Lanes> values = InLanes(logs);
        Lanes greatest = values[0];
        foreach (Lanes value in values)
        {
            greatest = Vector256.MaxNative(greatest, value);
        }

        float top = greatest[0];
        for (int lane = 1; lane < Lanes.Count; lane++)
        {
            top = Math.Max(top, greatest[lane]);
        }

        foreach (ref Lanes value in values)
        {
            // e^x = 2^whole × 2^rest; the cubic is within 0.02 % of 2^rest.
            Lanes twos = Vector256.MaxNative(value - Vector256.Create(top), Vector256.Create(LowestLog)) * 1.442695f;
            Lanes whole = Vector256.Floor(twos), rest = twos - whole;
            Lanes slope = Vector256.Create(0.695502f) + rest * (Vector256.Create(0.22627f) + rest * 0.078024f);
            Lanes power = Lanes.One + rest * slope;
            value = (power.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle();
        }
    }

    /// <summary>Replaces numbers above 0 by their logarithms.</summary>
    public static void TakeLogs(Span<float> numbers)
    {
        Vector256<int> rootOfHalf = Vector256.Create(0.70710678f).AsInt32();
        foreach (ref Lanes value in InLanes(numbers))
        {
            Vector256<int> twos = (value.AsInt32() - rootOfHalf) >> 23;
            Lanes mantissa = (value.AsInt32() - (twos << 23)).AsSingle();
            Lanes z = (mantissa - Lanes.One) / (mantissa + Lanes.One), square = z * z;
            Lanes series = Vector256.Create(2f) + square * (Vector256.Create(2f / 3) + square * 0.41f);
            value = Vector256.ConvertToSingle(twos) * (float)PortableMath.Ln2 + z * series;
        }
    }

    /// <summary>
    /// Spreads each number over the neighbouring scales of its shape, by a two-sided geometric kernel.
    /// </summary>
    /// <param name="source">Whole rows of <see cref="Shapes.Count"/> numbers.</param>
    /// <param name="target">As long as the source, and not the same memory.</param>
    /// <param name="reach">About the mean distance moved, in rows.</param>
    public static void Blur(ReadOnlySpan<float> source, Span<float> target, float reach)
    {
        ReadOnlySpan<Lanes> from = InLanes(source);
        Span<Lanes> to = InLanes(target)[..from.Length];
        float decay = reach / (1 + reach), centre = (1 - decay) / (1 + decay);
        from[..Row].CopyTo(to);
        for (int i = Row; i < to.Length; i++)
        {
            to[i] = from[i] + to[i - Row] * decay;
        }

        Lanes a = Lanes.Zero, b = a, c = a, d = a;
        for (int i = to.Length - Row; i >= 0; i -= Row)
        {
            (to[i], a) = ((to[i] + a) * centre, (a + from[i]) * decay);
            (to[i + 1], b) = ((to[i + 1] + b) * centre, (b + from[i + 1]) * decay);
            (to[i + 2], c) = ((to[i + 2] + c) * centre, (c + from[i + 2]) * decay);
            (to[i + 3], d) = ((to[i + 3] + d) * centre, (d + from[i + 3]) * decay);
        }
    }

    private static float Total(Lanes lanes)
    {
        Vector128<float> half = lanes.GetLower() + lanes.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }
}
