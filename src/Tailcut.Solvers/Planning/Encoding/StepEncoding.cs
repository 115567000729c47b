using Tailcut.Solvers.Planning.Grounding;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Planning.Encoding;

/// <summary>
/// The formula that says "there is a plan of this many parallel steps" (Kautz and Selman 1996, 1999). It has a variable
/// for each fact at each time and each operator in each step. A step's operators can be carried out in any order.
/// </summary>
internal sealed class StepEncoding
{
    // Stands for a fact or operator that cannot be there yet. Its negation is true.
    private const int False = int.MaxValue;
    private const int MaxForPairs = 8;

    private readonly GroundTask _task;
    private readonly PlanningGraph _graph;
    private readonly FormulaBuilder _builder = new();
    private readonly List<(int Variable, Operator Operator)> _choices = [];

    public StepEncoding(Encoder encoder, int horizon, CancellationToken cancellation)
    {
        (_task, _graph) = (encoder.Task, encoder.Graph);
        int[] before = Array.ConvertAll(_task.Initial, holds => holds ? -False : False);
        for (int step = 0; step < horizon; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] operators = ChooseOperators(step, stepsAfter: horizon - step - 1);
            int[] after =
                Array.ConvertAll(_graph.FactLevels, level => level <= step + 1 ? _builder.NewVariable() : False);
            AddOperators(before, operators, after);
            AddFrames(before, operators, after);
            AddReaders(operators);
            encoder.Interferences.ForEach(interference => AddInterference(interference, operators));
            encoder.MutexGroups.ForEach(group => AddAtMostOne(Variables(group, after)));
            foreach ((int fact, int other) in _graph.PassingMutexes(step + 1))
            {
                Add(-after[fact], -after[other]);
            }

            before = after;
        }

