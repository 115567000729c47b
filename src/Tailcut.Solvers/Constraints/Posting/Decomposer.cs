using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>
/// Restates a problem in the constraints that have propagators, with what they ask of domains put into the domains. The
/// problem's variables keep their places, and no domain is empty.
/// </summary>
internal sealed class Decomposer
{
    // Arithmetic with at most so many cases becomes a table, which prunes values and not only bounds.
    private const int MaxCases = 256;
    private const int MaxProductCases = 16;

    // So does an equation that asks for it, as MiniZinc's sums for the index of a matrix do, within a limit on rows.
    private const int MaxEquationCases = 2500;
    private long _spareRows = 500_000;

    // Each pair of them gets a flag.
    private const int MaxLargeTasks = 60;

    private readonly Statement _core = new();
    private readonly Dictionary<(Var, int), Var> _equalities = [];
    private bool _isRefuted;

    private Decomposer()
    {
    }

    /// <summary>What is left of a variable's domain so far.</summary>
    public Domain this[Var variable] => _core[variable];

    public static Statement Decompose(Statement statement)
    {
        var decomposer = new Decomposer();
        for (int x = 0; x < statement.VariableCount; x++)
        {
            decomposer.Add(statement[new Var(x)]);
        }

        statement.Constraints.ForEach(decomposer.State);
        PrecedenceBounds.Tighten(decomposer, decomposer._core.Constraints);
        if (decomposer._isRefuted)
        {
            decomposer._core.Constraints.Clear();
            decomposer.Keep(new Constraint.Clause([], []));
        }

        return decomposer._core;
    }

    public Var Constant(int value) => _core.Constant(value);

    /// <summary>A Boolean that says whether a variable has a value.</summary>
    public Var Is(Var variable, int value) => _equalities.TryGetValue((variable, value), out Var flag) ? flag
        : _equalities[(variable, value)] =
            Define(when => new Constraint.Member(variable, Domain.Between(value, value), when));

    /// <summary>A new Boolean that says whether a constraint holds.</summary>
    public Var Define(Func<Condition, Constraint> constraint)
    {
        Var flag = Add(Domain.Boolean);
        Keep(constraint(new Condition(flag, IsExact: true)));
        return flag;
    }

    private static Domain Indices(int first, int count) => Domain.Between(first, first + (count - 1L));

    private static long? Apply(Operation operation, long left, long right) => operation switch
    {
        Operation.Times => left * right,
        Operation.Power => Power.Of(left, right),
        _ when right == 0 => null,
        Operation.Divide => left / right,
        _ => left % right,
    };

    public void State(Constraint constraint)
    {
        switch (constraint)
        {
            case Constraint.Member { When: null } member:
                Restrict(member.Values, member.Var);
                break;
            case Constraint.Linear { Strength: Strength.Domain, Relation: Relation.Equal, When: null } equation
                when TryTabulate(equation):
                break;
            case Constraint.Parity parity:
                StateParity(parity);
                break;
            case Constraint.Arithmetic arithmetic:
                StateArithmetic(arithmetic);
                break;
            case Constraint.Absolute absolute:
                StateAbsolute(absolute.Var, absolute.Result);
                break;
            case Constraint.Element element:
                StateElement(element);
                break;
            case Constraint.Table table:
                StateTable(table.Vars, table.Rows);
                break;
            case Constraint.Cardinality cardinality:
                StateCardinality(cardinality);
                break;
            case Constraint.Regular regular:
                StateRegular(regular);
                break;
            case Constraint.Cumulative cumulative:
                RestrictFor(cumulative);
                StateCumulative(cumulative);
                break;
            case Globals.Global global:
                global.Restate(this);
                break;
            default:
                RestrictFor(constraint);
                Keep(constraint);
                break;
        }
    }

