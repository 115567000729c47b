using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Collections;

/// <summary>
/// Many lists in one array. Every item is added twice: to be counted, and after <see cref="Allocate"/> to stay.
/// </summary>
internal sealed class CompressedRows<T>(int rowCount)
{
    // Row r is items[starts[r]..starts[r + 1]]. While it fills, starts[r + 1] is its end so far.
    private readonly int[] _starts = new int[rowCount + 2];
    private T[]? _items;

    public ReadOnlySpan<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_items, _starts[row], _starts[row + 1] - _starts[row]);
    }

    public void Add(int row, T item)
    {
        if (_items is null)
        {
            _starts[row + 2]++;
        }
        else
        {
            _items[_starts[row + 1]++] = item;
        }
    }

    public void Allocate()
    {
        for (int i = 1; i < _starts.Length; i++)
        {
            _starts[i] += _starts[i - 1];
        }

        _items = new T[_starts[^1]];
    }
}
