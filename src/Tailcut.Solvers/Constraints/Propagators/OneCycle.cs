using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// Successors that all differ form one cycle, but for the nodes that follow themselves and so are skipped. No chain of
/// fixed ones may close while a node outside it must be visited (Caseau and Laburthe 1997), and a node that is out of
/// reach is skipped.
/// </summary>
internal sealed class OneCycle : DomainPropagator
{
    private readonly int _first;
    private readonly int[] _nodes;
    private readonly bool[] _isMarked;

    // The nodes that cannot be skipped.
    private readonly List<int> _required = [];

    public OneCycle(Store store, int[] next, int first)
        : base(store, next) =>
        (_first, _nodes, _isMarked, IsDear) = (first, new int[next.Length], new bool[next.Length], true);

    public override Progress Propagate()
    {
        Store.Agenda.Charge(Scope.Length);
        _required.Clear();
        for (int node = 0; node < Scope.Length; node++)
        {
            if (!Store.Has(Scope[node], node + _first))
            {
                _required.Add(node);
            }
        }

        return PrunedIf(_required.Count == 0 || (SkipUnreached(_required[0]) && KeepChainsOpen()));
    }

    public override int CountNeighbours() => 0;

    private bool SkipUnreached(int root)
    {
        Array.Clear(_isMarked);
        (_nodes[0], _isMarked[root]) = (root, true);
        int count = 1;
        for (int head = 0; head < count && count < Scope.Length; head++)
        {
            int x = Scope[_nodes[head]];
            for (int value = Store.Min(x); value != int.MaxValue; value = Store.After(x, value))
            {
                if (!_isMarked[value - _first])
                {
                    _isMarked[_nodes[count++] = value - _first] = true;
                }
            }
        }

        int? hint = null;
        for (int node = 0; count < Scope.Length && node < Scope.Length; node++)
        {
            if (!_isMarked[node] && !Store.Holds(Atom.Equal(Scope[node], node + _first))
                && !Store.Fix(Scope[node], node + _first, hint ??= NoteTrapped(root, count)))
            {
                return false;
            }
        }

        return true;
    }

    private bool KeepChainsOpen()
    {
        Array.Clear(_isMarked);
        foreach (int x in Scope)
        {
            _isMarked[Store.Min(x) - _first] |= Store.IsFixed(x);
        }

        for (int start = 0; start < Scope.Length; start++)
        {
            int length = 0, node = start;
            for (; !_isMarked[start] && length < Scope.Length - 1 && Store.IsFixed(Scope[node]); length++)
            {
                (_nodes[length], node) = (node, Store.Min(Scope[node]) - _first);
            }

            _nodes[length] = node;
            if (length > 0 && Store.Has(Scope[node], start + _first) && RequiredOutside(length + 1) is { } outsider
                && !Store.Remove(Scope[node], start + _first, NoteChain(length, outsider)))
            {
                return false;
            }
        }

        return true;
    }

    private int? RequiredOutside(int chain)
    {
        foreach (int node in _required)
        {
            if (!_nodes.AsSpan(0, chain).Contains(node))
            {
                return node;
            }
        }

        return null;
    }

    private int NoteChain(int length, int outsider)
    {
        foreach (int node in Store.Log is null ? [] : _nodes.AsSpan(0, length))
        {
            Store.Log!.Note(Atom.Equal(Scope[node], Store.Min(Scope[node])));
        }

        return CloseNote(outsider);
    }

    private int NoteTrapped(int root, int count)
    {
        foreach (int node in Store.Log is null ? [] : _nodes.AsSpan(0, count))
        {
            for (int other = 0; other < Scope.Length; other++)
            {
                if (!_isMarked[other])
                {
                    Store.Log!.Note(Atom.NotEqual(Scope[node], other + _first));
                }
            }
        }

        return CloseNote(root);
    }

    private int CloseNote(int required)
    {
        Store.Log?.Note(Atom.NotEqual(Scope[required], required + _first));
        return Store.Log?.CloseNote() ?? Store.NoHint;
    }
}
