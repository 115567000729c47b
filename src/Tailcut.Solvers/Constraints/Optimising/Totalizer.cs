using Tailcut.Solvers.Constraints.Learning;
using Tailcut.Solvers.Sat;

namespace Tailcut.Solvers.Constraints.Optimising;

/// <summary>
/// Counts true literals in a tree of clauses (Bailleux and Boufkhad 2003). A count gets its literal only when it is
/// asked for (Martins and others 2014), which must be at the root.
/// </summary>
internal sealed class Totalizer
{
    private readonly Channel _channel;
    private readonly (Totalizer Left, Totalizer Right)? _halves;
    private readonly List<Lit> _atLeast = [];

    public Totalizer(Channel channel, ReadOnlySpan<Lit> inputs)
    {
        (_channel, Size) = (channel, inputs.Length);
        if (inputs is [var only])
        {
            _atLeast.Add(only);
        }
        else
        {
            _halves = (new(channel, inputs[..(Size / 2)]), new(channel, inputs[(Size / 2)..]));
        }
    }

    public int Size { get; }

    /// <summary>A literal that is true if at least so many inputs are, from 1 to <see cref="Size"/>.</summary>
    public Lit AtLeast(int count)
    {
        while (_atLeast.Count < count)
        {
            (Totalizer left, Totalizer right) = _halves!.Value;
            (int total, Lit output) = (_atLeast.Count + 1, _channel.Literals.AddFlag());
            for (int fromLeft = Math.Max(0, total - right.Size); fromLeft <= Math.Min(total, left.Size); fromLeft++)
            {
                _channel.Engine.External.Add(
                    fromLeft == 0 ? [output, ~right.AtLeast(total)]
                    : fromLeft == total ? [output, ~left.AtLeast(total)]
                    : [output, ~left.AtLeast(fromLeft), ~right.AtLeast(total - fromLeft)]);
            }

            _atLeast.Add(output);
        }

        return _atLeast[count - 1];
    }
}