    private void RestrictFor(Constraint constraint)
    {
        Domain natural = Domain.Between(0, Domain.Limit);
        switch (constraint)
        {
            case Constraint.Inverse inverse:
                Restrict(Indices(inverse.BackwardFirst, inverse.Backward.Length), inverse.Forward);
                Restrict(Indices(inverse.ForwardFirst, inverse.Forward.Length), inverse.Backward);
                break;
            case Constraint.Circuit circuit:
                Restrict(Indices(circuit.First, circuit.Next.Length), circuit.Next);
                break;
            case Constraint.Cumulative cumulative:
                Restrict(natural, [.. cumulative.Durations, .. cumulative.Demands, cumulative.Capacity]);
                break;
            case Constraint.Disjunctive disjunctive:
                Restrict(natural, disjunctive.Durations);
                break;
        }
    }

    public void Keep(Constraint constraint) => _core.Constraints.Add(constraint);

    public Var Add(Domain domain)
    {
        _isRefuted |= domain.IsEmpty;
        return _core.Add(domain.IsEmpty ? Domain.Boolean : domain);
    }

    public void Restrict(Domain allowed, params ReadOnlySpan<Var> variables)
    {
        foreach (Var variable in variables)
        {
            Domain left = _core[variable].Intersect(allowed);
            _core[variable] = left.IsEmpty ? _core[variable] : left;
            _isRefuted |= left.IsEmpty;
        }
    }

    private long Magnitude(Var variable) => Math.Max(-_core[variable].Min, _core[variable].Max);

    private Var Copy(Var variable, int sign)
    {
        Var copy = Add(sign > 0 ? _core[variable] : Domain.Between(-_core[variable].Max, -_core[variable].Min));
        Keep(new Constraint.Linear([sign, -1], [variable, copy], Relation.Equal, 0));
        return copy;
    }

    /// <summary>States a small equation in two or three variables as a table, by solving it for the largest.</summary>
    private bool TryTabulate(Constraint.Linear equation)
    {
        if (equation.Vars.Length is not (2 or 3) || equation.Weights.Contains(0))
        {
            return false;
        }

        (long Weight, Var Var)[] terms = [.. equation.Weights.Zip(equation.Vars).OrderBy(t => _core[t.Second].Size)];
        double cases = terms[..^1].Aggregate(1.0, (product, term) => product * _core[term.Var].Size);
        if (cases > Math.Min(MaxEquationCases, _spareRows))
        {
            return false;
        }

        List<int> rows = [];
        foreach (int one in _core[terms[0].Var].Values())
        {
            foreach (int two in terms.Length == 3 ? _core[terms[1].Var].Values() : [0])
            {
                Int128 rest = equation.Bound - Math.BigMul(terms[0].Weight, one) - Math.BigMul(terms[1].Weight, two);
                (Int128 last, Int128 remainder) = Int128.DivRem(rest, terms[^1].Weight);
                if (remainder == 0 && _core[terms[^1].Var].Contains(long.CreateSaturating(last)))
                {
                    rows.AddRange(terms.Length == 3 ? [one, two, (int)last] : [one, (int)last]);
                }
            }
        }

        _spareRows -= (long)cases;
        StateTable([.. terms.Select(term => term.Var)], [.. rows]);
        return true;
    }

    private void StateParity(Constraint.Parity parity)
    {
        Var sum = _core.Constant(parity.IsOdd ? 1 : 0);
        for (int place = 0; place < parity.Vars.Length; place++)
        {
            (Var term, Var next) = (parity.Vars[place], Add(Domain.Boolean));
            Keep(new Constraint.Clause([], [sum, term, next]));
            Keep(new Constraint.Clause([sum, term], [next]));
            Keep(new Constraint.Clause([sum, next], [term]));
            Keep(new Constraint.Clause([term, next], [sum]));
            sum = next;
        }

        Restrict(Domain.Between(0, 0), sum);
    }

