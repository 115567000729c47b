using System.Numerics;
using System.Runtime.CompilerServices;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Engine;

/// <summary>
/// The variables' current domains, in levels that can be undone. A narrow domain is one word of bits, and a wide one
/// several. A huge one is only its bounds, so taking a value from its inside does nothing.
/// </summary>
internal sealed partial class Store
{
    /// <summary>The most values, from the least to the greatest, for which a domain is kept as bits.</summary>
    public const int MaxWidth = 4096;

    private const int Narrow = -1;
    private const int Huge = -2;

    private readonly List<Domain> _given = [];
    private readonly Vec<(int Var, Cell Old)> _trail = new();
    private readonly Vec<(int Cells, int Words, int Retired)> _levels = new();
    private readonly Vec<Cell> _rootCells = new();
    private Flat<Cell> _cells = new(0);

    public Store(bool isLearning) => Log = isLearning ? new DeductionLog(this) : null;

    public Agenda Agenda { get; } = new();

    public UndoableWords Words { get; } = new();

    /// <summary>Every change with its cause; null where nothing is learned.</summary>
    public DeductionLog? Log { get; }

    public int Count => _given.Count;

    public int Level { get; private set; }

    /// <summary>Adds a variable, before the search. Its domain must not be empty.</summary>
    public int Add(Domain domain)
    {
        _cells.Reserve(Count + 1);
        _cells[Count] = CellOf(domain);
        _given.Add(domain);
        if (Log is not null)
        {
            Log.AddVariable();
            _rootCells.Add(_cells[Count - 1]);
        }

        return Count - 1;
    }

    /// <summary>Records a variable's present domain as its root domain, if deductions are logged.</summary>
    public void Settle(int x) => _rootCells[x] = _cells[x];

    public (int Min, int Max) RootBounds(int x) => (_rootCells[x].Min, _rootCells[x].Max);

    /// <summary>Whether the root has a value. A removal of that very value since then may hide it.</summary>
    public bool HadAtRoot(int x, int value)
    {
        ref Cell cell = ref _rootCells[x];
        return value >= cell.Min && value <= cell.Max
            && (cell.Words == Narrow ? ((cell.Bits >> (value - cell.Base)) & 1) != 0 : HasInside(x, value));
    }

    /// <summary>The domain that a variable was added with.</summary>
    public Domain Given(int x) => _given[x];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Min(int x) => _cells[x].Min;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Max(int x) => _cells[x].Max;

    /// <summary>How many values are left. A huge domain counts its gaps too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Size(int x) => _cells[x].Size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFixed(int x) => _cells[x].Size == 1;

