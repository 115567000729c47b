using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>
/// A variable with no bound is searched only up to <see cref="Domain.Limit"/>. An exhausted search is a proof only if
/// the constraints themselves keep it within that, which this tries to show by interval arithmetic with infinities.
/// </summary>
internal sealed class OpenBounds
{
    // Passes alternate in direction, so a chain of definitions in either order needs two.
    private const int MaxPasses = 50;

    private readonly (double Min, double Max)[] _bounds;
    private bool _hasNarrowed;
    private bool _isRefuted;

    private OpenBounds(Statement statement)
    {
        _bounds = new (double, double)[statement.VariableCount];
        for (int x = 0; x < _bounds.Length; x++)
        {
            _bounds[x] = (double.NegativeInfinity, double.PositiveInfinity);
            Confine(new Var(x), statement[new Var(x)]);
        }
    }

    /// <summary>A variable that might pass the limit in a solution that beats a cost; null if none can.</summary>
    public static Var? Find(Statement statement, long cost)
    {
        var bounds = new OpenBounds(statement);
        if (cost < long.MaxValue && statement.Objective is { High: null } goal)
        {
            bounds.Narrow(goal.Var, goal.IsMaximum ? 1.0 - cost : null, goal.IsMaximum ? null : cost - 1.0);
        }

        List<Constraint> constraints = statement.Constraints;
        for (int pass = 0; pass < MaxPasses && bounds._hasNarrowed && bounds.FirstOpen() is not null; pass++)
        {
            bounds._hasNarrowed = false;
            for (int place = 0; place < constraints.Count; place++)
            {
                bounds.Infer(constraints[pass % 2 == 0 ? place : constraints.Count - 1 - place]);
            }
        }

        return bounds.FirstOpen();
    }

    private Var? FirstOpen()
    {
        int open = Array.FindIndex(_bounds, its => its.Min < -Domain.Limit || its.Max > Domain.Limit);
        return _isRefuted || open < 0 ? null : new Var(open);
    }

    private double Min(Var x) => _bounds[x.Index].Min;

    private double Max(Var x) => _bounds[x.Index].Max;

    private double Magnitude(Var x) => Math.Max(-Min(x), Max(x));

    private void Narrow(Var x, double? min, double? max)
    {
        (double Min, double Max) old = _bounds[x.Index];
        (double Min, double Max) now = (min > old.Min ? min.Value : old.Min, max < old.Max ? max.Value : old.Max);
        _bounds[x.Index] = now;
        _hasNarrowed |= now != old;
        _isRefuted |= now.Min > now.Max;
    }

    private void Confine(Var x, Domain domain)
    {
        _isRefuted |= domain.IsEmpty;
        if (!domain.IsEmpty)
        {
            Narrow(x, domain.IsOpenBelow ? null : domain.Min, domain.IsOpenAbove ? null : domain.Max);
        }

        _hasNarrowed = true;
    }

    private void Confine(IEnumerable<Var> variables, double min, double? max)
    {
        foreach (Var x in variables)
        {
            Narrow(x, min, max);
        }
    }

