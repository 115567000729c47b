using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints;

/// <summary>
/// A comparison such as <c>x + y &lt;= 10</c>, a Boolean variable, or several of them joined by <c>&amp;</c> and
/// <c>|</c>. It binds nothing until a model requires it.
/// </summary>
public sealed class Rule
{
    private readonly Rule[]? _parts;

    internal Rule(IntExpr sum, Relation relation) => (Sum, Relation) = (sum, relation);

    internal Rule(BoolVar flag, bool isTrue)
        : this(flag - (isTrue ? 1 : 0), Relation.Equal) => (Flag, IsTrue) = (flag, isTrue);

    internal Rule(Rule[] parts, bool needsAll)
        : this(0, Relation.Equal)
    {
        Array.ForEach(parts, part => ArgumentNullException.ThrowIfNull(part));
        (_parts, NeedsAll) = (parts, needsAll);
    }

    /// <summary>Stands in the relation to 0, unless the rule joins others.</summary>
    internal IntExpr Sum { get; }

    internal Relation Relation { get; }

    /// <summary>The Boolean that the rule is, or negates, if any.</summary>
    internal BoolVar? Flag { get; }

    internal bool IsTrue { get; }

    internal bool IsJoined => _parts is not null;

    /// <summary>Whether it joins rules that must all hold, or rules of which one must.</summary>
    internal bool NeedsAll { get; }

    /// <summary>In a sum, a rule counts 1 if it holds and 0 if not. A comparison adds a Boolean to its model.</summary>
    public static implicit operator IntExpr(Rule rule) => rule switch
    {
        null => throw new ArgumentNullException(nameof(rule)),
        { Flag: { } flag } => rule.IsTrue ? flag : 1 - flag,
        _ => rule.FindModel()?.Holds(rule) ?? (IntExpr)(rule.IsConstantlyTrue() ? 1 : 0),
    };

    /// <summary>Its opposite.</summary>
    public static Rule operator !(Rule rule) => rule switch
    {
        null => throw new ArgumentNullException(nameof(rule)),
        { IsJoined: true } => new Rule([.. rule.Parts().Select(part => !part)], !rule.NeedsAll),
        { Flag: { } flag } => new Rule(flag, !rule.IsTrue),
        { Relation: Relation.AtMost } => rule.Sum > 0,
        _ => new Rule(rule.Sum, rule.Relation == Relation.Equal ? Relation.NotEqual : Relation.Equal),
    };

    /// <summary>Both hold.</summary>
    public static Rule operator &(Rule left, Rule right) => new([left, right], needsAll: true);

    /// <summary>At least one holds.</summary>
    public static Rule operator |(Rule left, Rule right) => new([left, right], needsAll: false);

    /// <summary>How many of the two hold.</summary>
    public static IntExpr operator +(Rule left, Rule right) => (IntExpr)left + (IntExpr)right;

    /// <summary>The weight if the rule holds, and otherwise 0.</summary>
    public static IntExpr operator *(long weight, Rule rule) => weight * (IntExpr)rule;

    /// <summary>As in <c>x + 2 * y &lt;= 10</c>, with the variables on the left.</summary>
    public override string ToString()
    {
        if (IsJoined)
        {
            return $"({string.Join(NeedsAll ? " & " : " | ", Parts())})";
        }

        // A sum whose first weight is negative reads better from the other side.
        (List<(long Weight, IntVar Var)> terms, long constant) = Sum.Expand();
        int sign = terms.Count > 0 && terms.MinBy(term => term.Var.Var.Index).Weight < 0 ? -1 : 1;
        string relation =
            Relation == Relation.AtMost ? (sign > 0 ? "<=" : ">=") : Relation == Relation.Equal ? "==" : "!=";
        return Flag is { } flag ? $"{(IsTrue ? "" : "!")}{flag}"
            : FormattableString.Invariant($"{sign * (Sum - constant)} {relation} {-sign * constant}");
    }

    /// <summary>The rules that it joins. A long chain of one operator is opened without recursion.</summary>
    internal IEnumerable<Rule> Parts()
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        for (Stack<Rule> open = new([this]); open.TryPop(out Rule? next);)
        {
            if (next._parts is not { } parts || next.NeedsAll != NeedsAll)
            {
                yield return next;
                continue;
            }

            for (int place = parts.Length - 1; place >= 0; place--)
            {
                open.Push(parts[place]);
            }
        }
    }

    private Model? FindModel() => IsJoined
        ? Parts().Select(part => part.FindModel()).FirstOrDefault(model => model is not null)
        : Sum.Expand().Terms.Select(term => term.Var.Model).FirstOrDefault();

    private bool IsConstantlyTrue() => IsJoined
        ? NeedsAll ? Parts().All(part => part.IsConstantlyTrue()) : Parts().Any(part => part.IsConstantlyTrue())
        : Sum.Expand().Constant is var value
            && (Relation == Relation.AtMost ? value <= 0 : value == 0 == (Relation == Relation.Equal));
}