    public bool IsHuge(int x) => _cells[x].Words == Huge;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int x, long value)
    {
        ref Cell cell = ref _cells[x];
        if (cell.Words == Narrow)
        {
            ulong offset = (ulong)(value - cell.Base);
            return offset < 64 & ((cell.Bits >> (int)offset) & 1) != 0;
        }

        return value >= cell.Min && value <= cell.Max && HasInside(x, (int)value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(Atom atom) => atom.Comparison switch
    {
        Comparison.AtLeast => Min(atom.Var) >= atom.Value,
        Comparison.Below => Max(atom.Var) < atom.Value,
        Comparison.Equal => IsFixed(atom.Var) && Min(atom.Var) == atom.Value,
        _ => !Has(atom.Var, atom.Value),
    };

    /// <summary>The least value above this one, or <see cref="int.MaxValue"/> if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int x, int value) =>
        value >= Max(x) ? int.MaxValue : Ceiling(x, Math.Max(value + 1, Min(x)));

    /// <summary>The greatest value below one that lies above the least.</summary>
    public int Before(int x, int value) => Floor(x, Math.Min(value - 1, Max(x)));

    /// <summary>One bit for each of the 64 values from <paramref name="first"/> on. Not for a huge domain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Window(int x, long first)
    {
        ref Cell cell = ref _cells[x];
        return cell.Words == Narrow && cell.Base == first ? cell.Bits : ShiftedWindow(ref cell, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ValueList Values(int x)
    {
        ref Cell cell = ref _cells[x];
        bool isNarrow = cell.Words == Narrow;
        return new ValueList(this, x, cell.Base, isNarrow ? cell.Bits : 0, isNarrow ? cell.Max : cell.Min - 1);
    }

    /// <summary>Whether a domain has only values from 0 to 63, and so is its <see cref="Bits"/>.</summary>
    public bool IsSmall(int x) => _cells[x] is { Words: Narrow, Base: 0 };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits(int x) => _cells[x].Bits;

    /// <summary>The value with this many smaller ones. A huge domain's gaps count as the value after them.</summary>
    public int ValueAt(int x, uint rank)
    {
        if (IsHuge(x))
        {
            return Ceiling(x, (int)(Min(x) + rank));
        }

        int value = Min(x);
        for (; rank > 0; rank--)
        {
            value = Ceiling(x, value + 1);
        }

        return value;
    }

    /// <summary>What is left of a variable's domain.</summary>
    public Domain Left(int x) =>
        !IsHuge(x) && Size(x) == _given[x].Size ? _given[x]
        : IsHuge(x) || Size(x) == Max(x) - Min(x) + 1 ? _given[x].Intersect(Domain.Between(Min(x), Max(x)))
        : Domain.Of(_given[x].Values().Where(value => Has(x, value)));

    public void Push()
    {
        _levels.Add((_trail.Count, Words.Mark, Agenda.RetiredCount));
        Log?.Push();
        Level++;
    }

    /// <summary>Goes back to a level, as it was at its fixed point.</summary>
    public void Undo(int level)
    {
        if (level >= Level)
        {
            return;
        }

        (int cells, int words, int retired) = _levels[level];
        for (int entry = _trail.Count - 1; entry >= cells; entry--)
        {
            ref (int Var, Cell Old) saved = ref _trail[entry];
            _cells[saved.Var] = saved.Old;
        }

        _trail.Resize(cells);
        _levels.Resize(level);
        Words.Undo(words);
        Agenda.Undo(retired);
        Log?.Undo(level);
        Level = level;
    }

    /// <summary>The bits from one place to another, both within a word.</summary>
    private static ulong Between(int first, int last) => (ulong.MaxValue << first) & (ulong.MaxValue >> (63 - last));

    private Cell CellOf(Domain domain)
    {
        // Small values get the same bit in every domain, so that most windows need no shift.
        int first = domain.Min >= 0 && domain.Max < 64 ? 0 : domain.Min;
        long width = (long)domain.Max - first + 1;
        var cell = new Cell { Min = domain.Min, Max = domain.Max, Size = (uint)domain.Size, Base = first };
        if (width > MaxWidth)
        {
            return cell with { Size = (uint)width, Words = Huge };
        }

        // One more word lets a window read past the end.
        Span<long> words = stackalloc long[(int)((width + 63) / 64) + 1];
        foreach ((int min, int max) in domain.Ranges)
        {
            for (int bit = min - first; bit <= max - first; bit = (bit | 63) + 1)
            {
                words[bit >> 6] |= (long)Between(bit & 63, Math.Min(max - first, bit | 63) & 63);
            }
        }

        return width <= 64
            ? cell with { Bits = (ulong)words[0], Words = Narrow }
            : cell with { Words = Words.Add(words) };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasInside(int x, int value)
    {
        ref Cell cell = ref _cells[x];
        int bit = value - cell.Base;
        return cell.Words == Huge ? _given[x].Contains(value) : ((Words[cell.Words + (bit >> 6)] >> bit) & 1) != 0;
    }

    private ulong ShiftedWindow(ref Cell cell, long first)
    {
        if (first > cell.Max || first + 63 < cell.Min)
        {
            return 0;
        }

        int from = (int)Math.Max(first, cell.Min);
        int bit = from - cell.Base;
        ulong bits = cell.Words == Narrow
            ? cell.Bits >> bit
            : ((ulong)Words[cell.Words + (bit >> 6)] >> bit) | ((ulong)Words[cell.Words + (bit >> 6) + 1] << 1 << ~bit);
        return (bits & Between(0, Math.Min(63, cell.Max - from))) << (int)(from - first);
    }

    /// <summary>The least value that is not below one within the bounds.</summary>
    private int Ceiling(int x, int value)
    {
        ref Cell cell = ref _cells[x];
        int bit = value - cell.Base;
        if (cell.Words < 0)
        {
            return cell.Words == Narrow
                ? value + BitOperations.TrailingZeroCount(cell.Bits >> bit)
                : _given[x].Ceiling(value);
        }

        int word = bit >> 6;
        long bits = Words[cell.Words + word] & (-1L << bit);
        while (bits == 0)
        {
            bits = Words[cell.Words + ++word];
        }

        return cell.Base + (word << 6) + BitOperations.TrailingZeroCount(bits);
    }

    /// <summary>The greatest value that is not above one within the bounds.</summary>
    private int Floor(int x, int value)
    {
        ref Cell cell = ref _cells[x];
        int bit = value - cell.Base;
        if (cell.Words < 0)
        {
            return cell.Words == Narrow
                ? value - BitOperations.LeadingZeroCount(cell.Bits << ~bit)
                : _given[x].Floor(value);
        }

        int word = bit >> 6;
        ulong bits = (ulong)Words[cell.Words + word] & (ulong.MaxValue >> ~bit);
        while (bits == 0)
        {
            bits = (ulong)Words[cell.Words + --word];
        }

        return cell.Base + (word << 6) + BitOperations.Log2(bits);
    }

    /// <summary>How many values a wide or huge domain has from one number to another, both within its bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint CountBetween(ref Cell cell, int low, int high)
    {
        if (cell.Words == Huge || cell.Size == cell.Max - cell.Min + 1)
        {
            return (uint)(high - low + 1);
        }

        int count = 0;
        for (int bit = low - cell.Base, last = high - cell.Base; bit <= last; bit = (bit | 63) + 1)
        {
            ulong word = (ulong)Words[cell.Words + (bit >> 6)];
            count += BitOperations.PopCount(word & Between(bit & 63, Math.Min(last, bit | 63) & 63));
        }

        return (uint)count;
    }

    /// <summary>One domain. A wide one's bits outside its bounds mean nothing.</summary>
    private struct Cell
    {
        public int Min;
        public int Max;
        public uint Size;

        /// <summary>The value of the first bit.</summary>
        public int Base;

        public ulong Bits;

        /// <summary>The place of a wide domain's words; otherwise <see cref="Narrow"/> or <see cref="Huge"/>.</summary>
        public int Words;

        /// <summary>The last level on which the cell was put on the trail.</summary>
        public int SavedOn;
    }
}
