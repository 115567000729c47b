namespace Tailcut.Solvers.Planning.Grounding;

/// <summary>
/// Finds the actions that could ever apply if nothing were deleted. Each new atom is joined with those before it, so
/// the work follows what is reachable, not what could be written down.
/// </summary>
internal sealed class Reachability
{
    private const int MaxActions = 1_000_000;
    private const int MaxAtoms = 5_000_000;
    private const long MaxTries = 100_000_000;
    private const int Unbound = -1;

    private readonly bool[] _canChange;
    private readonly CancellationToken _cancellation;
    private long _tries;

    public Reachability(PlanningProblem problem, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _canChange = new bool[problem.PredicateCount];
        foreach (Condition change in problem.Schemas.SelectMany(s => s.Effects, (_, e) => e.Change).OfType<Condition>())
        {
            _canChange[change.Predicate] = true;
        }

        Array.ForEach(problem.Initial, atom => Atoms.Add(atom, []));
        InitialCount = Atoms.Count;
        Explore([.. problem.Schemas.Select(schema => new Join(schema))]);
    }

    public AtomTable Atoms { get; } = new();

    /// <summary>The atoms below this number are the ones that are true at first.</summary>
    public int InitialCount { get; }

    public List<(Schema Schema, int[] Arguments)> Actions { get; } = [];

    /// <summary>Whether a condition on equality, or on a predicate that no action changes, is false.</summary>
    public bool IsNeverTrue(Condition condition, int[] arguments) => condition.Predicate == Condition.Equality
        ? condition.IsPositive
            != (AtomTable.ValueOf(condition.Terms[0], arguments) == AtomTable.ValueOf(condition.Terms[1], arguments))
        : !_canChange[condition.Predicate] && condition.IsPositive != Atoms.Find(condition, arguments) >= 0;

    public bool IsStatic(Condition condition) => !_canChange[condition.Predicate];

    /// <summary>Each effect of an action that changes an atom, with each choice of its quantified variables.</summary>
    public IEnumerable<(Effect Effect, int[] Bound)> Changes(Schema schema, int[] arguments) =>
        from effect in schema.Effects
        where effect.Change is not null
        from bound in Bindings(effect.Ranges, 0, arguments)
        select (effect, bound);

    public void CountTry(Schema? schema = null)
    {
        _cancellation.ThrowIfCancellationRequested();
        Require(++_tries, MaxTries, "tries", schema);
    }

    public static void Require(long count, long limit, string things, Schema? schema)
    {
        if (count > limit)
        {
            string place = schema is null ? "" : $"at the action '{schema.Name}', ";
            throw new InputException(
                $"The problem is too large: {place}grounding passed the limit of {limit:N0} {things}. "
                + "Use fewer objects or parameters.");
        }
    }

    private IEnumerable<int[]> Bindings(IReadOnlySet<int>[] ranges, int next, int[] bound)
    {
        CountTry();
        return next == ranges.Length
            ? [bound]
            : ranges[next].SelectMany(value => Bindings(ranges, next + 1, [.. bound, value]));
    }

    /// <summary>Whether a proposition can hold, judging only by the atoms that never change.</summary>
    private bool MayHold(Proposition proposition, int[] arguments) => proposition switch
    {
        Condition condition => !IsNeverTrue(condition, arguments),
        _ => GroundFormula.Of(proposition, arguments, (condition, bound) =>
        {
            CountTry();
            return GroundFormula.Of(!IsNeverTrue(condition, bound));
        }) == GroundFormula.True,
    };

    private void Explore(Join[] joins)
    {
        foreach (Join join in joins.Where(join => join.Patterns.Length == 0))
        {
            BindRest(join, 0);
        }

        ILookup<int, (Join Join, int Slot)> triggers = joins
            .SelectMany(join => join.Patterns.Select((_, slot) => (Join: join, Slot: slot)))
            .ToLookup(trigger => trigger.Join.Patterns[trigger.Slot].Predicate);
        for (int atom = 0; atom < Atoms.Count; atom++)
        {
            foreach ((Join join, int slot) in triggers[Atoms.PredicateOf(atom)])
            {
                (join.Newest, join.NewestSlot) = (atom, slot);
                Match(join, slot, atom);
            }
        }
    }

