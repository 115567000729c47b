using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>A view of a clause in the <see cref="ClauseArena"/>. Its first two literals are the watched ones.</summary>
internal readonly ref struct Clause
{
    public const int HeaderWords = 3;

    private readonly ref Header _header;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Clause(ref int firstWord) => _header = ref Unsafe.As<int, Header>(ref firstWord);

    public ref int Size => ref _header.Size;

    /// <summary>Where the last search for a literal to watch ended; from 2 to below <see cref="Size"/>.</summary>
    public ref int Searched => ref _header.Searched;

    /// <summary>For a learned clause, the fewest levels below the conflict's that its literals were seen on.</summary>
    public int Glue
    {
        get => _header.Glue;
        set => _header.Glue = (ushort)Math.Min(value, ushort.MaxValue);
    }

    /// <summary>Set high when a conflict uses the clause, and counted down by each reduction.</summary>
    public ref byte Freshness => ref _header.Freshness;

    public bool IsLearned => Has(ClauseTraits.Learned);

    public bool IsGarbage => Has(ClauseTraits.Garbage);

    public Span<Lit> Lits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref this[0], _header.Size);
    }

    public ref Lit this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref Unsafe.As<Header, Lit>(ref Unsafe.Add(ref _header, 1)), (uint)index);
    }

    public bool Has(ClauseTraits any) => (_header.Traits & any) != 0;

    public void Set(ClauseTraits traits) => _header.Traits |= traits;

    public void Unset(ClauseTraits traits) => _header.Traits &= ~traits;

    private struct Header
    {
        public int Size;
        public int Searched;
        public ushort Glue;
        public byte Freshness;
        public ClauseTraits Traits;
    }
}

[Flags]
internal enum ClauseTraits : byte
{
    None = 0,

    /// <summary>It follows from the others, and may be forgotten.</summary>
    Learned = 1,

    /// <summary>The next collection removes it.</summary>
    Garbage = 2,

    /// <summary>Vivification has tried it since it last ran out of untried clauses.</summary>
    Vivified = 4,

    /// <summary>It is part of the definition of the variable being eliminated.</summary>
    Gate = 8,
}
