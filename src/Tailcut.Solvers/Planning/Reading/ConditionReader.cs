using System.Globalization;

namespace Tailcut.Solvers.Planning.Reading;

/// <summary>
/// Reads preconditions, goals and effects. A function is numbered as a predicate, whose atoms are true where the
/// function has a value.
/// </summary>
internal sealed class ConditionReader(Universe universe)
{
    public const string TotalCost = "total-cost";

    // The sum over any plan then stays far below the largest decimal.
    private const decimal MaxCost = 1e15m;

    private readonly Dictionary<(string Name, bool IsFunction), (int Number, int Arity)> _symbols =
        new() { [("=", false)] = (Condition.Equality, 2) };

    public int PredicateCount => _symbols.Count;

    /// <summary>Whether some effect has increased the total cost.</summary>
    public bool HasCosts { get; private set; }

    public static decimal ReadCost(Expression number) =>
        decimal.TryParse(number.Word, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && value is >= 0 and <= MaxCost ? value : throw number.Unexpected("a number from 0 to 10^15");

    public void Declare(Expression symbol, bool isFunction)
    {
        string name = symbol.Head ?? throw symbol.Unexpected($"a {KindOf(isFunction)} such as (on ?x ?y)");
        int arity = Universe.TypedList(symbol.Rest).Count;
        _symbols.TryAdd((name, isFunction), (_symbols.Count, arity));
        if (_symbols[(name, isFunction)].Arity != arity)
        {
            throw symbol.Error(
                $"The {KindOf(isFunction)} '{name}' is declared again, with another number of arguments.");
        }
    }

    /// <summary>All of these conditions, as one flat conjunction.</summary>
    public Junction ReadAll(IEnumerable<Expression> conditions, Scope scope) =>
        Join(isAll: true, conditions.Select(condition => Read(condition, isPositive: true, scope)));

    public List<Effect> ReadEffects(IEnumerable<Expression> expressions, Scope parameters)
    {
        List<Effect> effects = [];
        void Add(IEnumerable<Expression> items, Scope scope, Proposition when)
        {
            foreach (Expression item in items.Where(item => item.AsList("an effect in parentheses").Count > 0))
            {
                var effect = new Effect(scope.Ranges[parameters.Ranges.Length..], when);
                switch (IsPredicate(item) ? null : item.Head)
                {
                    case "and":
                        Add(item.Rest, scope, when);
                        break;
                    case "forall":
                        Add([Operand(item, 2)], scope.With(Operand(item, 1), universe), when);
                        break;
                    case "when":
                        Add([Operand(item, 2)], scope, Join(true, [when, Read(Operand(item, 1), true, scope)]));
                        break;
                    case "increase" when Operand(item, 1) is { Word: TotalCost } or { Head: TotalCost }:
                        effects.Add(WithCost(effect, Operand(item, 2), scope));
                        break;
                    default:
                        effects.Add(effect with { Change = ReadChange(item, scope) });
                        break;
                }
            }
        }

        Add(expressions, parameters, Proposition.True);
        return effects;
    }

    public Condition ReadAtom(Expression atom, Scope scope, bool isFunction = false)
    {
        string name = atom.Head ?? throw atom.Error("A predicate's name must follow the '('. Is an 'and' missing?");
        if (name == "=" || !_symbols.ContainsKey((name, isFunction)))
        {
            Requirements.RefuseKeyword(atom);
        }

        string kind = KindOf(isFunction);
        if (!_symbols.TryGetValue((name, isFunction), out (int Number, int Arity) symbol))
        {
            throw atom.Error(name is "or" or "imply" or "exists" or "when" or "forall" or "and" or "not"
                ? $"'{name}' cannot stand here."
                : $"The {kind} '{name}' is not declared. Add it to the domain's :{kind}s.");
        }

        int given = atom.Items.Count - 1;
        return given == symbol.Arity
            ? new(true, symbol.Number, [.. atom.Rest.Select(term => ReadTerm(term, scope))])
            : throw atom.Error($"The {kind} '{name}' takes {symbol.Arity} arguments, but here has {given}.");
    }

    private static string KindOf(bool isFunction) => isFunction ? "function" : "predicate";

    private static Junction Join(bool isAll, IEnumerable<Proposition> parts) => new(
        isAll, [.. parts.SelectMany(part => part is Junction inner && inner.IsAll == isAll ? inner.Parts : [part])]);

    private static Expression Operand(Expression list, int place) =>
        list.Items.Count == 3 ? list.Items[place] : throw list.Error($"'{list.Head}' takes two items.");

    private static Expression Negated(Expression not) =>
        not.Items is [_, var only] ? only : throw not.Error("'not' takes one condition.");

    // A domain may name a predicate after a keyword that it has no use for.
    private bool IsPredicate(Expression list) =>
        list.Head is not (null or "and" or "not") && _symbols.ContainsKey((list.Head, false))
        && list.Rest.All(term => term.Word is not null);

    private Proposition Read(Expression expression, bool isPositive, Scope scope)
    {
        if (expression.AsList("a condition in parentheses").Count == 0)
        {
            return new Junction(isPositive, []);
        }

        return (IsPredicate(expression) ? null : expression.Head) switch
        {
            "not" => Read(Negated(expression), !isPositive, scope),
            "and" or "or" => Join(
                expression.Head == "and" == isPositive, expression.Rest.Select(part => Read(part, isPositive, scope))),
            "imply" => Join(
                !isPositive,
                [Read(Operand(expression, 1), !isPositive, scope), Read(Operand(expression, 2), isPositive, scope)]),
            "forall" or "exists" => ReadQuantified(expression, isPositive, scope),
            _ => ReadAtom(expression, scope) with { IsPositive = isPositive },
        };
    }

    private Proposition ReadQuantified(Expression expression, bool isPositive, Scope outer)
    {
        Scope inner = outer.With(Operand(expression, 1), universe);
        return inner.Ranges.Index().Skip(outer.Ranges.Length).Reverse().Aggregate(
            Read(Operand(expression, 2), isPositive, inner),
            (body, range) => new Quantified(expression.Head == "forall" == isPositive, range.Index, range.Item, body));
    }

    private Condition ReadChange(Expression expression, Scope scope)
    {
        if (expression.Head == "not")
        {
            Expression operand = Negated(expression);
            Condition opposite = ReadChange(operand is { Head: "and", Items: [_, var only] } ? only : operand, scope);
            return opposite with { IsPositive = !opposite.IsPositive };
        }

        return ReadAtom(expression, scope) is { Predicate: not Condition.Equality } atom
            ? atom
            : throw expression.Error("'=' can stand only in a precondition or a goal.");
    }

    private Effect WithCost(Effect effect, Expression amount, Scope scope)
    {
        HasCosts = true;
        return amount.Word is null
            ? effect with { CostFunction = ReadAtom(amount, scope, isFunction: true) }
            : effect with { Cost = ReadCost(amount) };
    }

    private int ReadTerm(Expression term, Scope scope) => term.Word switch
    {
        ['?', ..] name when scope.Numbers.TryGetValue(name, out int number) => ~number,
        ['?', ..] => throw term.Error($"{term} is not a parameter here."),
        _ => universe.Find(term),
    };
}
