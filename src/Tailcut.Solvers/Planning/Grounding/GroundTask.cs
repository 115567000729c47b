namespace Tailcut.Solvers.Planning.Grounding;

/// <summary>
/// A problem with no parameters and no negation, cut down to what can change and can matter to the goal. Where a
/// condition wants an atom false, that atom's absence is a fact of its own.
/// </summary>
internal sealed class GroundTask
{
    /// <summary>The planning graph keeps a bit for every two facts.</summary>
    public const int MaxFacts = 40_000;

    private GroundTask(bool[] initial, GroundFormula goal, Operator[] actions, int[] distances)
    {
        Initial = initial;
        (Goal, GoalGuard) = ([.. goal.Needs], goal.Rest);
        Operators = [.. actions.SelectMany(action => action.Members)];
        ActionOf = new int[Operators.Length];
        for (int first = 0; first < Operators.Length; first += Operators[first].Members.Length)
        {
            ActionOf.AsSpan(first, Operators[first].Members.Length).Fill(first);
        }

        Distances = distances;
        Adders = ByFact(Operators, op => op.Adds, initial.Length);
        Deleters = ByFact(Operators, op => op.Deletes, initial.Length);
        Readers = ByFact(Operators, op => op.Reads, initial.Length);
    }

    public int FactCount => Initial.Length;

    /// <summary>By fact: whether it holds at first.</summary>
    public bool[] Initial { get; }

    public int[] Goal { get; }

    /// <summary>The part of the goal that is not a list of facts.</summary>
    public GroundFormula GoalGuard { get; }

    /// <summary>Each action, followed by its conditional effects.</summary>
    public Operator[] Operators { get; }

    /// <summary>By operator: the action that it is, or is an effect of.</summary>
    public int[] ActionOf { get; }

    /// <summary>By fact: the actions that have it among their <see cref="Operator.Reads"/>.</summary>
    public int[][] Readers { get; }

    /// <summary>By fact: how many more steps it takes, at the least, for the fact to serve the goal.</summary>
    public int[] Distances { get; }

    /// <summary>By fact: the operators that add it.</summary>
    public int[][] Adders { get; }

    /// <summary>By fact: the operators that delete it.</summary>
    public int[][] Deleters { get; }

    public static GroundTask Of(PlanningProblem problem, CancellationToken cancellation)
    {
        var reach = new Reachability(problem, cancellation);
        var instantiator = new Instantiator(reach);
        bool[] initial = [.. Enumerable.Range(0, 2 * reach.Atoms.Count)
            .Select(fact => fact / 2 < reach.InitialCount == (fact % 2 == 0))];
        Operator[] actions = [.. reach.Actions
            .Select(action => instantiator.Instantiate(action.Schema, action.Arguments)).OfType<Operator>()];
        bool[] isAlwaysTrue = [.. initial];
        foreach (int fact in actions.SelectMany(action => action.Members).SelectMany(op => op.Deletes))
        {
            isAlwaysTrue[fact] = false;
        }

        return KeepRelevant(initial, instantiator.Ground(problem.Goal, []), actions, isAlwaysTrue);
    }

    // Searches back from the goal, breadth first, and numbers the facts as it meets them.
    private static GroundTask KeepRelevant(bool[] initial, GroundFormula goal, Operator[] actions, bool[] isAlwaysTrue)
    {
        int[][] adders = ByFact(actions, action => action.Members.SelectMany(op => op.Adds), initial.Length);
        OrderedDictionary<int, int> distances = [];
        void Meet(IEnumerable<int> facts, int distance)
        {
            foreach (int fact in facts.Where(fact => !isAlwaysTrue[fact]))
            {
                distances.TryAdd(fact, distance);
            }
        }

        bool[] isRelevant = new bool[actions.Length];
        Meet(goal.Facts, 0);
        for (int next = 0; next < distances.Count; next++)
        {
            (int fact, int distance) = distances.GetAt(next);
            foreach (int action in adders[fact].Where(action => !isRelevant[action]))
            {
                isRelevant[action] = true;
                Meet(actions[action].Needs.Concat(actions[action].Reads), distance + 1);
            }
        }

        if (distances.Count > MaxFacts)
        {
            throw new InputException(
                $"The problem is too large: {distances.Count:N0} facts matter to its goal, and the limit is "
                + $"{MaxFacts:N0}. Use fewer objects.");
        }

        int[] Renumber(int[] facts) => [.. facts.Select(distances.IndexOf).Where(fact => fact >= 0)];
        GroundFormula Rename(int fact) =>
            isAlwaysTrue[fact] ? GroundFormula.True : GroundFormula.Of(distances.IndexOf(fact));
        Operator Renumbered(Operator op) => op with
        {
            Needs = Renumber(op.Needs),
            Adds = Renumber(op.Adds),
            Deletes = Renumber(op.Deletes),
            Guard = op.Guard.Replace(Rename),
            Conditionals = Array.ConvertAll(op.Conditionals, Renumbered),
            Reads = Renumber(op.Reads),
        };

        Operator[] kept = [.. actions.Where((_, action) => isRelevant[action]).Select(Renumbered)];
        bool[] keptInitial = [.. distances.Keys.Select(fact => initial[fact])];
        return new(keptInitial, goal.Replace(Rename), kept, [.. distances.Values]);
    }

    private static int[][] ByFact(Operator[] operators, Func<Operator, IEnumerable<int>> factsOf, int factCount)
    {
        var lists = new List<int>?[factCount];
        for (int op = 0; op < operators.Length; op++)
        {
            foreach (int fact in factsOf(operators[op]))
            {
                (lists[fact] ??= []).Add(op);
            }
        }

        return Array.ConvertAll(lists, list => list?.ToArray() ?? []);
    }
}
