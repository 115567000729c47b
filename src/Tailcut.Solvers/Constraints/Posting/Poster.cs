using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>Turns each decomposed constraint into propagators or, where they serve better, clauses.</summary>
internal sealed class Poster(Network network)
{
    // The most pairs of an item and a value for which an element constraint becomes clauses.
    private const int MaxElementPairs = 1000;

    // A gap of at most so many values is ruled out value by value, and a longer one by its bounds.
    private const int MaxListedGap = 64;

    private readonly Store _store = network.Store;
    private readonly LinearPoster _linear = new(network);
    private readonly TablePoster _tables = new(network);

    public static int[] Indices(Var[] variables) => Array.ConvertAll(variables, variable => variable.Index);

    public void Post(Constraint constraint)
    {
        switch (constraint)
        {
            case Constraint.Clause clause:
                PostClause(clause);
                break;
            case Constraint.Linear linear:
                _linear.Post(linear);
                break;
            case Constraint.Member { When: { } when } member:
                PostMember(member.Var.Index, member.Values, when);
                break;
            case Constraint.Arithmetic(var operation, var left, var right, var result):
                network.Post(operation == Operation.Times
                    ? new Product(_store, left.Index, right.Index, result.Index)
                    : new Power(_store, left.Index, right.Index, result.Index));
                break;
            case Constraint.Extreme(var items, var result, var isMaximum):
                network.Post(new Maximum(_store, [.. Indices(items).Distinct()], result.Index, new(!isMaximum)));
                break;
            case Constraint.Element(var index, var first, var items, var result):
                PostElement(index.Index, first, Indices(items), result.Index);
                break;
            case Constraint.AllDifferent distinct:
                new DistinctPoster(network, Indices(distinct.Vars)).Post(distinct.Strength);
                break;
            case Constraint.Table table:
                _tables.Post(Indices(table.Vars), table.Rows);
                break;
            case Constraint.Inverse inverse:
                PostInverse(inverse.Forward, inverse.ForwardFirst, inverse.Backward, inverse.BackwardFirst);
                PostInverse(inverse.Backward, inverse.BackwardFirst, inverse.Forward, inverse.ForwardFirst);
                break;
            case Constraint.Circuit circuit:
                PostCircuit(Indices(circuit.Next), circuit.First, circuit.MaySkip);
                break;
            case Constraint.Cumulative(var starts, var durations, var demands, var capacity):
                network.Post(
                    new Timetable(_store, Indices(starts), Indices(durations), Indices(demands), capacity.Index));
                break;
            case Constraint.Disjunctive(var starts, var durations, var isStrict):
                new DisjunctivePoster(network, _linear, Indices(starts), Indices(durations)).Post(isStrict);
                break;
            default:
                throw new ArgumentException($"{constraint.GetType().Name} was not decomposed.", nameof(constraint));
        }
    }

    private void PostClause(Constraint.Clause clause)
    {
        Atom[] atoms = [.. clause.Positive.Select(Atom.True), .. clause.Negative.Select(flag => !Atom.True(flag))];
        Atom condition = clause.When is null ? Atom.None : Atom.True(clause.When.Flag);
        network.Imply(condition, atoms);
        foreach (Atom atom in clause.When is { IsExact: true } ? atoms : [])
        {
            network.Imply(atom, condition);
        }
    }

    private void PostMember(int x, Domain values, Condition when)
    {
        Atom flag = Atom.True(when.Flag);
        Confine(x, _store.Given(x).Intersect(values), flag);
        if (when.IsExact)
        {
            Confine(x, _store.Given(x).Intersect(values.Complement()), !flag);
        }
    }

    /// <summary>If a condition holds, a variable keeps to a part of its domain.</summary>
    private void Confine(int x, Domain part, Atom condition)
    {
        Domain rest = _store.Given(x).Intersect(part.Complement());
        if (part.Size <= 1 || rest.Size == 1)
        {
            network.Imply(
                condition, part.IsEmpty ? [] : [part.Size == 1 ? Atom.Equal(x, part.Min) : Atom.NotEqual(x, rest.Min)]);
            return;
        }

        network.Imply(condition, Atom.AtLeast(x, part.Min));
        network.Imply(condition, Atom.AtMost(x, part.Max));
        foreach ((int min, int max) in rest.Intersect(Domain.Between(part.Min, part.Max)).Ranges)
        {
            if ((long)max - min >= MaxListedGap)
            {
                network.Imply(condition, Atom.AtMost(x, min - 1), Atom.AtLeast(x, max + 1));
                continue;
            }

            for (int value = min; value <= max; value++)
            {
                network.Imply(condition, Atom.NotEqual(x, value));
            }
        }
    }

    private void PostElement(int index, int first, int[] items, int result)
    {
        int[] picks = [.. _store.Given(index).Values()];
        long pairs = picks.Sum(pick => _store.Given(items[pick - first]).Size + _store.Given(result).Size) / 2;
        if (network.IsLearning && pairs <= MaxElementPairs)
        {
            foreach (int pick in picks)
            {
                _linear.Equate(items[pick - first], result, 0, Atom.Equal(index, pick));
            }
        }
        else
        {
            network.Post(new Lookup(_store, index, first, items, result));
        }
    }

    private void PostInverse(Var[] from, int fromFirst, Var[] to, int toFirst)
    {
        for (int place = 0; place < from.Length; place++)
        {
            int x = from[place].Index;
            foreach (int value in _store.Given(x).Values())
            {
                network.Imply(Atom.Equal(x, value), Atom.Equal(to[value - toFirst].Index, (long)fromFirst + place));
            }
        }
    }

    private void PostCircuit(int[] next, int first, bool maySkip)
    {
        if (next.Length > 1)
        {
            for (int node = 0; node < next.Length && !maySkip; node++)
            {
                network.Require(Atom.NotEqual(next[node], (long)first + node));
            }

            new DistinctPoster(network, next).Post(Strength.Domain);
            network.Post(new OneCycle(_store, next, first));
        }
    }
}