    private void Infer(Constraint constraint)
    {
        switch (constraint)
        {
            case Constraint.Linear { Relation: not Relation.NotEqual } linear when Holds(linear.When):
                InferAtMost(linear, 1);
                InferAtMost(linear, linear.Relation == Relation.Equal ? -1 : 1);
                break;
            case Constraint.Member member when Holds(member.When):
                Confine(member.Var, member.Values);
                break;
            case Constraint.Arithmetic arithmetic:
                InferArithmetic(arithmetic);
                break;
            case Constraint.Absolute(var x, var result):
                Narrow(result, 0, Magnitude(x));
                Narrow(x, -Max(result), Max(result));
                break;
            case Constraint.Extreme(var items, var result, var isMaximum):
                Narrow(
                    result, isMaximum ? items.Max(Min) : items.Min(Min), isMaximum ? items.Max(Max) : items.Min(Max));
                Array.ForEach(items, x => Narrow(x, isMaximum ? null : Min(result), isMaximum ? Max(result) : null));
                break;
            case Constraint.Element(var index, var first, { Length: > 0 } items, var result):
                Narrow(index, first, first + (items.Length - 1.0));
                Narrow(result, items.Min(Min), items.Max(Max));
                break;
            case Constraint.Table(var variables, var rows):
                Confine(variables, rows.DefaultIfEmpty().Min(), rows.DefaultIfEmpty().Max());
                break;
            case Constraint.Cardinality(var variables, var values, var counts, var isClosed):
                Confine(counts, 0, variables.Length);
                Confine(isClosed ? variables : [], values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());
                break;
            case Constraint.Inverse(var forward, var forwardFirst, var backward, var backwardFirst):
                Confine(forward, backwardFirst, (double)backwardFirst + backward.Length);
                Confine(backward, forwardFirst, (double)forwardFirst + forward.Length);
                break;
            case Constraint.Regular regular:
                Confine(regular.Vars, 1, regular.Symbols);
                break;
            case Constraint.Circuit(var next, var first):
                Confine(next, first, (double)first + next.Length);
                break;
            case Constraint.Cumulative cumulative:
                Confine([.. cumulative.Durations, .. cumulative.Demands, cumulative.Capacity], 0, null);
                break;
            case Globals.Count count:
                Narrow(count.Total, 0, count.Vars.Length);
                break;
            case Globals.BinPacking(var loads, var first, var bins, var weights):
                Confine(bins, first, (double)first + loads.Length);
                Confine(loads, weights.Sum(it => Math.Min(0.0, it)), weights.Sum(it => Math.Max(0.0, it)));
                break;
            case Constraint.Disjunctive disjunctive:
                Confine(disjunctive.Durations, 0, null);
                break;
        }
    }

    private bool Holds(Condition? condition) => condition is null || Min(condition.Flag) >= 1;

    // Each term is at most the bound less the least of the others.
    private void InferAtMost(Constraint.Linear linear, int sign)
    {
        double[] least = [.. linear.Vars.Select((x, place) => (sign * (double)linear.Weights[place]) switch
        {
            > 0 and var weight => weight * Min(x),
            < 0 and var weight => weight * Max(x),
            _ => 0,
        })];
        int infinite = least.Count(double.IsInfinity);
        double room = (sign * (double)linear.Bound) - least.Where(double.IsFinite).Sum();
        double rounding = 1e-12 * (Math.Abs((double)linear.Bound) + least.Where(double.IsFinite).Sum(Math.Abs));
        for (int place = 0; place < least.Length; place++)
        {
            double weight = sign * (double)linear.Weights[place];
            if (weight != 0 && infinite == (double.IsFinite(least[place]) ? 0 : 1))
            {
                double edge = (room + rounding + (infinite == 0 ? least[place] : 0)) / weight;
                Narrow(
                    linear.Vars[place], weight < 0 ? Math.Ceiling(edge) : null, weight > 0 ? Math.Floor(edge) : null);
            }
        }
    }

    private void InferArithmetic(Constraint.Arithmetic arithmetic)
    {
        (Operation operation, Var left, Var right, Var result) = arithmetic;
        double most = operation switch
        {
            Operation.Times => Magnitude(left) * Magnitude(right),
            Operation.Divide => Magnitude(left),
            Operation.Modulo => Math.Min(Magnitude(left), Magnitude(right)),
            _ => Math.Pow(Math.Max(1, Magnitude(left)), Math.Max(0, Max(right))),
        };
        Narrow(result, Min(left) >= 0 && Min(right) >= 0 ? 0 : -most, most);
        if (operation == Operation.Times)
        {
            InferFactor(left, right, result);
            InferFactor(right, left, result);
        }
        else if (operation == Operation.Divide)
        {
            double dividend = (Magnitude(result) + 1) * Magnitude(right);
            Narrow(left, -dividend, dividend);
        }
    }

    // A factor is no larger than the product, unless the other factor is 0.
    private void InferFactor(Var factor, Var other, Var product)
    {
        if (factor == other || Min(other) > 0 || Max(other) < 0 || Min(product) > 0 || Max(product) < 0)
        {
            Narrow(factor, -Magnitude(product), Magnitude(product));
        }
    }
}
