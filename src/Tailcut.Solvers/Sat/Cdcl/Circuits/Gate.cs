using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Patterns = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// A literal that the clauses make a function of others. With up to three inputs the function is a truth table, and
/// with more it is their conjunction. Once all inputs have values, unit propagation sets the output.
/// </summary>
/// <param name="Output">The literal that is defined.</param>
/// <param name="Start">Where its inputs start in the <see cref="Circuit"/>.</param>
/// <param name="Arity">How many inputs it has.</param>
/// <param name="Table">Bit r is the output for the row r, in which input i has the value of bit i of r.</param>
internal readonly record struct Gate(Lit Output, int Start, int Arity, byte Table)
{
    public const int MaxTableInputs = 3;

    /// <summary>The table of each input by itself.</summary>
    public static ReadOnlySpan<byte> Columns => [0xAA, 0xCC, 0xF0];

    public bool IsWide => Arity > MaxTableInputs;

    /// <summary>Whether it is an exclusive or, in which any of the variables could be taken for the output.</summary>
    public bool IsParity => !IsWide && Table is 0x66 or 0x99 or 0x96 or 0x69;

    /// <summary>Evaluates a table for 256 patterns of inputs at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Patterns Evaluate(byte table, Patterns first, Patterns second, Patterns third) =>
        Vector256.ConditionalSelect(third, Half(table >> 4, first, second), Half(table, first, second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Patterns Half(int table, Patterns first, Patterns second) => Vector256.ConditionalSelect(
        second,
        Vector256.ConditionalSelect(first, Row(table, 3), Row(table, 2)),
        Vector256.ConditionalSelect(first, Row(table, 1), Row(table, 0)));

    private static Patterns Row(int table, int row) => Vector256.Create((ulong)-(long)((table >> row) & 1));
}
