namespace Tailcut.Solvers.Planning;

/// <summary>Carries out a plan on the problem as it was read. It shares no code with grounding or search.</summary>
internal sealed class PlanChecker(PlanningProblem problem)
{
    private readonly HashSet<string> _state = [.. problem.Initial.Select(atom => Key(atom, []))];
    private readonly Dictionary<string, decimal> _values = problem.Values
        .GroupBy(entry => Key(entry.Term, [])).ToDictionary(same => same.Key, same => same.Last().Value);

    /// <summary>The total cost after the actions so far.</summary>
    public decimal Cost { get; private set; } = problem.InitialCost ?? 0;

    /// <summary>Why the actions are no plan, or null if they are one. Call it once.</summary>
    public string? FindFault(IEnumerable<PlanAction> actions)
    {
        Dictionary<string, int> objects = problem.Objects.Index()
            .ToDictionary(o => o.Item, o => o.Index, StringComparer.OrdinalIgnoreCase);
        Dictionary<string, Schema> schemas =
            problem.Schemas.ToDictionary(schema => schema.Name, StringComparer.OrdinalIgnoreCase);
        foreach ((int index, PlanAction action) in actions.Index())
        {
            int[] arguments = [.. action.Arguments.Select(name => objects.GetValueOrDefault(name, -1))];
            if (!schemas.TryGetValue(action.Name, out Schema? schema) || schema.Ranges.Length != arguments.Length
                || schema.Ranges.Where((range, i) => !range.Contains(arguments[i])).Any())
            {
                return $"Action {index + 1}, {action}, is not an action of this problem.";
            }

            if (!Holds(schema.Precondition, arguments))
            {
                return $"Action {index + 1}, {action}, has a false precondition.";
            }

            Apply(schema, arguments);
        }

        return Holds(problem.Goal, []) ? null : "The goal does not hold at the end.";
    }

    private static string Key(Condition atom, int[] arguments) =>
        $"{atom.Predicate}:{string.Join(',', Objects(atom, arguments))}";

    private static IEnumerable<int> Objects(Condition atom, int[] arguments) =>
        atom.Terms.Select(term => term < 0 ? arguments[~term] : term);

    private void Apply(Schema schema, int[] arguments)
    {
        (List<string> deleted, List<string> added) = ([], []);
        foreach (Effect effect in schema.Effects)
        {
            IEnumerable<int[]> bindings = effect.Ranges.Aggregate<IReadOnlySet<int>, IEnumerable<int[]>>(
                [arguments],
                (outer, range) => outer.SelectMany(bound => range.Select(value => (int[])[.. bound, value])));
            foreach (int[] bound in bindings.Where(bound => Holds(effect.When, bound)))
            {
                Cost += effect.CostFunction is { } term ? _values.GetValueOrDefault(Key(term, bound)) : effect.Cost;
                if (effect.Change is { } change)
                {
                    (change.IsPositive ? added : deleted).Add(Key(change, bound));
                }
            }
        }

        // PDDL deletes first, so what is both deleted and added stays true.
        _state.ExceptWith(deleted);
        _state.UnionWith(added);
        Cost += problem.InitialCost is null ? 1 : 0;
    }

    private bool Holds(Proposition proposition, int[] arguments) => proposition switch
    {
        Junction { IsAll: true } all => all.Parts.All(part => Holds(part, arguments)),
        Junction any => any.Parts.Any(part => Holds(part, arguments)),
        Quantified { IsAll: true } all =>
            all.Range.All(value => Holds(all.Body, [.. arguments[..all.Variable], value])),
        Quantified any => any.Range.Any(value => Holds(any.Body, [.. arguments[..any.Variable], value])),
        Condition { Predicate: Condition.Equality } equal =>
            equal.IsPositive == (Objects(equal, arguments).Distinct().Count() == 1),
        _ => ((Condition)proposition).IsPositive == _state.Contains(Key((Condition)proposition, arguments)),
    };
}