    private void StateArithmetic(Constraint.Arithmetic arithmetic)
    {
        (Operation operation, Var left, Var right, Var result) = arithmetic;
        if (operation == Operation.Times && (_core[left].Size == 1 || _core[right].Size == 1))
        {
            (Var factor, Var other) = _core[left].Size == 1 ? (left, right) : (right, left);
            Keep(new Constraint.Linear([_core[factor].Min, -1], [other, result], Relation.Equal, 0));
        }
        else if ((double)_core[left].Size * _core[right].Size
            <= (operation == Operation.Times ? MaxProductCases : MaxCases))
        {
            StateTable([left, right, result], [..
                from one in _core[left].Values()
                from two in _core[right].Values()
                let value = Apply(operation, one, two)
                where value is { } known && _core[result].Contains(known)
                from cell in (int[])[one, two, (int)value!]
                select cell]);
        }
        else if (operation is Operation.Times or Operation.Power)
        {
            Keep(arithmetic);
        }
        else
        {
            Var other = Add(Domain.Between(-Magnitude(left), Magnitude(left)));
            (Var quotient, Var remainder) = operation == Operation.Divide ? (result, other) : (other, result);
            StateDivision(left, right, quotient, remainder);
        }
    }

    // dividend = divisor × quotient + remainder, where the remainder is the smaller and has the dividend's sign.
    private void StateDivision(Var dividend, Var divisor, Var quotient, Var remainder)
    {
        Domain towardsZero = Domain.Between(Math.Min(0, _core[dividend].Min), Math.Max(0, _core[dividend].Max));
        (Var product, Var isNegative) = (Add(towardsZero), Add(Domain.Boolean));
        Restrict(towardsZero, remainder);
        StateArithmetic(new Constraint.Arithmetic(Operation.Times, divisor, quotient, product));
        Keep(new Constraint.Linear([1, 1, -1], [product, remainder, dividend], Relation.Equal, 0));
        Keep(new Constraint.Linear([1, -1], [MagnitudeOf(remainder), MagnitudeOf(divisor)], Relation.AtMost, -1));
        Keep(new Constraint.Linear([1], [dividend], Relation.AtMost, -1, new Condition(isNegative, IsExact: true)));
        Keep(new Constraint.Linear([1], [remainder], Relation.AtMost, 0, new Condition(isNegative, IsExact: false)));
        Keep(new Constraint.Linear([-1, -Magnitude(remainder)], [remainder, isNegative], Relation.AtMost, 0));
    }

    private Var MagnitudeOf(Var variable)
    {
        if (_core[variable].Min >= 0)
        {
            return variable;
        }

        Var magnitude = Add(Domain.Between(0, Magnitude(variable)));
        StateAbsolute(variable, magnitude);
        return magnitude;
    }

    private void StateAbsolute(Var variable, Var result)
    {
        Restrict(Domain.Between(0, Domain.Limit), result);
        if (_core[variable].Size <= MaxCases)
        {
            StateTable(
                [variable, result], [.. _core[variable].Values().SelectMany(value => (int[])[value, Math.Abs(value)])]);
        }
        else
        {
            Keep(new Constraint.Extreme([variable, Copy(variable, -1)], result, IsMaximum: true));
        }
    }

    private void StateElement(Constraint.Element element)
    {
        (Var index, int first, Var[] items, Var result) = element;
        Domain picking = _core[index].Intersect(Indices(first, items.Length));
        Restrict(picking, index);
        if (picking.Values().All(value => _core[items[value - first]].Size == 1))
        {
            StateTable([index, result], [.. picking.Values().SelectMany(
                value => (int[])[value, _core[items[value - first]].Min])]);
        }
        else
        {
            Keep(element);
        }
    }

    private void StateTable(Var[] variables, int[] rows)
    {
        for (int column = 0; column < variables.Length; column++)
        {
            IEnumerable<int> rowStarts = Enumerable.Range(0, rows.Length / variables.Length);
            Restrict(Domain.Of(rowStarts.Select(row => rows[(row * variables.Length) + column]).Distinct()),
                variables[column]);
        }

        HashSet<Var> seen = [];
        Keep(new Constraint.Table([.. variables.Select(x => seen.Add(x) ? x : Copy(x, 1))], rows));
    }

