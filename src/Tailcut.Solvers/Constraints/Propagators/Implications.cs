using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>All the two-atom clauses that one variable can trigger, for the search that has no clause engine.</summary>
internal sealed class Implications : DomainPropagator
{
    private readonly (Atom If, Atom Then)[] _rules;

    // The rules whose premise is still open come first.
    private readonly int _openCount;

    public Implications(Store store, int x, (Atom If, Atom Then)[] rules)
        : base(store, [x])
    {
        _rules = rules;
        _openCount = store.Words.Add(rules.Length);
    }

    public override void Subscribe(Agenda agenda) => agenda.Watch(
        Scope[0],
        _rules.Aggregate(default(Change), (changes, rule) => changes | AtomClause.ChangesThatEntail(rule.If)));

    public override Progress Propagate()
    {
        Store store = Store;
        (Atom If, Atom Then)[] rules = _rules;
        bool isLast = store.IsFixed(Scope[0]);
        int open = (int)store.Words[_openCount];
        for (int place = open - 1; place >= 0; place--)
        {
            (Atom premise, Atom conclusion) = rules[place];
            if (!store.Holds(premise))
            {
                continue;
            }

            if (!store.Apply(conclusion))
            {
                return Progress.Failed;
            }

            if (!isLast)
            {
                rules[place] = rules[--open];
                rules[open] = (premise, conclusion);
            }
        }

        store.Words[_openCount] = open;
        return isLast ? Progress.Entailed : Progress.Pruned;
    }

    public override int CountNeighbours()
    {
        int count = 0;
        foreach ((_, Atom conclusion) in _rules.AsSpan(0, (int)Store.Words[_openCount]))
        {
            count += Store.IsFixed(conclusion.Var) ? 0 : 1;
        }

        return count;
    }
}