        Array.ForEach(_task.Goal, fact => Add(before[fact]));
        Add(Define(_task.GoalGuard, before));
        Formula = _builder.Build();
    }

    public Formula Formula { get; }

    /// <summary>The operators that a model chooses, step by step.</summary>
    public List<Operator> Decode(SatAnswer model) =>
        [.. _choices.Where(choice => model.IsTrue(choice.Variable)).Select(choice => choice.Operator)];

    private static List<int> Variables(int[] items, int[] variables) =>
        [.. items.Select(item => variables[item]).Where(variable => variable != False)];

    // An operator has a variable if it can apply by now, and leaves time for what it adds to serve the goal.
    private int[] ChooseOperators(int step, int stepsAfter)
    {
        int[] variables = new int[_task.Operators.Length];
        foreach ((int index, Operator op) in _task.Operators.Index())
        {
            int action = _task.ActionOf[index];
            bool isOfUse = _graph.OperatorLevels[index] <= step && (action == index
                ? op.Members.Any(member => member.Adds.Any(fact => _task.Distances[fact] <= stepsAfter))
                : variables[action] != False);
            variables[index] = isOfUse ? _builder.NewVariable() : False;
            if (isOfUse && action == index)
            {
                _choices.Add((variables[index], op));
            }
        }

        return variables;
    }

    private void AddOperators(int[] before, int[] operators, int[] after)
    {
        foreach ((int index, Operator op) in _task.Operators.Index())
        {
            (int chosen, int action) = (operators[index], operators[_task.ActionOf[index]]);
            if (action == False)
            {
                continue;
            }

            int guard = Define(op.Guard, before);
            Add(-chosen, guard);
            if (_task.ActionOf[index] == index)
            {
                AddNeeds(op, chosen, before, after);
            }
            else
            {
                // A conditional effect happens exactly if its action is chosen and its condition holds.
                Add(-chosen, action);
                Add(chosen, -action, -guard);
            }

            Array.ForEach(op.Adds, fact => Add(-chosen, after[fact]));
            Array.ForEach(op.Deletes, fact => Add(-chosen, -after[fact]));
        }
    }

    private void AddNeeds(Operator op, int chosen, int[] before, int[] after)
    {
        foreach (int fact in op.Needs)
        {
            Add(-chosen, before[fact]);

            // No other operator of the step may delete it.
            if (!op.Deletes.Contains(fact) && !op.Reads.Contains(fact))
            {
                Add(-chosen, after[fact]);
            }
        }
    }

    /// <summary>A literal that is true exactly if the formula holds.</summary>
    private int Define(GroundFormula formula, int[] facts)
    {
        if (formula.Parts is [])
        {
            return formula.Fact >= 0 ? facts[formula.Fact] : formula.IsAll ? -False : False;
        }

        // A disjunction is the negated conjunction of its negated parts.
        int sign = formula.IsAll ? 1 : -1;
        int[] parts = Array.ConvertAll(formula.Parts, part => sign * Define(part, facts));
        int all = _builder.NewVariable();
        Array.ForEach(parts, part => Add(-all, part));
        Add([all, .. parts.Select(part => -part)]);
        return sign * all;
    }

    // No action may delete a fact that another action of the step reads.
    private void AddReaders(int[] operators)
    {
        for (int fact = 0; fact < _task.FactCount; fact++)
        {
            if (_task.Readers[fact] is [_, ..] readers)
            {
                ForbidEarlierDeleters(readers, _task.Deleters[fact], operators, order: 1);
                ForbidEarlierDeleters(
                    Enumerable.Reverse(readers), Enumerable.Reverse(_task.Deleters[fact]), operators, order: -1);
            }
        }
    }

    /// <summary>A chain of variables says in linear space that some earlier action deletes the fact.</summary>
    private void ForbidEarlierDeleters(IEnumerable<int> readers, IEnumerable<int> deleters, int[] operators, int order)
    {
        Queue<int> later = new(deleters.Where(op => operators[op] != False));
        List<int> earlier = [];
        foreach (int reader in readers.Where(op => operators[op] != False))
        {
            while (later.TryPeek(out int deleter) && order * _task.ActionOf[deleter] < order * reader)
            {
                earlier.Add(operators[later.Dequeue()]);
            }

            if (earlier.Count > 1)
            {
                int any = _builder.NewVariable();
                earlier.ForEach(deleter => Add(-deleter, any));
                earlier = [any];
            }

            earlier.ForEach(deleter => Add(-deleter, -operators[reader]));
        }
    }

    // A fact changes only if some operator changes it.
    private void AddFrames(int[] before, int[] operators, int[] after)
    {
        for (int fact = 0; fact < _task.FactCount; fact++)
        {
            Add([before[fact], -after[fact], .. Variables(_task.Adders[fact], operators)]);
            Add([-before[fact], after[fact], .. Variables(_task.Deleters[fact], operators)]);
        }
    }

    private void AddInterference(Interference interference, int[] operators)
    {
        List<int> rivals = Variables(interference.Consumers, operators);
        if (rivals.Count > 0 && Variables(interference.Destroyers, operators) is { Count: > 0 } destroyers)
        {
            rivals.Add(_builder.NewVariable());
            destroyers.ForEach(destroyer => Add(-destroyer, rivals[^1]));
        }

        AddAtMostOne(rivals);
    }

    // A long list is folded from its start: a few variables give way to a new one at its end, which each implies.
    private void AddAtMostOne(List<int> variables)
    {
        const int Fold = 3;
        int first = 0;
        for (; variables.Count - first > MaxForPairs; first += Fold)
        {
            variables.Add(_builder.NewVariable());
            ForbidPairs([.. variables.Slice(first, Fold), -variables[^1]]);
        }

        ForbidPairs(variables[first..]);
    }

    private void ForbidPairs(List<int> literals)
    {
        for (int i = 0; i < literals.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Add(-literals[j], -literals[i]);
            }
        }
    }

    private void Add(params ReadOnlySpan<int> literals)
    {
        if (literals.Contains(-False))
        {
            return;
        }

        foreach (int literal in literals)
        {
            if (literal != False)
            {
                _builder.Append(literal);
            }
        }

        _builder.EndClause();
    }
}
