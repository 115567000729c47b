namespace Tailcut.Solvers.Constraints.Stating;

/// <summary>
/// Gives a variable values past 32 bits, as two digits in base <see cref="Statement.Radix"/>. That is possible if it
/// stands only in sums, as an objective or a subtotal does, and it leaves every domain and atom of the engine narrow.
/// </summary>
internal static class WideValues
{
    /// <summary>The largest magnitude of a wide value.</summary>
    public const long Limit = 1L << 58;

    /// <summary>Widens those of the variables that can be.</summary>
    public static void Widen(Statement statement, Dictionary<Var, (long Min, long Max)> ranges)
    {
        HashSet<Var> refused = [.. ranges.Keys.Where(x => ranges[x].Min < -Limit || ranges[x].Max > Limit)];
        foreach (Constraint constraint in ranges.Count > 0 ? statement.Constraints : [])
        {
            refused.UnionWith(constraint is Constraint.Linear linear && Fits(statement, linear, ranges)
                ? []
                : constraint.Scope().Where(ranges.ContainsKey));
        }

        Dictionary<Var, Var> highs = [];
        foreach ((Var x, (long min, long max)) in ranges.Where(range => !refused.Contains(range.Key)))
        {
            statement[x] = Domain.Between(0, Statement.Radix - 1);
            statement.HighDigits[x] = highs[x] =
                statement.Add(Domain.Between(Statement.DigitsOf(min).High, Statement.DigitsOf(max).High));
            statement.Derived.AddRange(x, highs[x]);
            statement.Hints.Remove(x);
            statement.Constraints.Add(new Constraint.Linear([1], [x], Relation.AtMost, max));
            statement.Constraints.Add(new Constraint.Linear([-1], [x], Relation.AtMost, -min));
        }

        for (int place = 0; highs.Count > 0 && place < statement.Constraints.Count; place++)
        {
            if (statement.Constraints[place] is Constraint.Linear linear && linear.Vars.Any(highs.ContainsKey))
            {
                (long Weight, Var Var)[] wide =
                    [.. linear.Weights.Zip(linear.Vars).Where(it => highs.ContainsKey(it.Second))];
                statement.Constraints[place] = linear with
                {
                    Weights = [.. linear.Weights, .. wide.Select(term => term.Weight * Statement.Radix)],
                    Vars = [.. linear.Vars, .. wide.Select(term => highs[term.Var])],
                };
            }
        }

        // An order of search takes the upper digit first.
        Var[] Digits(Var[] variables) =>
            [.. variables.SelectMany(x => highs.TryGetValue(x, out Var high) ? [high, x] : (Var[])[x])];
        for (int place = 0; highs.Count > 0 && place < statement.Phases.Count; place++)
        {
            statement.Phases[place] = statement.Phases[place] with { Vars = Digits(statement.Phases[place].Vars) };
        }

        statement.Shown = statement.Shown is { } shown && highs.Count > 0 ? Digits(shown) : statement.Shown;
        statement.Objective = statement.Objective is { } goal && highs.TryGetValue(goal.Var, out Var upper)
            ? goal with { High = upper }
            : statement.Objective;
    }

    private static bool Fits(
        Statement statement, Constraint.Linear linear, Dictionary<Var, (long Min, long Max)> ranges)
    {
        double Magnitude(Var x) => ranges.TryGetValue(x, out (long Min, long Max) range)
            ? Math.Max(-(double)range.Min, range.Max) + (2.0 * Statement.Radix)
            : statement[x] is { IsEmpty: false } domain ? Math.Max(-domain.Min, domain.Max) : 0;
        return Math.Abs((double)linear.Bound)
            + linear.Weights.Zip(linear.Vars)
                .Sum(term => Math.Abs((double)term.First) * Magnitude(term.Second)) < 4.0 * Limit;
    }
}