    private void Match(Join join, int slot, int atom)
    {
        CountTry(join.Schema);
        int boundBefore = join.Bound.Count;
        if (join.TryBind(join.Patterns[slot].Terms, Atoms.ObjectsOf(atom)))
        {
            join.IsMatched[slot] = true;
            MatchRest(join);
            join.IsMatched[slot] = false;
        }

        while (join.Bound.Count > boundBefore)
        {
            join.Arguments[join.Bound.Pop()] = Unbound;
        }
    }

    // Goes on with the pattern that has the fewest candidates, unless some pattern has none.
    private void MatchRest(Join join)
    {
        (int next, List<int>? fewest) = (0, null);
        for (int slot = 0; slot < join.Patterns.Length; slot++)
        {
            if (join.IsMatched[slot])
            {
                continue;
            }

            List<int> atoms = Atoms.Candidates(join.Patterns[slot], join.Arguments);
            if (atoms.Count == 0 || atoms[0] > join.LastFor(slot))
            {
                return;
            }

            (next, fewest) = fewest?.Count <= atoms.Count ? (next, fewest) : (slot, atoms);
        }

        if (fewest is null)
        {
            BindRest(join, 0);
            return;
        }

        for (int i = 0; i < fewest.Count && fewest[i] <= join.LastFor(next); i++)
        {
            Match(join, next, fewest[i]);
        }
    }

    // A parameter that no positive precondition mentions takes every object of its type.
    private void BindRest(Join join, int first)
    {
        int parameter = Array.IndexOf(join.Arguments, Unbound, first);
        if (parameter < 0)
        {
            Complete(join);
            return;
        }

        foreach (int value in join.Schema.Ranges[parameter])
        {
            CountTry(join.Schema);
            join.Arguments[parameter] = value;
            BindRest(join, parameter + 1);
        }

        join.Arguments[parameter] = Unbound;
    }

    private void Complete(Join join)
    {
        if (!Array.TrueForAll(join.Tests, test => MayHold(test, join.Arguments)))
        {
            return;
        }

        Actions.Add((join.Schema, [.. join.Arguments]));
        Require(Actions.Count, MaxActions, "actions", join.Schema);
        foreach ((Effect effect, int[] bound) in Changes(join.Schema, join.Arguments))
        {
            if (effect.Change!.IsPositive && MayHold(effect.When, bound))
            {
                Atoms.Add(effect.Change, bound);
                Require(Atoms.Count, MaxAtoms, "atoms", join.Schema);
            }
        }
    }

    /// <summary>A schema whose parameters are being bound.</summary>
    private sealed class Join(Schema schema)
    {
        public Schema Schema { get; } = schema;

        public Condition[] Patterns { get; } = [.. schema.Precondition.Parts.Where(IsPattern).Cast<Condition>()];

        public Proposition[] Tests { get; } = Array.FindAll(schema.Precondition.Parts, part => !IsPattern(part));

        public bool[] IsMatched { get; } = new bool[schema.Precondition.Parts.Length];

        public int[] Arguments { get; } = Array.ConvertAll(schema.Ranges, _ => Unbound);

        public Stack<int> Bound { get; } = [];

        public int Newest { get; set; }

        public int NewestSlot { get; set; }

        /// <summary>
        /// The last atom that may fill a slot. An action is found once: from its newest atom, in its first slot.
        /// </summary>
        public int LastFor(int slot) => slot < NewestSlot ? Newest - 1 : Newest;

        public bool TryBind(int[] terms, ReadOnlySpan<int> objects)
        {
            for (int place = 0; place < terms.Length; place++)
            {
                int value = AtomTable.ValueOf(terms[place], Arguments);
                if (value == Unbound && Schema.Ranges[~terms[place]].Contains(objects[place]))
                {
                    Arguments[~terms[place]] = objects[place];
                    Bound.Push(~terms[place]);
                }
                else if (value != objects[place])
                {
                    return false;
                }
            }

            return true;
        }

        private static bool IsPattern(Proposition part) =>
            part is Condition { IsPositive: true, Predicate: not Condition.Equality };
    }
}
