namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>In a level's clauses a literal is stored times four, as <see cref="Flat{T}.AtQuarter"/> wants it.</summary>
internal static class Code
{
    public const int Shift = 2;

    /// <summary>The bit that negates a code.</summary>
    public const int Not = 1 << Shift;

    // What a fixed literal is renamed to. Both lie above every real code, and add up without mixing.
    public const int False = 1 << 16;
    public const int True = 1 << 24;
}

internal readonly record struct Binary(ushort A, ushort B);

internal readonly record struct Ternary(ushort A, ushort B, ushort C);
