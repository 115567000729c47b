using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat;

/// <summary>A literal: twice its variable, counted from 0, plus 1 if it is negated.</summary>
internal readonly record struct Lit(int Code)
{
    public static Lit None => new(-1);

    public int Var => Code >> 1;

    /// <summary>The value that its variable has when it is true: 1 or −1.</summary>
    public sbyte Sign => (sbyte)(1 - ((Code & 1) << 1));

    public static Lit operator ~(Lit lit) => new(lit.Code ^ 1);

    public static Lit Positive(int variable) => new(variable << 1);

    /// <summary>The variable's positive literal, or its negative one if the sign is below 0.</summary>
    public static Lit Of(int variable, int sign) => new((variable << 1) | (sign >>> 31));

    public static Lit FromDimacs(int literal) => Of(Math.Abs(literal) - 1, literal);

    public static int CodeOf(int dimacsLiteral) => FromDimacs(dimacsLiteral).Code;

    /// <summary>Of two literals, the one that is not <paramref name="known"/>, found without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lit Other(Lit first, Lit second, Lit known) => new(first.Code ^ second.Code ^ known.Code);

    /// <summary>This literal, negated if the other one is negative.</summary>
    public Lit Times(Lit other) => new(Code ^ (other.Code & 1));

    public int ToDimacs() => Sign * (Var + 1);
}
