using System.Numerics;

namespace Tailcut.Solvers.Constraints.Relaxing;

/// <summary>
/// The dense inverse of a square matrix whose rows and columns are replaced, added and removed one at a time. Its line
/// p belongs to the matrix's column p, and the place i within a line to the matrix's row i.
/// </summary>
internal sealed class BasisInverse(int capacity)
{
    private readonly double[]?[] _lines = new double[capacity][];

    public int Size { get; private set; }

    public Span<double> this[int line] => _lines[line].AsSpan(0, Size);

    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int place = 0;
        for (; factor != 0 && place <= target.Length - Vector<double>.Count; place += Vector<double>.Count)
        {
            (new Vector<double>(target[place..]) + (factor * new Vector<double>(source[place..])))
                .CopyTo(target[place..]);
        }

        for (; factor != 0 && place < target.Length; place++)
        {
            target[place] += factor * source[place];
        }
    }

    public void Clear() => Size = 0;

    /// <summary>The inverse times a column. The sums are made in order, so they are alike on every machine.</summary>
    public void Solve(ReadOnlySpan<double> column, Span<double> result)
    {
        Span<int> places = stackalloc int[Size];
        int count = 0;
        for (int place = 0; place < Size; place++)
        {
            places[count] = place;
            count += column[place] != 0 ? 1 : 0;
        }

        for (int line = 0; line < Size; line++)
        {
            (double[] entries, double sum) = (_lines[line]!, 0);
            foreach (int place in places[..count])
            {
                sum += entries[place] * column[place];
            }

            result[line] = sum;
        }
    }

    /// <summary>Replaces a column by one that <see cref="Solve"/> has given <paramref name="solved"/> for.</summary>
    public void ReplaceColumn(int line, ReadOnlySpan<double> solved)
    {
        foreach (ref double entry in this[line])
        {
            entry /= solved[line];
        }

        for (int other = 0; other < Size; other++)
        {
            AddMultiple(this[other], other == line ? 0 : -solved[other], this[line]);
        }
    }

    /// <summary>Replaces a row by one whose product with the inverse is <paramref name="product"/>.</summary>
    public void ReplaceRow(int place, ReadOnlySpan<double> product)
    {
        for (int line = 0; line < Size; line++)
        {
            double factor = this[line][place] / product[place];
            AddMultiple(this[line], -factor, product);
            this[line][place] = factor;
        }
    }

    /// <summary>Adds a last row and column. The pivot is their corner, less what the rest explains of it.</summary>
    public void Grow(ReadOnlySpan<double> product, ReadOnlySpan<double> solved, double pivot)
    {
        double[] last = _lines[Size] ??= new double[capacity];
        for (int line = 0; line < Size; line++)
        {
            AddMultiple(this[line], solved[line] / pivot, product);
            (_lines[line]![Size], last[line]) = (-solved[line] / pivot, -product[line] / pivot);
        }

        last[Size++] = 1 / pivot;
    }

    /// <summary>Removes a column and a row. The last ones take their places.</summary>
    public void Shrink(int line, int place)
    {
        for (int other = 0; other < Size; other++)
        {
            AddMultiple(this[other], other == line ? 0 : -this[other][place] / this[line][place], this[line]);
        }

        (_lines[line], _lines[Size - 1]) = (_lines[Size - 1], _lines[line]);
        Size--;
        for (int other = 0; other < Size; other++)
        {
            _lines[other]![place] = _lines[other]![Size];
        }
    }
}
