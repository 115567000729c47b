using Tailcut.Solvers.Planning.Grounding;

namespace Tailcut.Solvers.Planning.Encoding;

/// <summary>
/// Blum and Furst's planning graph, grown until it levels off: after how many parallel steps each fact can hold and
/// each operator apply, and which two facts are mutex, that is, cannot yet hold together.
/// </summary>
internal sealed class PlanningGraph
{
    public const int Never = int.MaxValue;

    // Mutexes that pass only help the solver, so a level with more than this keeps none.
    private const int MaxMutexesPerLevel = 50_000;

    private readonly GroundTask _task;
    private readonly FactSet _present;
    private readonly FactSet _beside;
    private readonly FactSet _missing;

    // The facts that gained a partner at the latest level.
    private readonly FactSet _grown;

    // By fact: the facts that can hold with it, at this level and at the next.
    private readonly FactSet[] _together;
    private readonly FactSet[] _nextTogether;
    private readonly List<List<(int, int)>> _passingMutexes = [];

    public PlanningGraph(GroundTask task, CancellationToken cancellation)
    {
        int facts = task.FactCount;
        _task = task;
        (_present, _beside, _missing, _grown) = (new(facts), new(facts), new(facts), new(facts));
        (_together, _nextTogether) = (FactSet.Matrix(facts), FactSet.Matrix(facts));
        FactLevels = Array.ConvertAll(task.Initial, holds => holds ? 0 : Never);
        OperatorLevels = Array.ConvertAll(task.Operators, _ => Never);
        int[] initial = [.. Enumerable.Range(0, facts).Where(fact => task.Initial[fact])];
        Array.ForEach(initial, _present.Add);
        foreach (int fact in initial)
        {
            _together[fact].CopyFrom(_present);
            _nextTogether[fact].CopyFrom(_present);
        }

        int level = 0;
        do
        {
            GoalLevel = GoalLevel == Never && MayHold(task.Goal, task.GoalGuard) ? level : GoalLevel;
            _passingMutexes.Add(ListMutexes());
        }
        while (Grow(level++, cancellation));

        _passingMutexes.ForEach(pairs => pairs.RemoveAll(pair => AreAlwaysMutex(pair.Item1, pair.Item2)));
    }

    public int[] FactLevels { get; }

    public int[] OperatorLevels { get; }

    /// <summary>No plan has fewer steps. <see cref="Never"/> proves that there is none.</summary>
    public int GoalLevel { get; } = Never;

    public bool AreAlwaysMutex(int fact, int other) => !_together[fact].Contains(other);

    /// <summary>Facts that are mutex at this level, but not for ever.</summary>
    public IReadOnlyList<(int, int)> PassingMutexes(int level) =>
        level < _passingMutexes.Count ? _passingMutexes[level] : [];

    /// <summary>Groups of facts of which at most one ever holds. Together they cover every lasting mutex.</summary>
    public List<int[]> MutexGroups(CancellationToken cancellation)
    {
        List<int[]> groups = [];
        FactSet[] covered = _nextTogether;
        for (int first = _present.Next(0); first >= 0; first = _present.Next(first + 1))
        {
            while (GrowGroup(first, covered[first]) is { Length: > 1 } group)
            {
                cancellation.ThrowIfCancellationRequested();
                groups.Add(group);
                Array.ForEach(group, fact => Array.ForEach(group, covered[fact].Add));
            }
        }

        return groups;
    }

    private int[] GrowGroup(int first, FactSet covered)
    {
        List<int> group = [first];
        _missing.CopyFrom(_present);
        _missing.ExceptWith(covered);
        for (int fact = _missing.Next(0); fact >= 0; fact = _missing.Next(fact + 1))
        {
            group.Add(fact);
            _missing.ExceptWith(_together[fact]);
        }

        return [.. group];
    }

    private bool MayHold(int[] facts, GroundFormula guard) =>
        Array.TrueForAll(facts, fact => _together[fact].ContainsAll(facts))
        && guard.Holds(fact => _together[fact].Contains(fact) && _together[fact].ContainsAll(facts));

