namespace Tailcut.Solvers.Constraints;

/// <summary>A value for each variable of a <see cref="Model"/>, which has passed a check of every constraint.</summary>
public sealed class Solution
{
    private readonly Model _model;
    private readonly int[] _values;

    internal Solution(Model model, int[] values) => (_model, _values) = (model, values);

    /// <summary>A variable's value.</summary>
    public int this[IntVar variable] => _model.Own(variable).Index is var index && index < _values.Length
        ? _values[index]
        : throw new ArgumentException("This variable was made after the solution was found.", nameof(variable));

    /// <summary>Whether a Boolean is true.</summary>
    public bool this[BoolVar flag] => this[(IntVar)flag] == 1;

    /// <summary>A sum's value.</summary>
    public long this[IntExpr sum]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(sum);
            (List<(long Weight, IntVar Var)> terms, long constant) = sum.Expand();
            return checked(constant + terms.Sum(term => checked(term.Weight * this[term.Var])));
        }
    }

    /// <summary>As in <c>x = 3, y = 0</c>.</summary>
    public override string ToString() => string.Join(", ", _model.Variables.Where(x => x.Var.Index < _values.Length)
        .Select(x => FormattableString.Invariant($"{x} = {this[x]}")));
}
