using Tailcut.Solvers.Constraints.Optimising;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Neighbourhoods;

/// <summary>How a neighbourhood chooses the variables to free.</summary>
internal enum Selection
{
    Random,

    /// <summary>A few runs of variables that follow each other in the group's order.</summary>
    Runs,

    /// <summary>Those that share constraints with a random one.</summary>
    Connected,

    /// <summary>Those that share constraints with a term which the solution pays for.</summary>
    Costly,

    /// <summary>All that have one of a few values, such as the items of some bins.</summary>
    SameValue,
}

/// <summary>
/// Variables that together settle most of a solution. A neighbourhood frees some of them and keeps the others, and all
/// variables outside the group are free.
/// </summary>
/// <param name="Arrange">
/// Gives the group's variables in a solution, in an order in which neighbours are related.
/// </param>
/// <param name="Selections">The ways of choosing among them that make sense.</param>
internal sealed record DecisionGroup(Func<int[], int[]> Arrange, params Selection[] Selections)
{
    private const int MinSize = 8;

    /// <summary>Whether the variables are start times, of which only the order is kept.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>The groups that a problem's structure suggests, given one of its solutions.</summary>
    public static IEnumerable<DecisionGroup> Of(
        Statement statement, Domain[] domains, ObjectiveTerms terms, int[] found)
    {
        int[] Open(IEnumerable<Var> variables) =>
            [.. variables.Select(x => x.Index).Distinct().Where(x => x < found.Length && domains[x].Size > 1)];

        int[] starts = Open(Residual.Resources(statement).SelectMany(resource => resource.Starts));
        if (starts.Length >= MinSize)
        {
            yield return new(values => [.. starts.OrderBy(x => values[x])], Selection.Runs, Selection.Random,
                Selection.Connected)
            { KeepsOrder = true };
        }

        Constraint.Circuit[] circuits = [.. statement.Constraints.OfType<Constraint.Circuit>()];
        if (Open(circuits.SelectMany(circuit => circuit.Next)).Length >= MinSize)
        {
            yield return new(
                values => Open(circuits.SelectMany(circuit => InOrderOfTravel(circuit, values))),
                Selection.Runs, Selection.Random);
        }

        int[] all = Open(Decisions(statement, terms, domains));
        int[] flags = Array.FindAll(all, x => domains[x] is { Min: 0, Max: 1 }), numbers = [.. all.Except(flags)];
        int[] first = Open(statement.Phases.Take(1).SelectMany(phase => phase.Vars));
        List<int[]> lists = [all];
        foreach (int[] list in (int[][])[numbers, first])
        {
            lists.AddRange(list.Length >= MinSize && !lists.Exists(it => it.Length == list.Length) ? [list] : []);
        }

        foreach (int[] list in lists.Where(list => list.Length > 0))
        {
            Selection[] byValue = list.Count(x => domains[x].Size > 2) > list.Length / 2 ? [Selection.SameValue] : [];
            yield return new(
                _ => list, [Selection.Connected, Selection.Runs, Selection.Random, Selection.Costly, .. byValue]);
        }

        // Where few Booleans are true, those are the choices, and the others follow from them.
        if (flags.Length >= MinSize && flags.Count(x => found[x] == 1) < 0.4 * flags.Length)
        {
            yield return new(
                values => Array.FindAll(flags, x => values[x] == 1), Selection.Random, Selection.Runs,
                Selection.Connected);
        }
    }

    private static Var[] Decisions(Statement statement, ObjectiveTerms terms, Domain[] domains)
    {
        Var[] named = statement.Phases.Count > 0
            ? [.. statement.Phases.SelectMany(phase => phase.Vars)]
            : [.. Enumerable.Range(0, statement.VariableCount).Select(x => new Var(x)).Except(statement.Derived)];
        named = [.. named.Except(statement.Objective!.Digits).Where(x => domains[x.Index].Size > 1)];
        Var[] causes = [.. named.Except(terms.Slack.Select(term => new Var(term.Var)))];
        return causes.Length >= Math.Max(2, named.Length / 10) ? causes : named;
    }

    private static IEnumerable<Var> InOrderOfTravel(Constraint.Circuit circuit, int[] values)
    {
        bool[] isSeen = new bool[circuit.Next.Length];
        for (int start = 0; start < isSeen.Length; start++)
        {
            for (int node = start; !isSeen[node]; node = values[circuit.Next[node].Index] - circuit.First)
            {
                isSeen[node] = true;
                yield return circuit.Next[node];
            }
        }
    }
}
