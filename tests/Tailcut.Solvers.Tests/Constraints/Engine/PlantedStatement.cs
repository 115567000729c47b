using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Tests.Constraints.Engine;

/// <summary>
/// Draws statements too large for brute force, whose constraints share their variables and all hold for one hidden
/// assignment. They need conflicts deep in the search, which is where explanations are used.
/// </summary>
internal sealed class PlantedStatement(long seed)
{
    private readonly SeededRandom _random = new(seed);
    private readonly Statement _statement = new();
    private readonly List<int> _values = [];
    private readonly List<Var> _pool = [];

    // Spreading the values makes domains of one word, of several, and of bounds alone.
    private int _scale;

    public (Statement Statement, int[] Solution) Draw(string kind)
    {
        _scale = Pick<int>(1, 1, 1, 13, 900);
        int size = _random.Next(4) + 4;
        for (int left = 12 + _random.Next(8); left > 0; left--)
        {
            Domain domain = Domain.Of(Enumerable.Range(-1, size).Select(value => value * _scale));
            _pool.Add(Add(domain, (_random.Next(size) - 1) * _scale));
        }

        for (int left = _pool.Count; left > 0; left--)
        {
            _statement.Constraints.Add(Make(_random.Next(3) == 0 ? Pick("Linear", "AllDifferent", "Table") : kind));
        }

        return (_statement, [.. _values]);
    }

    private Constraint Make(string kind)
    {
        Var[] vars = Some(3 + _random.Next(3));
        switch (kind)
        {
            case "Linear":
                long[] weights = [.. vars.Select(_ => Pick<long>(-3, -1, -1, 1, 1, 2))];
                Relation relation = Pick(Relation.AtMost, Relation.Equal, Relation.Equal, Relation.NotEqual);
                long bound = weights.Zip(vars, (weight, x) => weight * Value(x))
                    .Sum() + (relation == Relation.NotEqual ? _scale : 0);
                Condition? when = _random.Next(4) == 0 ? new(Add(Domain.Boolean, 1), _random.NextBool()) : null;
                return new Constraint.Linear(weights, vars, relation, bound, when);
            case "Plus":
                long[] signs = [1, 1, -1];
                _random.Shuffle<long>(signs);
                return new Constraint.Linear(
                    signs, vars[..3], Relation.Equal, signs.Zip(vars, (sign, x) => sign * Value(x)).Sum());
            case "AllDifferent":
                return new Constraint.AllDifferent([.. Some(9).DistinctBy(Value)], Pick(Enum.GetValues<Strength>()));
            case "Table":
                int[] cells = [.. _statement[vars[0]].Values()];
                int[] rows = [.. Enumerable.Range(0, 3 * 60).Select(_ => Pick(cells))];
                return new Constraint.Table(vars[..3], [.. rows, .. vars[..3].Select(Value)]);
            case "Extreme":
                bool isMaximum = _random.NextBool();
                return new Constraint.Extreme(vars, Holding(isMaximum ? vars.Max(Value) : vars.Min(Value)), isMaximum);
            case "Element":
                int place = _random.Next(vars.Length);
                return new Constraint.Element(
                    Tied(Domain.Between(0, vars.Length - 1), place), 0, vars, Holding(Value(vars[place])));
            case "Arithmetic":
                (int left, int right) = (Value(vars[0]), Value(vars[1]));
                Operation operation = right == 0
                    ? Operation.Times
                    : Pick(Operation.Times, Operation.Divide, Operation.Modulo);
                int result = operation switch
                {
                    Operation.Times => left * right,
                    Operation.Divide => left / right,
                    _ => left % right,
                };
                return new Constraint.Arithmetic(operation, vars[0], vars[1], Near(result));
            case "Circuit":
                int[] order = [0, 1, 2, 3, 4, 5];
                _random.Shuffle<int>(order);
                int[] tour = order[..Pick(6, 6, 4, 3)];
                int After(int node) => tour.Contains(node) ? tour[(Array.IndexOf(tour, node) + 1) % tour.Length] : node;
                return new Constraint.Circuit(
                    [.. order.Order().Select(node => Tied(Domain.Between(0, 5), After(node)))], 0)
                {
                    MaySkip = tour.Length < 6,
                };
            case "Cumulative":
                (Var[] lengths, Var[] demands) = (Sizes(vars, _scale), Sizes(vars, 1));
                int peak = vars.Max(at => Enumerable.Range(0, vars.Length)
                    .Where(
                        task => Value(vars[task]) <= Value(at) && Value(at) < Value(vars[task]) + Value(lengths[task]))
                    .Sum(task => Value(demands[task])));
                return new Constraint.Cumulative(vars, lengths, demands, Tied(Domain.Between(0, peak), peak));
            default:
                Var[] starts = [.. Some(7).DistinctBy(Value).OrderBy(Value)];
                int[] gaps = [.. starts.Zip(starts.Skip(1), (one, next) => Value(next) - Value(one)), _scale];
                return new Constraint.Disjunctive(
                    starts, [.. gaps.Select(gap => Add(Domain.Of([gap, gap + _random.Next(2)]), gap))], IsStrict: true);
        }
    }

    private Var[] Sizes(Var[] tasks, int scale) => [.. tasks.Select(_ =>
    {
        int size = (1 + _random.Next(3)) * scale;
        return _random.Next(4) == 0
            ? Tied(Domain.Of([size - scale, size, size + scale]), size)
            : Add(Domain.Of([size]), size);
    })];

    private Var Holding(int value) => Pick([.. _pool.Where(x => Value(x) == value)]);

    private Var Near(int value) =>
        Add(Domain.Between(value - (_scale * _random.Next(3)), value + (_scale * _random.Next(3))), value);

    /// <summary>A new variable that cannot move unless one of the pool does.</summary>
    private Var Tied(Domain domain, int value)
    {
        (Var x, Var other) = (Add(domain, value), Some(1)[0]);
        int[] own = [.. domain.Values()];
        int[] rows = [.. _statement[other].Values().SelectMany(
            its => (int[])[its, its == Value(other) ? value : Pick(own), its, Pick(own)])];
        _statement.Constraints.Add(new Constraint.Table([other, x], rows));
        return x;
    }

    private Var[] Some(int count)
    {
        Var[] all = [.. _pool];
        _random.Shuffle<Var>(all);
        return all[..count];
    }

    private Var Add(Domain domain, int value)
    {
        _values.Add(value);
        return _statement.Add(domain);
    }

    private int Value(Var x) => _values[x.Index];

    private T Pick<T>(params ReadOnlySpan<T> items) => items[_random.Next(items.Length)];
}
