using Tailcut.Solvers.Planning;

namespace Tailcut.Solvers.Tests.Planning;

/// <summary>
/// A small random ADL problem, as text and as functions of a state. A state has a bit for each predicate and object.
/// </summary>
internal sealed class RandomAdl
{
    private const int Objects = 2;
    private const int Predicates = 4;

    private readonly SeededRandom _random;
    private readonly (Test When, Change Then)[] _actions;
    private readonly Test _goal;
    private readonly int _initial;

    public RandomAdl(SeededRandom random)
    {
        _random = random;
        _actions = [.. Enumerable.Range(0, 2 + random.Next(4)).Select(_ => (DrawTest(1, 2), DrawChanges(1, 2)))];
        _goal = All([DrawTest(0, 2), DrawTest(0, 1), DrawTest(0, 0)]);
        _initial = random.Next(1 << (Objects * Predicates));
    }

    public string Domain => "(define (domain d) (:constants o0 o1) (:predicates (p0 ?x) (p1 ?x) (p2 ?x) (p3 ?x))"
        + string.Concat(_actions.Select((action, number) =>
            $"(:action a{number} :parameters (?v0) :precondition {action.When.Text} :effect {action.Then.Text})"))
        + ")";

    public string Problem => $"(define (problem p) (:domain d) (:goal {_goal.Text}) (:init " + string.Concat(
        from bit in Enumerable.Range(0, Objects * Predicates)
        where (_initial >> bit) % 2 == 1
        select $"(p{bit / Objects} o{bit % Objects})") + "))";

    public int? ShortestPlan()
    {
        HashSet<int> reached = [_initial];
        for (int length = 0, known = 0; reached.Count > known; length++)
        {
            if (reached.Any(state => _goal.Holds(state, [])))
            {
                return length;
            }

            known = reached.Count;
            reached.UnionWith([.. from state in reached
                                  from action in Enumerable.Range(0, _actions.Length)
                                  from argument in Enumerable.Range(0, Objects)
                                  select Next(state, action, argument) ?? state]);
        }

        return null;
    }

    public bool IsPlan(IEnumerable<PlanAction> plan) => plan.Aggregate(
        (int?)_initial,
        (state, action) => state is { } now ? Next(now, action.Name[1] - '0', action.Arguments[0][1] - '0') : null)
        is { } last && _goal.Holds(last, []);

    private static Test All(Test[] parts) => new(
        $"(and {string.Concat(parts.Select(part => part.Text))})",
        (state, bound) => parts.All(part => part.Holds(state, bound)));

    private int? Next(int state, int action, int argument)
    {
        (bool, int Bit)[] changes = [.. _actions[action].Then.Of(state, [argument]).Order()];
        return _actions[action].When.Holds(state, [argument])
            ? changes.Aggregate(state, (now, change) => change.Item1 ? now | change.Bit : now & ~change.Bit)
            : null;
    }

    private (string Text, Func<int[], int> Value) DrawTerm(int variables) =>
        _random.Next(Objects + (3 * variables)) switch
        {
            < Objects and var constant => ($"o{constant}", _ => constant),
            var drawn => ($"?v{drawn % variables}", bound => bound[drawn % variables]),
        };

    private (string Text, Func<int[], int> Bit) DrawAtom(int variables)
    {
        (int predicate, (string term, Func<int[], int> value)) = (_random.Next(Predicates), DrawTerm(variables));
        return ($"(p{predicate} {term})", bound => 1 << ((Objects * predicate) + value(bound)));
    }

    private Test DrawTest(int variables, int depth)
    {
        int kind = depth == 0 ? _random.Next(2) : _random.Next(9);
        if (kind < 2)
        {
            (string text, Func<int[], int> bit) = DrawAtom(variables);
            return new(kind == 0 ? text : $"(not {text})", (state, bound) => (state & bit(bound)) != 0 == (kind == 0));
        }

        (Test a, Test b) = (DrawTest(variables, depth - 1), DrawTest(variables, depth - 1));
        Test body = DrawTest(variables + 1, depth - 1);
        var (x, y) = (DrawTerm(variables), DrawTerm(variables));
        return kind switch
        {
            2 => All([a, b]),
            3 => new($"(or {a.Text} {b.Text})", (s, bound) => a.Holds(s, bound) || b.Holds(s, bound)),
            4 => new($"(imply {a.Text} {b.Text})", (s, bound) => !a.Holds(s, bound) || b.Holds(s, bound)),
            5 => new($"(not {a.Text})", (s, bound) => !a.Holds(s, bound)),
            6 => new($"(forall (?v{variables}) {body.Text})", (s, bound) => Each(bound).All(v => body.Holds(s, v))),
            7 => new($"(exists (?v{variables}) {body.Text})", (s, bound) => Each(bound).Any(v => body.Holds(s, v))),
            _ => new($"(= {x.Text} {y.Text})", (_, bound) => x.Value(bound) == y.Value(bound)),
        };
    }

    private Change DrawChanges(int variables, int depth)
    {
        Change[] parts = [.. Enumerable.Range(0, 1 + _random.Next(3)).Select(_ => DrawChange(variables, depth))];
        return new(
            $"(and {string.Concat(parts.Select(part => part.Text))})",
            (state, bound) => parts.SelectMany(part => part.Of(state, bound)));
    }

    private Change DrawChange(int variables, int depth)
    {
        int kind = _random.Next(depth == 0 ? 2 : 5);
        if (kind < 2)
        {
            (string text, Func<int[], int> bit) = DrawAtom(variables);
            return new(kind == 0 ? text : $"(not {text})", (_, bound) => [(kind == 0, bit(bound))]);
        }

        (Test when, Change then) = (DrawTest(variables, 1), DrawChanges(variables + (kind == 2 ? 1 : 0), depth - 1));
        return kind == 2
            ? new($"(forall (?v{variables}) {then.Text})", (s, bound) => Each(bound).SelectMany(v => then.Of(s, v)))
            : new($"(when {when.Text} {then.Text})", (s, bound) => when.Holds(s, bound) ? then.Of(s, bound) : []);
    }

    private static IEnumerable<int[]> Each(int[] bound) =>
        Enumerable.Range(0, Objects).Select(value => (int[])[.. bound, value]);

    private sealed record Test(string Text, Func<int, int[], bool> Holds);

    private sealed record Change(string Text, Func<int, int[], IEnumerable<(bool IsAdded, int Bit)>> Of);
}
