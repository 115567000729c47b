namespace Tailcut.Solvers.Constraints.Stating;

/// <summary>
/// The variable whose value should be least, or greatest. The engines speak of its <em>cost</em>, which is the value
/// or its negation, so that lower is always better.
/// </summary>
internal sealed record Objective(Var Var, bool IsMaximum)
{
    /// <summary>The upper digit, if the variable is one of <see cref="Statement.HighDigits"/>.</summary>
    public Var? High { get; init; }

    public int Sign => IsMaximum ? -1 : 1;

    /// <summary>The one or two variables that hold the value, the upper digit first.</summary>
    public Var[] Digits => High is { } high ? [high, Var] : [Var];

    public long CostOf(ReadOnlySpan<int> values) =>
        Sign * (values[Var.Index] + (High is { } high ? Statement.Radix * values[high.Index] : 0));

    public Objective Map(Func<Var, Var> map) => new(map(Var), IsMaximum) { High = High is { } high ? map(high) : null };
}
