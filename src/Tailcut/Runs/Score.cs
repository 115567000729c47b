using System.Globalization;
using System.Numerics;

namespace Tailcut;

/// <summary>A score as a program printed it. A double alone would round whole numbers past 2^53.</summary>
/// <param name="Value">The nearest double.</param>
/// <param name="Rest">What that leaves out of a whole number.</param>
internal readonly record struct Score(double Value, double Rest = 0)
{
    private const double LargestExact = 1L << 53;
    private const int MostDigits = 300;

    public static implicit operator Score(double value) => new(value);

    /// <summary>Reads a plain number, such as <c>-12</c> or <c>3.5e-2</c>. Null unless it is one, and finite.</summary>
    public static Score? Parse(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value))
        {
            return null;
        }

        return Math.Abs(value) >= LargestExact && text.Length < MostDigits
            && BigInteger.TryParse(text, NumberStyles.Integer | NumberStyles.AllowDecimalPoint, null, out var whole)
                ? new Score(value, (double)(whole - new BigInteger(value)))
                : new Score(value + 0.0);
    }

    /// <summary>Whether it is better than another, and not just as good.</summary>
    public bool Beats(Score other, bool isMaximized) =>
        (Value, Rest).CompareTo((other.Value, other.Rest)) is var order && (isMaximized ? order > 0 : order < 0);

    public override string ToString() => Rest == 0 && Math.Abs(Value) is not (>= 1e15 and < 1e20)
        ? Value.ToString(CultureInfo.InvariantCulture)
        : (new BigInteger(Value) + new BigInteger(Rest)).ToString(CultureInfo.InvariantCulture);
}

/// <summary>A score that a run had reached at some cost.</summary>
internal readonly record struct ScorePoint(double Cost, double Score);

/// <summary>A run's score, with what is needed to compare and to replay it.</summary>
/// <param name="Score">The one that counts.</param>
/// <param name="IsMaximized">Whether higher is better.</param>
internal sealed record RunScore(Score Score, bool IsMaximized = false)
{
    /// <summary>For a run that improves as it goes: its scores on the way, in order of cost.</summary>
    public IReadOnlyList<ScorePoint> Trace { get; init; } = [];

    /// <summary>The score, turned so that lower is better.</summary>
    public double Loss => IsMaximized ? -Score.Value : Score.Value;
}
