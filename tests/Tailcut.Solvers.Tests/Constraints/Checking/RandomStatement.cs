using System.Collections;
using Tailcut.Solvers.Constraints.Globals;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Tests.Constraints.Checking;

/// <summary>
/// Draws statements that are small enough for brute force, with holes, negative values, constants, wide domains and
/// variables that stand in a constraint twice.
/// </summary>
internal sealed class RandomStatement
{
    private readonly Statement _statement = new();
    private readonly SeededRandom _random;
    private long _room;

    private RandomStatement(long seed, long room) => (_random, _room) = (new SeededRandom(seed), room);

    /// <summary>The names of the kinds of constraint.</summary>
    public static string[] Kinds { get; } =
        [.. typeof(Constraint).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Constraint)) && !type.IsAbstract)
            .Select(type => type.Name).Order(StringComparer.Ordinal)];

    /// <summary>A statement with phases half of the time, and no objective.</summary>
    /// <param name="seed">Gives the same statement again.</param>
    /// <param name="kind">One of <see cref="Kinds"/>, for its first constraint; null for any.</param>
    /// <param name="constraints">The most constraints.</param>
    /// <param name="room">The most assignments.</param>
    public static Statement Draw(long seed, string? kind = null, int constraints = 4, long room = 4000) =>
        new RandomStatement(seed, room).Fill(kind, constraints);

    /// <summary>The statement as text, for the message of a failed test.</summary>
    public static string Describe(Statement statement) => string.Join('\n',
    [
        .. Enumerable.Range(0, statement.VariableCount).Select(index => $"x{index} in {Show(statement[new(index)])}"),
        .. statement.Constraints.Select(Show),
        .. statement.Phases.Select(Show),
        Show(statement.Objective),
    ]);

    private static string Show(object? thing) => thing switch
    {
        Var variable => $"x{variable.Index}",
        Domain domain => $"{{{string.Join(',', domain.Ranges.ToArray().Select(part => $"{part.Min}..{part.Max}"))}}}",
        IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(Show))}]",
        null or ValueType => $"{thing}",
        _ => thing.GetType().Name
            + Show(thing.GetType().GetProperties().Where(part => part.CanWrite).Select(part => part.GetValue(thing))),
    };

    private static T[] Many<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    private Statement Fill(string? kind, int constraints)
    {
        for (int left = Between(1, constraints); left > 0; left--, kind = null)
        {
            _statement.Constraints.Add(Make(kind ?? Pick(Kinds)));
        }

        for (int left = _statement.VariableCount == 0 ? 0 : Between(-1, 2); left > 0; left--)
        {
            _statement.Phases.Add(new Phase(
                Many(Between(1, 5), () => new Var(_random.Next(_statement.VariableCount))),
                Pick(Enum.GetValues<VarOrder>()), Pick(Enum.GetValues<ValueOrder>())));
        }

        return _statement;
    }

    private Constraint Make(string kind)
    {
        (int n, int first) = (Between(1, 5), Between(-1, 2));
        return kind switch
        {
            "Clause" => new Constraint.Clause(Many(Between(0, 3), Flag), Many(Between(0, 3), Flag), When()),
            "Parity" => new Constraint.Parity(Many(Between(0, 5), Flag), _random.NextBool()),
            "Linear" => new Constraint.Linear(Many(n, () => (long)Pick([-3, -2, -1, -1, 0, 1, 1, 2, 5])),
                Many(n, Number), Pick(Enum.GetValues<Relation>()), Between(-6, 8), When()),
            "Member" => new Constraint.Member(Number(), Subset(-4, 5), When()),
            "Arithmetic" => new Constraint.Arithmetic(
                Pick(Enum.GetValues<Operation>()), Number(), Number(), Within(-9, 9)),
            "Absolute" => new Constraint.Absolute(Number(), Number()),
            "Extreme" => new Constraint.Extreme(Many(n, Number), Number(), _random.NextBool()),
            "Element" => new Constraint.Element(Within(first - 1, first + n), first,
                Many<Var>(n, _random.NextBool() ? Number : () => _statement.Constant(Between(-3, 4))), Number()),
            "AllDifferent" => new Constraint.AllDifferent(
                _random.Next(4) == 0 ? Many(n, Number) : Vars(n, first, first + n), Pick(Enum.GetValues<Strength>())),
            "Table" => new Constraint.Table(Vars(n, -1, 2), Many(n * Between(0, 6 * n), () => Between(-1, 2))),
            "Cardinality" => Cardinality(n),
            "Inverse" => Inverse(Between(1, 3), first, Between(-1, 2)),
            "Regular" => Regular(n, Between(1, 4), Between(1, 3)),
            "Circuit" => new Constraint.Circuit(Vars(n, first - Rarely(), first + n - 1 + Rarely()), first)
            {
                MaySkip = _random.NextBool(),
            },
            "Cumulative" => Cumulative(Between(1, 4)),
            "Disjunctive" => Disjunctive(Between(1, 4)),
            "BinPacking" => new BinPacking(
                Vars(Between(1, 3), 0, 4), first, Vars(n, first - Rarely(), first + 2), Many(n, () => Between(0, 2))),
            "Count" => new Count(Vars(n, 0, 2), Within(0, 2), Within(-1, 3)),
            "Diffn" => Diffn(Between(1, 3)),
            "Lex" =>
                new Lex(Vars(n - 1, 0, 2), Vars(n - 1 + Rarely() - (n > 1 ? Rarely() : 0), 0, 2), _random.NextBool()),
            "Precede" => new Precede(Many(Between(0, 3), () => Between(0, 3)), Vars(n, 0, 3)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "No such constraint is drawn."),
        };
    }

    private Constraint.Cardinality Cardinality(int n)
    {
        int[] values = Many(Between(1, 3), () => Between(0, 3));
        values = Rarely() == 1 ? values : [.. values.Distinct()];
        return new(Vars(n, 0, 3), values, Vars(values.Length, -Rarely(), 3), _random.Next(3) == 0);
    }

    private Constraint.Inverse Inverse(int n, int forward, int backward) => new(
        Vars(n, backward - Rarely(), backward + n - 1), forward,
        Vars(n + Rarely(), forward, forward + n - 1 + Rarely()), backward);

    private Constraint.Regular Regular(int n, int states, int symbols) => new(
        Vars(n, 1 - Rarely(), symbols + Rarely()), symbols, Many(states * symbols, () => Between(0, states)),
        Between(1, states), Subset(1, states));

    private Constraint.Cumulative Cumulative(int n) => new(Vars(n, -1, 3), Sizes(n), Sizes(n), Within(0, 4));

    private Constraint.Disjunctive Disjunctive(int n) => new(Vars(n, -1, 5), Sizes(n), _random.NextBool());

    private Diffn Diffn(int n) => new(Vars(n, 0, 2), Vars(n, -1, 1), Sizes(n), Sizes(n), _random.NextBool());

    private Var[] Sizes(int n) =>
        Many(n, () => _random.Next(3) == 0 ? Within(0, 2) : _statement.Constant(Between(0, 3)));

    private Condition? When() => _random.NextBool() ? null : new Condition(Flag(), _random.NextBool());

    private Var Flag() => Within(0, 1);

    private Var Number() => _random.Next(12) switch
    {
        0 => Variable(Domain.Of(Many(4, () => Between(-100, 100))), -100, 100),
        1 => Variable(Domain.Of([Between(-2, 2), Between(-50_000, 50_000), Between(-2, 2)]), -50_000, 50_000),
        2 => Within(-40, 40),
        _ => Within(Between(-4, 0), Between(1, 4)),
    };

    private Var[] Vars(int n, int min, int max) => Many(n, () => Within(min, max));

    private Var Within(int min, int max) =>
        Variable(_random.Next(3) == 0 ? Subset(min, max) : Domain.Between(min, max), min, max);

    // A new variable while there is room, and otherwise an old one within the bounds, or a constant.
    private Var Variable(Domain domain, int min, int max)
    {
        if (!domain.IsEmpty && domain.Size <= _room && _random.Next(5) != 0)
        {
            _room /= domain.Size;
            return _statement.Add(domain);
        }

        Var[] fitting = [.. Enumerable.Range(0, _statement.VariableCount).Select(index => new Var(index))
            .Where(old => _statement[old] is { Size: > 1 } its && its.Min >= min && its.Max <= max)];
        return fitting.Length > 0 && _random.Next(4) != 0 ? Pick(fitting) : _statement.Constant(Between(min, max));
    }

    private Domain Subset(int min, int max) =>
        Domain.Of([.. Enumerable.Range(min, max - min + 1).Where(_ => _random.Next(3) != 0)]);

    private int Rarely() => _random.Next(8) == 0 ? 1 : 0;

    private int Between(int min, int max) => min + _random.Next(max - min + 1);

    private T Pick<T>(T[] items) => items[_random.Next(items.Length)];
}
