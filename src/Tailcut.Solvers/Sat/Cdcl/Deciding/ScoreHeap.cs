using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// The stable mode's order: each conflict adds more to its variables' scores than the last (Eén and Sörensson 2003).
/// </summary>
internal sealed class ScoreHeap(Tuning tuning)
{
    // The heap starts at place 1, so place 0 means that a variable is not in it.
    private Flat<Node> _nodes = new(1);
    private Flat<int> _places = new(0);
    private Flat<double> _scores = new(0);
    private int _count;
    private double _increment = 1;

    public void Grow(int variables)
    {
        _nodes.Reserve(variables + 2);
        _places.Reserve(variables);
        _scores.Reserve(variables);
    }

    public double ScoreOf(int variable) => _scores[variable];

    /// <summary>Gives a variable that is not in the heap its first score, which must be below 1.</summary>
    public void Seed(int variable, double score) => _scores[variable] = score;

    public void Clear()
    {
        for (; _count > 0; _count--)
        {
            _places[_nodes[_count].Variable] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(int variable)
    {
        if (_places[variable] == 0)
        {
            Raise(++_count, new Node(_scores[variable], variable));
        }
    }

    public void Bump(ReadOnlySpan<int> variables)
    {
        foreach (int variable in variables)
        {
            double score = _scores[variable] += _increment;
            if (_places[variable] != 0)
            {
                Raise(_places[variable], new Node(score, variable));
            }
        }

        _increment /= tuning.ScoreDecay;
        if (_increment > tuning.MaxScore)
        {
            Rescale();
        }
    }

    /// <summary>The variable with no value that has the highest score. There must be one.</summary>
    public int Best(Flat<sbyte> values)
    {
        while (values[Lit.Positive(_nodes[1].Variable)] != 0)
        {
            RemoveTop();
        }

        return _nodes[1].Variable;
    }

    private void Raise(int place, Node node)
    {
        Flat<Node> nodes = _nodes;
        Flat<int> places = _places;
        for (; place > 1 && nodes[place >> 1].Score < node.Score; place >>= 1)
        {
            nodes[place] = nodes[place >> 1];
            places[nodes[place].Variable] = place;
        }

        nodes[place] = node;
        places[node.Variable] = place;
    }

    // The hole sinks to the bottom with no branch to guess, and the last node rises from there, seldom far.
    private void RemoveTop()
    {
        Flat<Node> nodes = _nodes;
        Flat<int> places = _places;
        int top = nodes[1].Variable;
        int last = _count--;
        int hole = 1;
        for (int child = 2; child < last; child = 2 * hole)
        {
            child += nodes[child + 1].Score > nodes[child].Score ? 1 : 0;
            nodes[hole] = nodes[child];
            places[nodes[hole].Variable] = hole;
            hole = child;
        }

        if (hole != last)
        {
            Raise(hole, nodes[last]);
        }

        places[top] = 0;
    }

    private void Rescale()
    {
        foreach (ref double score in _scores.Slice(0, _scores.Length))
        {
            score /= _increment;
        }

        foreach (ref Node node in _nodes.Slice(1, _count))
        {
            node = node with { Score = _scores[node.Variable] };
        }

        _increment = 1;
    }

    private readonly record struct Node(double Score, int Variable);
}
