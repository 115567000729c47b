using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>
/// The tree of plain backtracking. A branch is an atom, and a node at depth d is the store's level d + 1.
/// </summary>
internal sealed class BacktrackTree : ITree<ConstraintAnswer>
{
    private readonly Store _store;
    private readonly SolutionPool _solutions;
    private readonly Chooser _chooser;
    private readonly NodeFeatures _features;
    private Effort _effort;
    private bool _onlyProbes;

    // The node to examine: its parent's level, and the branch from there.
    private int _parent;
    private Atom _branch = Atom.None;
    private bool? _isRootConsistent;
    private int[]? _lastSolution;

    public BacktrackTree(Store store, Strategy strategy, SolutionPool solutions, Effort effort)
    {
        (_store, _solutions, _effort) = (store, solutions, effort);
        _chooser = new Chooser(store, strategy.Completed(solutions.Statement, store.Count));
        _features = new NodeFeatures(store, strategy);
    }

    /// <summary>A measure of the time spent that is the same on every machine.</summary>
    public long Work => _store.Agenda.Work + _chooser.Work + _effort.Nodes;

    public double Odds { get; private set; }

    public void Heed(CancellationToken stop) => _store.Agenda.Stop = stop;

    /// <summary>The domains that propagation alone leaves, or null if it fails. Call it before the search.</summary>
    public Domain[]? RootDomains() =>
        PropagateRoot() ? [.. Enumerable.Range(0, _store.Count).Select(_store.Left)] : null;

    public void OnlyProbe() => (_onlyProbes, _effort) = (true, new Effort());

    public void ReturnToRoot()
    {
        (_parent, _branch, _lastSolution) = (0, Atom.None, null);
        _chooser.Blamed.Clear();
    }

    public void Enter(int depth, long branch) => (_parent, _branch) = (depth + 1, new Atom(branch));

    public NodeKind Examine(SeededRandom random, out long branch)
    {
        branch = 0;
        _effort.Nodes++;
        if (!PropagateRoot() || !PropagateBranch())
        {
            _effort.Failures++;
            return NodeKind.Closed;
        }

        if (RepeatsLastSolution())
        {
            return NodeKind.Closed;
        }

        Atom choice = _chooser.Choose(random);
        branch = choice.Code;
        Odds = choice.IsNone ? 1 : OddsOf(choice);
        return !choice.IsNone ? NodeKind.Open : !_onlyProbes && OfferSolution() ? NodeKind.Final : NodeKind.Closed;
    }

    public ConstraintAnswer Answer(bool isExhausted) => _solutions.Answer(isExhausted);

    public void Describe(Span<double> features) => _features.Write(features);

    /// <summary>The number of values that a branch keeps, divided by the number that its sibling keeps.</summary>
    private double OddsOf(Atom choice)
    {
        int x = choice.Var;
        (double kept, double left) = choice.IsBound
            ? (_store.Max(x) + 1.0 - choice.Value, (double)choice.Value - _store.Min(x))
            : (1, _store.Size(x) - 1.0);
        return choice.Comparison is Comparison.AtLeast or Comparison.Equal ? kept / left : left / kept;
    }

    private bool PropagateRoot()
    {
        if (_isRootConsistent is null && (_isRootConsistent = _store.Agenda.Propagate()) == true)
        {
            _solutions.RaiseBound(x => (_store.Min(x), _store.Max(x)));
        }

        return _isRootConsistent.Value;
    }

    private bool PropagateBranch()
    {
        Store store = _store;
        store.Undo(_parent);
        store.Push();
        _features.BeginNode();
        long best = _solutions.BestCost;
        if ((_branch.IsNone || store.Apply(_branch))
            && (best == long.MaxValue || Demand.AtMost(_solutions.Statement.Objective!, best - 1).ApplyTo(store))
            && store.Agenda.Propagate())
        {
            return true;
        }

        if (_chooser.WeighsFailures && store.Agenda.Running != Agenda.Outside)
        {
            foreach (int x in store.Agenda.Propagators[store.Agenda.Running].Scope)
            {
                _chooser.Blamed.Add(x);
            }
        }

        return false;
    }

    // Other values for the hidden variables would give nothing new.
    private bool RepeatsLastSolution()
    {
        if (_lastSolution is not { } last)
        {
            return false;
        }

        foreach (int x in _solutions.Shown)
        {
            if (!_store.IsFixed(x) || _store.Min(x) != last[x])
            {
                _lastSolution = null;
                return false;
            }
        }

        return true;
    }

    private bool OfferSolution()
    {
        int[] values = new int[_solutions.Statement.VariableCount];
        for (int x = 0; x < values.Length; x++)
        {
            values[x] = _store.Min(x);
        }

        _lastSolution = _solutions.Enumerates ? values : null;
        return _solutions.Offer(values);
    }
}
