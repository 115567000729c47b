namespace Tailcut.Solvers.Sat;

/// <summary>What a finished SAT search found: a model, or that there is none.</summary>
public sealed class SatAnswer
{
    private readonly bool[]? _values;

    private SatAnswer(bool[]? values) => _values = values;

    /// <summary>The answer for a formula that has no model.</summary>
    public static SatAnswer Unsatisfiable { get; } = new(null);

    /// <summary>Whether there is a model.</summary>
    public bool IsSatisfiable => _values is not null;

    /// <summary>The model gives values to the variables from 1 to this; 0 when there is no model.</summary>
    public int VariableCount => _values?.Length ?? 0;

    /// <summary>A model, in which variable v has the value <c>values[v - 1]</c>.</summary>
    public static SatAnswer Satisfiable(ReadOnlySpan<bool> values) => new(values.ToArray());

    /// <summary>Whether the model makes a literal true.</summary>
    /// <exception cref="InvalidOperationException">There is no model.</exception>
    public bool IsTrue(int literal)
    {
        bool[] values = _values ?? throw new InvalidOperationException("An unsatisfiable formula has no model.");
        return literal != 0 && literal <= values.Length && literal >= -values.Length
            ? values[Math.Abs(literal) - 1] == literal > 0
            : throw new ArgumentOutOfRangeException(nameof(literal), literal, "The formula has no such variable.");
    }
}