    // A table for each step, over the states before and after it, prunes all that the automaton can.
    private void StateRegular(Constraint.Regular regular)
    {
        int[] rows = [.. regular.Moves.Index().Where(move => move.Item > 0).SelectMany(
            move => (int[])[(move.Index / regular.Symbols) + 1, (move.Index % regular.Symbols) + 1, move.Item])];
        Var state = Add(Domain.Between(regular.Start, regular.Start));
        foreach (Var symbol in regular.Vars)
        {
            Var next = Add(Domain.Between(1, Domain.Limit));
            StateTable([state, symbol, next], rows);
            state = next;
        }

        Restrict(regular.Accepting, state);
    }

    private void StateCardinality(Constraint.Cardinality cardinality)
    {
        (Var[] variables, int[] values, Var[] counts, bool isClosed) = cardinality;
        Domain counted = Domain.Of(values);
        Restrict(isClosed ? counted : Domain.Unbounded, variables);
        Restrict(Domain.Between(0, variables.Length), counts);
        ILookup<int, Var> able = variables
            .SelectMany(x => _core[x].Intersect(counted).Values(), (x, value) => (Var: x, Value: value))
            .ToLookup(pair => pair.Value, pair => pair.Var);
        foreach ((int value, Var count) in values.Zip(counts))
        {
            Var[] takers = [.. able[value].Select(x => Is(x, value))];
            Keep(new Constraint.Linear([.. takers.Select(_ => 1L), -1], [.. takers, count], Relation.Equal, 0));
        }

        // A redundant constraint on the sum of the counts prunes what no single count can.
        bool countsAll = variables.All(x => _core[x].Intersect(counted) == _core[x]);
        if (counted.Size == values.Length)
        {
            Keep(new Constraint.Linear(
                [.. counts.Select(_ => 1L)], counts, countsAll ? Relation.Equal : Relation.AtMost, variables.Length));
        }

        if (counted.Size == values.Length && countsAll && values.All(value => Math.Abs(value) <= short.MaxValue))
        {
            Keep(new Constraint.Linear(
                [.. values.Select(value => (long)value), .. variables.Select(_ => -1L)], [.. counts, .. variables],
                Relation.Equal, 0));
        }
    }

    // Tasks that each demand more than half of the capacity run one at a time, which edge finding can use.
    private void StateCumulative(Constraint.Cumulative tasks)
    {
        int capacity = _core[tasks.Capacity].Max;
        bool IsLarge(int task) => _core[tasks.Demands[task]] is var demand && demand.Max <= capacity
            && (2L * demand.Min > capacity || (demand is { Min: 0, Size: 2 } && 2L * demand.Max > capacity
                && _core[tasks.Durations[task]].Size == 1));
        int[] large = [.. Enumerable.Range(0, tasks.Starts.Length).Where(IsLarge)];
        bool isWorthIt = large.Length is > 2 and <= MaxLargeTasks;
        if (isWorthIt)
        {
            Keep(new Constraint.Disjunctive(
                [.. large.Select(task => tasks.Starts[task])],
                [.. large.Select(task => UsedDuration(tasks.Durations[task], tasks.Demands[task]))], IsStrict: false));
        }

        if (!isWorthIt || large.Length < tasks.Starts.Length || _core[tasks.Capacity].Size > 1)
        {
            Keep(tasks);
        }
    }

    /// <summary>A task's duration, or 0 while its demand is 0. Then both have only one other value.</summary>
    private Var UsedDuration(Var duration, Var demand)
    {
        if (_core[demand].Min > 0)
        {
            return duration;
        }

        Var used = Add(Domain.Of([0, _core[duration].Min]));
        StateTable([demand, used], [0, 0, _core[demand].Max, _core[duration].Min]);
        return used;
    }
}
