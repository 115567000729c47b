using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>The focused mode's order: the variables of each conflict move to the front (Ryan 2004).</summary>
internal sealed class VariableQueue(Tuning tuning)
{
    private const int Nobody = -1;

    private readonly RadixSorter _byStamp = new();
    private Flat<Link> _links = new(0);
    private int _front = Nobody;
    private uint _stamp;

    // No variable in front of this one is free.
    private int _cursor = Nobody;
    private uint _cursorStamp;

    /// <summary>Puts a variable that is not in the queue at the front.</summary>
    public void Add(int variable)
    {
        _links.Reserve(variable + 1);
        MakeRoomForStamps(1);
        PushFront(variable);
        Rewind();
    }

    public void Remove(int variable)
    {
        Unlink(variable);
        Rewind();
    }

    /// <summary>Forgets which variables had values.</summary>
    public void Rewind() => (_cursor, _cursorStamp) = (_front, _stamp);

    /// <summary>Higher for variables nearer the front.</summary>
    public uint StampOf(int variable) => _links[variable].Stamp;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(int variable)
    {
        uint stamp = _links[variable].Stamp;
        if (stamp > _cursorStamp)
        {
            (_cursor, _cursorStamp) = (variable, stamp);
        }
    }

    /// <summary>Moves variables that have values to the front, in the order that they had.</summary>
    public void Bump(ReadOnlySpan<int> variables)
    {
        MakeRoomForStamps(variables.Length);
        _byStamp.Clear();
        foreach (int variable in variables)
        {
            _byStamp.Add(_links[variable].Stamp, variable);
        }

        _byStamp.Sort();
        for (int place = 0; place < variables.Length; place++)
        {
            Unlink(_byStamp[place]);
            PushFront(_byStamp[place]);
        }
    }

    /// <summary>The first variable with no value. There must be one.</summary>
    public int Best(Flat<sbyte> values)
    {
        int variable = _cursor;
        while (values[Lit.Positive(variable)] != 0)
        {
            variable = _links[variable].Behind;
        }

        (_cursor, _cursorStamp) = (variable, _links[variable].Stamp);
        return variable;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int variable)
    {
        Link link = _links[variable];
        (link.Ahead == Nobody ? ref _front : ref _links[link.Ahead].Behind) = link.Behind;
        if (link.Behind != Nobody)
        {
            _links[link.Behind].Ahead = link.Ahead;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PushFront(int variable)
    {
        _links[variable] = new Link { Ahead = Nobody, Behind = _front, Stamp = ++_stamp };
        if (_front != Nobody)
        {
            _links[_front].Ahead = variable;
        }

        _front = variable;
    }

    private void MakeRoomForStamps(int count)
    {
        if ((long)_stamp + count <= tuning.MaxStamp)
        {
            return;
        }

        uint stamp = _stamp = (uint)_links.Length;
        for (int variable = _front; variable != Nobody; variable = _links[variable].Behind)
        {
            _links[variable].Stamp = stamp--;
        }

        Rewind();
    }

    private struct Link
    {
        public int Ahead;
        public int Behind;
        public uint Stamp;
    }
}
