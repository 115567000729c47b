using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints;

/// <summary>
/// A weighted sum of a <see cref="Model"/>'s variables and a constant. Comparing two gives a <see cref="Rule"/>, so
/// test for null with <c>is null</c>. A weight or constant past 64 bits throws <see cref="OverflowException"/>.
/// </summary>
public class IntExpr
{
    private readonly (long Weight, IntExpr Part)[] _parts;
    private readonly long _constant;

    // Above that of each part, so that a part used many times can be expanded once, after all its users.
    private readonly int _height;

    private protected IntExpr(long constant, params (long Weight, IntExpr Part)[] parts)
    {
        (_constant, _parts) = (constant, parts);
        foreach ((_, IntExpr part) in parts)
        {
            ArgumentNullException.ThrowIfNull(part);
            _height = Math.Max(_height, part._height + 1);
        }
    }

    /// <summary>A constant.</summary>
    public static implicit operator IntExpr(long constant) => new(constant);

    /// <summary>Their sum.</summary>
    public static IntExpr operator +(IntExpr left, IntExpr right) => new(0, (1, left), (1, right));

    /// <summary>Their difference.</summary>
    public static IntExpr operator -(IntExpr left, IntExpr right) => new(0, (1, left), (-1, right));

    /// <summary>Its negation.</summary>
    public static IntExpr operator -(IntExpr value) => new(0, (-1, value));

    /// <summary>A multiple. For two variables, use <see cref="Model.Product"/>.</summary>
    public static IntExpr operator *(long weight, IntExpr value) => new(0, (weight, value));

    /// <summary>A multiple.</summary>
    public static IntExpr operator *(IntExpr value, long weight) => weight * value;

    /// <summary>They are equal.</summary>
    public static Rule operator ==(IntExpr left, IntExpr right) => new(left - right, Relation.Equal);

    /// <summary>They differ.</summary>
    public static Rule operator !=(IntExpr left, IntExpr right) => new(left - right, Relation.NotEqual);

    /// <summary>The left is at most the right.</summary>
    public static Rule operator <=(IntExpr left, IntExpr right) => new(left - right, Relation.AtMost);

    /// <summary>The left is at least the right.</summary>
    public static Rule operator >=(IntExpr left, IntExpr right) => right <= left;

    /// <summary>The left is below the right.</summary>
    public static Rule operator <(IntExpr left, IntExpr right) => left + 1 <= right;

    /// <summary>The left is above the right.</summary>
    public static Rule operator >(IntExpr left, IntExpr right) => right < left;

    /// <summary>The sum of them all; 0 for none.</summary>
    public static IntExpr Sum(params IEnumerable<IntExpr> terms) => new(0, [.. terms.Select(term => (1L, term))]);

    /// <summary>Whether it is the same object.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => base.GetHashCode();

    /// <summary>As in <c>x + 2 * y - 1</c>.</summary>
    public override string ToString()
    {
        (List<(long Weight, IntVar Var)> terms, long constant) = Expand();
        string Signed(long number, string rest) => $"{(number < 0 ? " - " : " + ")}{rest}";
        string text = string.Concat(terms.OrderBy(term => term.Var.Var.Index).Select(term =>
            Signed(term.Weight, term.Weight is 1 or -1 ? $"{term.Var}" : $"{Int128.Abs(term.Weight)} * {term.Var}")));
        text += constant != 0 || text == "" ? Signed(constant, $"{Int128.Abs(constant)}") : "";
        return text[1] == '-' ? $"-{text[3..]}" : text[3..];
    }

    /// <summary>Each variable once, with a weight other than 0, and the constant.</summary>
    internal (List<(long Weight, IntVar Var)> Terms, long Constant) Expand()
    {
        List<(long Weight, IntVar Var)> terms = [];
        long constant = 0;
        Dictionary<IntExpr, long> weights = new() { [this] = 1 };
        var open = new PriorityQueue<IntExpr, int>([(this, 0)]);
        while (open.TryDequeue(out IntExpr? next, out _))
        {
            long weight = weights[next];
            constant = checked(constant + (weight * next._constant));
            if (next is IntVar variable && weight != 0)
            {
                terms.Add((weight, variable));
            }

            foreach ((long factor, IntExpr part) in next._parts)
            {
                if (weights.TryAdd(part, 0))
                {
                    open.Enqueue(part, -part._height);
                }

                weights[part] = checked(weights[part] + (weight * factor));
            }
        }

        return (terms, constant);
    }
}

/// <summary>An integer variable of a <see cref="Model"/>.</summary>
public class IntVar : IntExpr
{
    internal IntVar(Model model, Var variable)
        : base(0) => (Model, Var) = (model, variable);

    internal Model Model { get; }

    internal Var Var { get; }

    internal string? Name { get; set; }

    /// <summary>
    /// Its name. One that was given none is called by its number, as in <c>v3</c>, or by its only value.
    /// </summary>
    public override string ToString() =>
        Name ?? (Model.DomainOf(this) is { Size: 1 } only ? FormattableString.Invariant($"{only.Min}")
            : $"v{Var.Index}");
}

/// <summary>
/// A variable that is true or false. In a sum it counts 1 or 0, and as a rule it says that it is true.
/// </summary>
public sealed class BoolVar : IntVar
{
    internal BoolVar(Model model, Var variable)
        : base(model, variable)
    {
    }

    /// <summary>The rule that it is true.</summary>
    public static implicit operator Rule(BoolVar flag) => new(flag, isTrue: true);

    /// <summary>The rule that it is false.</summary>
    public static Rule operator !(BoolVar flag) => new(flag, isTrue: false);

    /// <summary>The rule that both are true.</summary>
    public static Rule operator &(BoolVar left, BoolVar right) => (Rule)left & (Rule)right;

    /// <summary>The rule that at least one is true.</summary>
    public static Rule operator |(BoolVar left, BoolVar right) => (Rule)left | (Rule)right;
}
