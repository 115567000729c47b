using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>One job's variables, propagators and clauses.</summary>
internal sealed class Network
{
    private const int MinFiled = 3;

    private readonly Statement _core;
    private readonly Vec<Atom> _clauses = new();
    private readonly Dictionary<int, List<(Atom, Atom)>> _implications = [];
    private readonly Dictionary<int, List<(int, long)>> _differences = [];

    private long _sparePairs = 4_000_000;
    private HashSet<Var>? _readByValue;

    private Network(Statement core, bool isLearning) => (_core, Store) = (core, new Store(isLearning));

    public Store Store { get; }

    /// <summary>For the clause engine, if there is one: its clauses, each ended by <see cref="Atom.None"/>.</summary>
    public ReadOnlySpan<Atom> Clauses => _clauses.Span;

    public bool IsLearning => Store.Log is not null;

    /// <summary>Posts a decomposed problem for plain backtracking, on its own domains or on narrower ones.</summary>
    public static Network ForBacktracking(Statement core, Domain[]? domains = null) =>
        Build(core, domains, isLearning: false, null);

    /// <summary>Posts a decomposed problem for learning, and perhaps one more propagator.</summary>
    public static Network ForLearning(
        Statement core, Domain[]? domains = null, Func<Store, DomainPropagator>? extra = null) =>
        Build(core, domains, isLearning: true, extra);

    public void Post(DomainPropagator propagator) => Store.Agenda.Post(propagator);

    /// <summary>Posts that, if a condition holds, so does one of the atoms.</summary>
    public void Imply(Atom condition, params ReadOnlySpan<Atom> atoms)
    {
        int start = _clauses.Count;
        _clauses.AddRange(condition.IsNone ? [] : [!condition]);
        _clauses.AddRange(atoms);
        int end = start;
        foreach (Atom atom in _clauses.Span[start..])
        {
            if (Store.Holds(atom))
            {
                _clauses.Resize(start);
                return;
            }

            _clauses[end] = atom;
            end += Store.Holds(!atom) ? 0 : 1;
        }

        if (IsLearning)
        {
            _clauses.Resize(end);
            _clauses.Add(Atom.None);
        }
        else
        {
            PostClause(_clauses.Span[start..end]);
            _clauses.Clear();
        }
    }

    public void Require(params ReadOnlySpan<Atom> atoms) => Imply(Atom.None, atoms);

    /// <summary>Reserves memory for clauses that replace a propagator. False if too little is left.</summary>
    public bool AffordPairs(long clauses) => (_sparePairs -= clauses) >= 0;

    /// <summary>Whether some constraint looks at a variable's single values, and not only at its bounds.</summary>
    public bool IsReadByValue(int x) => (_readByValue ??= [.. _core.Constraints.SelectMany(it => it switch
    {
        Constraint.Linear { Relation: Relation.AtMost } or Constraint.Linear { Relation: Relation.Equal, When: null }
            or Constraint.Clause or Constraint.Extreme or Constraint.Arithmetic or Constraint.Cumulative
            or Constraint.Disjunctive => [],
        _ => it.Scope(),
    })]).Contains(new Var(x));

    /// <summary>Posts y ≠ x + offset.</summary>
    public void Differ(int x, int y, long offset)
    {
        Append(_differences, x, (y, offset));
        Append(_differences, y, (x, -offset));
    }

    private static Network Build(
        Statement core, Domain[]? domains, bool isLearning, Func<Store, DomainPropagator>? extra)
    {
        var network = new Network(core, isLearning);
        for (int x = 0; x < core.VariableCount; x++)
        {
            network.Store.Add(domains?[x] ?? core[new Var(x)]);
        }

        core.Constraints.ForEach(new Poster(network).Post);
        if (extra is not null)
        {
            network.Post(extra(network.Store));
        }

        network.Seal();
        return network;
    }

    private static void Append<T>(Dictionary<int, List<T>> lists, int x, T item)
    {
        if (!lists.TryGetValue(x, out List<T>? list))
        {
            lists[x] = list = [];
        }

        list.Add(item);
    }

    private void PostClause(ReadOnlySpan<Atom> atoms)
    {
        if (atoms is [var one, var other])
        {
            Append(_implications, one.Var, (!one, other));
            Append(_implications, other.Var, (!other, one));
        }
        else
        {
            Post(new AtomClause(Store, atoms.ToArray()));
        }
    }

    // An index by value takes memory for every value, so it pays only with several rules.
    private void PostImplications(int x, List<(Atom If, Atom Then)> rules)
    {
        (Atom If, Atom Then)[] byValue = [.. rules.Where(rule => !rule.If.IsBound)];
        if (byValue.Length >= MinFiled && !Store.IsHuge(x) && Store.Max(x) - Store.Min(x) < 16 * byValue.Length)
        {
            Post(new ValueImplications(Store, x, byValue));
            rules.RemoveAll(rule => !rule.If.IsBound);
        }

        if (rules.Count > 0)
        {
            Post(new Implications(Store, x, [.. rules]));
        }
    }

    private void Seal()
    {
        foreach ((int x, List<(Atom If, Atom Then)> rules) in _implications)
        {
            PostImplications(x, rules);
        }

        foreach ((int x, List<(int, long)> others) in _differences)
        {
            Post(new Differences(Store, x, [.. others]));
        }

        _implications.Clear();
        _differences.Clear();
        Store.Agenda.Seal(Store.Count);
    }
}
