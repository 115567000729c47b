using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// Successors that all differ form one cycle: no chain of fixed ones may close early (Caseau and Laburthe 1997), and
/// every node must stay within reach.
/// </summary>
internal sealed class OneCycle : DomainPropagator
{
    private readonly int _first;
    private readonly int[] _nodes;
    private readonly bool[] _isMarked;

    public OneCycle(Store store, int[] next, int first)
        : base(store, next) =>
        (_first, _nodes, _isMarked, IsDear) = (first, new int[next.Length], new bool[next.Length], true);

    public override Progress Propagate() => ReachesAll() ? PrunedIf(KeepChainsOpen()) : Progress.Failed;

    public override int CountNeighbours() => 0;

    private bool ReachesAll()
    {
        Array.Clear(_isMarked);
        (_nodes[0], _isMarked[0]) = (0, true);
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

        return count == Scope.Length || Store.Fail(NoteTrapped(count));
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

            bool couldClose = length > 0 && length < Scope.Length - 1 && Store.Has(Scope[node], start + _first);
            if (couldClose && !Store.Remove(Scope[node], start + _first, NoteChain(length)))
            {
                return false;
            }
        }

        return true;
    }

    private int NoteChain(int length)
    {
        foreach (int node in Store.Log is null ? [] : _nodes.AsSpan(0, length))
        {
            Store.Log!.Note(Atom.Equal(Scope[node], Store.Min(Scope[node])));
        }

        return Store.Log?.CloseNote() ?? Store.NoHint;
    }

    private int NoteTrapped(int count)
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

        return Store.Log?.CloseNote() ?? Store.NoHint;
    }
}
