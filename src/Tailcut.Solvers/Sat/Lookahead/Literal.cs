namespace Tailcut.Solvers.Sat.Lookahead;

/// <summary>Inside the engine variable v counts from 0, and its literals are 2v and, negated, 2v + 1.</summary>
internal static class Literal
{
    public static int FromDimacs(int literal) => literal > 0 ? (2 * literal) - 2 : (-2 * literal) - 1;

    public static int ToDimacs(int literal) => (literal & 1) == 0 ? (literal >> 1) + 1 : -(literal >> 1) - 1;
}
