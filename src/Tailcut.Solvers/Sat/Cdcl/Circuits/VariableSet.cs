namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>Up to four variables in rising order. The places that are not used hold <see cref="None"/>.</summary>
internal readonly record struct VariableSet(int A, int B, int C, int D)
{
    public const int None = int.MaxValue;

    public static VariableSet Empty => new(None, None, None, None);

    public int this[int place] => place switch { 0 => A, 1 => B, 2 => C, _ => D };

    public static VariableSet Of(int first, int second, int third, int fourth) =>
        Empty.With(first).With(second).With(third).With(fourth);

    public int PlaceOf(int variable) => variable == A ? 0 : variable == B ? 1 : variable == C ? 2 : 3;

    /// <summary>The set must have room for the variable, or have it already.</summary>
    public VariableSet With(int variable) =>
        variable == A || variable == B || variable == C ? this
        : variable < A ? new(variable, A, B, C)
        : variable < B ? new(A, variable, B, C)
        : variable < C ? new(A, B, variable, C)
        : new(A, B, C, variable);

    public VariableSet Without(int place) =>
        new(place > 0 ? A : B, place > 1 ? B : C, place > 2 ? C : D, None);
}
