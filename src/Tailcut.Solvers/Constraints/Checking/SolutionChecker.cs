using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Checking;

/// <summary>
/// Tests values against the plain definition of each constraint. It shares nothing with the propagators, so a fault
/// in one of them cannot reach the user as an answer.
/// </summary>
internal readonly ref struct SolutionChecker
{
    private readonly ReadOnlySpan<int> _values;

    private SolutionChecker(ReadOnlySpan<int> values) => _values = values;

    private int this[Var variable] => _values[variable.Index];

    /// <summary>What is wrong with a value for each variable, or null if they are a solution.</summary>
    public static string? Fault(Statement statement, ReadOnlySpan<int> values)
    {
        if (values.Length < statement.VariableCount)
        {
            return $"there are {values.Length} values for {statement.VariableCount} variables";
        }

        for (int index = 0; index < statement.VariableCount; index++)
        {
            if (!statement[new Var(index)].Contains(values[index]))
            {
                return $"variable {index} is {values[index]}, which is outside its domain";
            }
        }

        var checker = new SolutionChecker(values);
        for (int index = 0; index < statement.Constraints.Count; index++)
        {
            if (!checker.Holds(statement.Constraints[index]))
            {
                return $"constraint {index} ({statement.Constraints[index].GetType().Name}) does not hold";
            }
        }

        return null;
    }

    private static long? Apply(Operation operation, long left, long right) => operation switch
    {
        Operation.Times => left * right,
        Operation.Divide => right == 0 ? null : left / right,
        Operation.Modulo => right == 0 ? null : left % right,
        _ => Power(left, right),
    };

    // A power past 32 bits equals no variable, so it need not be exact.
    private static long? Power(long number, long exponent) => (number, exponent) switch
    {
        (_, 0) or (1, _) => 1,
        (-1, _) => exponent % 2 == 0 ? 1 : -1,
        (0, < 0) => null,
        (0, _) or (_, < 0) => 0,
        _ when Math.Pow(Math.Abs(number), exponent) > 1e12 => null,
        _ => number * Power(number, exponent - 1),
    };

    private bool Holds(Constraint constraint) => constraint switch
    {
        Constraint.Clause it => Meets(it.When, Count(it.Positive, 1) > 0 || Count(it.Negative, 0) > 0),
        Constraint.Parity it => (Count(it.Vars, 1) % 2 == 1) == it.IsOdd,
        Constraint.Linear it => Meets(it.When, Compares(it)),
        Constraint.Member it => Meets(it.When, it.Values.Contains(this[it.Var])),
        Constraint.Arithmetic it => Apply(it.Operation, this[it.Left], this[it.Right]) == this[it.Result],
        Constraint.Absolute it => Math.Abs(this[it.Var]) == this[it.Result],
        Constraint.Extreme it => (it.IsMaximum ? Of(it.Vars).Max() : Of(it.Vars).Min()) == this[it.Result],
        Constraint.Element it => At(it.Items, it.First, this[it.Index]) == this[it.Result],
        Constraint.AllDifferent it => AllDiffer(it.Vars),
        Constraint.Table it => HasRow(it),
        Constraint.Cardinality it => CountsMatch(it),
        Constraint.Inverse it => LeadsBack(it.Forward, it.ForwardFirst, it.Backward, it.BackwardFirst)
            && LeadsBack(it.Backward, it.BackwardFirst, it.Forward, it.ForwardFirst),
        Constraint.Regular it => Accepts(it),
        Constraint.Circuit it => IsOneCycle(it),
        Constraint.Cumulative it => FitsCapacity(it),
        Constraint.Disjunctive it => NeverOverlaps(it),
        Globals.Global it => it.Holds(Lookup(it.Scope())),
        _ => throw new ArgumentOutOfRangeException(nameof(constraint), constraint, "No definition is known."),
    };

    private bool Meets(Condition? condition, bool holds) =>
        condition is null || this[condition.Flag] == 1 ? holds : !(condition.IsExact && holds);

    private int[] Of(Var[] variables)
    {
        int[] values = new int[variables.Length];
        for (int place = 0; place < values.Length; place++)
        {
            values[place] = this[variables[place]];
        }

        return values;
    }

    private Func<Var, int> Lookup(Var[] scope)
    {
        Dictionary<Var, int> values = scope.Zip(Of(scope)).Distinct().ToDictionary();
        return variable => values[variable];
    }

    private int? At(Var[] items, int first, long index) =>
        index >= first && index - first < items.Length ? this[items[index - first]] : null;

    private int Count(Var[] variables, int value)
    {
        int count = 0;
        foreach (Var variable in variables)
        {
            count += this[variable] == value ? 1 : 0;
        }

        return count;
    }

    private bool Compares(Constraint.Linear linear)
    {
        Int128 sum = 0;
        for (int term = 0; term < linear.Vars.Length; term++)
        {
            sum += Math.BigMul(linear.Weights[term], (long)this[linear.Vars[term]]);
        }

        return linear.Relation switch
        {
            Relation.AtMost => sum <= linear.Bound,
            Relation.Equal => sum == linear.Bound,
            _ => sum != linear.Bound,
        };
    }

    private bool AllDiffer(Var[] variables)
    {
        int[] values = Of(variables);
        Array.Sort(values);
        for (int place = 1; place < values.Length; place++)
        {
            if (values[place - 1] == values[place])
            {
                return false;
            }
        }

        return true;
    }

    private bool HasRow(Constraint.Table table)
    {
        int[] values = Of(table.Vars);
        for (int start = 0; start < table.Rows.Length; start += values.Length)
        {
            if (table.Rows.AsSpan(start, values.Length).SequenceEqual(values))
            {
                return true;
            }
        }

        return false;
    }

    private bool CountsMatch(Constraint.Cardinality cardinality)
    {
        Dictionary<int, int> counts = Of(cardinality.Vars).CountBy(value => value).ToDictionary();
        return cardinality.Values.Select(value => counts.GetValueOrDefault(value)).SequenceEqual(Of(cardinality.Counts))
            && !(cardinality.IsClosed && counts.Keys.Except(cardinality.Values).Any());
    }

    private bool LeadsBack(Var[] from, int fromFirst, Var[] to, int toFirst)
    {
        for (int place = 0; place < from.Length; place++)
        {
            if (At(to, toFirst, this[from[place]]) != (long)fromFirst + place)
            {
                return false;
            }
        }

        return true;
    }

    private bool Accepts(Constraint.Regular automaton)
    {
        int state = automaton.Start;
        foreach (int symbol in Of(automaton.Vars))
        {
            bool canMove = state != 0 && symbol >= 1 && symbol <= automaton.Symbols;
            state = canMove ? automaton.Moves[((state - 1) * automaton.Symbols) + symbol - 1] : 0;
        }

        return state != 0 && automaton.Accepting.Contains(state);
    }

    // The walk from the first visited node must come home when it has seen them all, and no sooner.
    private bool IsOneCycle(Constraint.Circuit circuit)
    {
        int[] visited = [.. Of(circuit.Next).Select((next, place) => (Next: next, Node: circuit.First + place))
            .Where(it => !circuit.MaySkip || it.Next != it.Node).Select(it => it.Node)];
        int node = visited.FirstOrDefault();
        for (int step = 1; step <= visited.Length; step++)
        {
            if (At(circuit.Next, circuit.First, node) is not { } next
                || (next == visited[0]) != (step == visited.Length))
            {
                return false;
            }

            node = next;
        }

        return true;
    }

    private bool FitsCapacity(Constraint.Cumulative tasks)
    {
        List<(long Time, int Change)> events = [];
        foreach ((int start, int duration, int demand) in Of(tasks.Starts).Zip(Of(tasks.Durations), Of(tasks.Demands)))
        {
            if (duration < 0 || demand < 0)
            {
                return false;
            }

            events.AddRange((start, demand), ((long)start + duration, -demand));
        }

        // At one time, the ends come before the starts.
        events.Sort();
        long load = 0;
        long peak = 0;
        foreach ((_, int change) in events)
        {
            peak = Math.Max(peak, load += change);
        }

        return peak <= this[tasks.Capacity];
    }

    private bool NeverOverlaps(Constraint.Disjunctive tasks)
    {
        long free = long.MinValue;
        foreach ((int start, int duration) in Of(tasks.Starts).Zip(Of(tasks.Durations)).Order())
        {
            if (duration != 0 || tasks.IsStrict)
            {
                if (duration < 0 || start < free)
                {
                    return false;
                }

                free = (long)start + duration;
            }
        }

        return true;
    }
}
