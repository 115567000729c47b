using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Neighbourhoods;

/// <summary>
/// What is left of a problem in a store whose propagators are at rest: the open variables, numbered afresh, and their
/// constraints. An engine for it is set up in time that follows its own size.
/// </summary>
internal sealed class Residual
{
    private readonly Store _store;
    private readonly int[] _fixedValues;

    // By variable of the whole problem, its number here plus one, or 0.
    private readonly int[] _numbers;

    public Residual(Statement core, Objective objective, ConstraintGraph graph, Store store)
    {
        (_store, _numbers, _fixedValues) = (store, new int[core.VariableCount], new int[core.VariableCount]);
        bool[] isTaken = new bool[core.Constraints.Count];
        for (int x = 0; x < core.VariableCount; x++)
        {
            _fixedValues[x] = store.Min(x);
            if (!store.IsFixed(x))
            {
                VarOf(new Var(x));
                foreach (int constraint in graph.ConstraintsOf[x])
                {
                    isTaken[constraint] = true;
                }
            }
        }

        for (int constraint = 0; constraint < isTaken.Length; constraint++)
        {
            if (isTaken[constraint])
            {
                Add(core.Constraints[constraint]);
            }
        }

        Statement.Objective = objective.Map(VarOf);
    }

    public Statement Statement { get; } = new();

    /// <summary>By variable here, the one of the whole problem.</summary>
    public List<int> Origins { get; } = [];

    /// <summary>The tasks of each resource of a problem. Those of a disjunctive one have no demands.</summary>
    public static IEnumerable<(Var[] Starts, Var[] Durations, Var[] Demands)> Resources(Statement statement) =>
        statement.Constraints.OfType<Constraint.Cumulative>().Select(it => (it.Starts, it.Durations, it.Demands))
            .Concat(statement.Constraints.OfType<Constraint.Disjunctive>()
                .Select(it => (it.Starts, it.Durations, Array.Empty<Var>())));

    public Var VarOf(Var x)
    {
        if (_numbers[x.Index] == 0)
        {
            _numbers[x.Index] = Statement.Add(_store.Left(x.Index)).Index + 1;
            Origins.Add(x.Index);
        }

        return new Var(_numbers[x.Index] - 1);
    }

    /// <summary>Adds a constraint that is stated on the variables of the whole problem.</summary>
    public void Add(Constraint constraint)
    {
        switch (constraint)
        {
            case Constraint.Clause { When: null } clause when IsMet(clause):
            case Constraint.Linear { When: { IsExact: false } when } when _store.Max(when.Flag.Index) == 0:
                break;
            case Constraint.Linear { Vars.Length: > 3 } linear:
                Statement.Constraints.Add(WithoutFixed(linear).Map(VarOf));
                break;
            default:
                Statement.Constraints.Add(constraint.Map(VarOf));
                break;
        }
    }

    /// <summary>The solution of the whole problem that one of this stands for.</summary>
    public int[] Lift(int[] values)
    {
        int[] whole = [.. _fixedValues];
        for (int x = 0; x < Origins.Count; x++)
        {
            whole[Origins[x]] = values[x];
        }

        return whole;
    }

    private bool IsMet(Constraint.Clause clause) => Array.Exists(clause.Positive, x => _store.Min(x.Index) == 1)
        || Array.Exists(clause.Negative, x => _store.Max(x.Index) == 0);

    private Constraint.Linear WithoutFixed(Constraint.Linear linear)
    {
        (List<long> weights, List<Var> open, long bound) = ([], [], linear.Bound);
        for (int place = 0; place < linear.Vars.Length; place++)
        {
            (long weight, Var x) = (linear.Weights[place], linear.Vars[place]);
            if (_store.IsFixed(x.Index))
            {
                bound -= weight * _store.Min(x.Index);
            }
            else
            {
                weights.Add(weight);
                open.Add(x);
            }
        }

        return linear with { Weights = [.. weights], Vars = [.. open], Bound = bound };
    }
}