    private List<(int, int)> ListMutexes()
    {
        List<(int, int)> pairs = [];
        for (int fact = _present.Next(0); fact >= 0; fact = _present.Next(fact + 1))
        {
            _missing.CopyFrom(_present);
            _missing.ExceptWith(_together[fact]);
            for (int other = _missing.Next(fact); other >= 0; other = _missing.Next(other + 1))
            {
                pairs.Add((fact, other));
            }

            if (pairs.Count > MaxMutexesPerLevel)
            {
                return [];
            }
        }

        return pairs;
    }

    // Builds the next level. False if it is the same as this one.
    private bool Grow(int level, CancellationToken cancellation)
    {
        var before = new FactSet(_task.FactCount);
        before.CopyFrom(_present);
        List<int> active = Activate(level);
        _grown.Clear();

        // Facts that merely persist give most new pairs, and cheaply, so they go first.
        foreach (bool withOperators in (bool[])[false, true])
        {
            foreach (int index in active)
            {
                cancellation.ThrowIfCancellationRequested();
                FindBeside(_task.Operators[index], before);
                PairEffects(_task.Operators[index], _task.ActionOf[index], withOperators ? level : -1);
            }
        }

        for (int fact = _grown.Next(0); fact >= 0; fact = _grown.Next(fact + 1))
        {
            _together[fact].CopyFrom(_nextTogether[fact]);
        }

        return _grown.Next(0) >= 0;
    }

    // The operators that may give new pairs: the newly applicable, and those beside which more facts can hold now.
    // A pair from two operators is found from either side, so the others need no second look.
    private List<int> Activate(int level)
    {
        List<int> active = [];
        foreach ((int index, Operator op) in _task.Operators.Index())
        {
            if (OperatorLevels[index] == Never && MayHold(op.Needs, op.Guard)
                && (_task.ActionOf[index] == index || OperatorLevels[_task.ActionOf[index]] != Never))
            {
                OperatorLevels[index] = level;
                active.Add(index);
                Array.ForEach(op.Adds, fact => FactLevels[fact] = Math.Min(FactLevels[fact], level + 1));
                Array.ForEach(op.Adds, _present.Add);
            }
            else if (OperatorLevels[index] != Never && (op.Needs is [] || _grown.ContainsAny(op.Needs)))
            {
                active.Add(index);
            }
        }

        return active;
    }

    // The facts that can hold before the operator and stay.
    private void FindBeside(Operator op, FactSet present)
    {
        _beside.CopyFrom(present);
        foreach (int fact in op.Needs)
        {
            _beside.IntersectWith(_together[fact]);
        }

        Array.ForEach(op.Deletes, _beside.Remove);
    }

    // Pairs what the operator adds with what stays beside it, and with what operators up to a level add beside it.
    private void PairEffects(Operator op, int action, int level)
    {
        foreach (int fact in op.Adds)
        {
            _missing.CopyFrom(level < 0 ? _beside : _present);
            _missing.ExceptWith(_nextTogether[fact]);
            for (int other = _missing.Next(0); other >= 0; other = _missing.Next(other + 1))
            {
                if (level < 0 || op.Adds.Contains(other) || CanBeAddedBeside(other, op, action, level))
                {
                    _nextTogether[fact].Add(other);
                    _nextTogether[other].Add(fact);
                    _grown.Add(fact);
                    _grown.Add(other);
                }
            }
        }
    }

    private bool AreIndependent(Operator op, Operator other) => _beside.ContainsAll(other.Needs)
        && !other.Deletes.ContainsAny(op.Needs) && !other.Deletes.ContainsAny(op.Adds)
        && !other.Adds.ContainsAny(op.Deletes);

    private bool CanBeAddedBeside(int fact, Operator op, int action, int level)
    {
        foreach (int index in _task.Adders[fact])
        {
            // The effects of one action never interfere with each other.
            if (OperatorLevels[index] <= level && _task.Operators[index] is var other
                && (_task.ActionOf[index] == action || AreIndependent(op, other)))
            {
                return true;
            }
        }

        return false;
    }
}
