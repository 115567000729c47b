using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>The clauses that are still open at one node, with their false literals gone, listed by length.</summary>
internal sealed class ClauseLists(Flat<Binary> binaries, Flat<Ternary> ternaries, Flat<ushort> longer)
{
    private int _binaryCount;
    private int _ternaryCount;
    private int _longerSize;

    public ReadOnlySpan<Binary> Binaries => binaries.First(_binaryCount);

    public ReadOnlySpan<Ternary> Ternaries => ternaries.First(_ternaryCount);

    /// <summary>Each clause of four literals or more, as its length and then its literals.</summary>
    public ReadOnlySpan<ushort> Longer => longer.First(_longerSize);

    public bool IsEmpty => _binaryCount + _ternaryCount + _longerSize == 0;

    /// <summary>Takes the first clause off what is left of <see cref="Longer"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<ushort> Take(scoped ref ReadOnlySpan<ushort> rest)
    {
        ReadOnlySpan<ushort> clause = rest.Slice(1, rest[0]);
        rest = rest[(clause.Length + 1)..];
        return clause;
    }

    public void Load(Formula formula)
    {
        for (int clause = 0; clause < formula.ClauseCount; clause++)
        {
            int length = 0;
            foreach (int literal in formula[clause])
            {
                longer[_longerSize + ++length] = (ushort)(Lit.CodeOf(literal) << Code.Shift);
            }

            File(length);
        }
    }

    /// <summary>
    /// Becomes the parent's clauses under new names. No clause may be left with fewer than two literals.
    /// </summary>
    public void Shrink(ClauseLists parent, Flat<int> names)
    {
        ShrinkBinaries(parent.Binaries, names);
        ShrinkTernaries(parent.Ternaries, names);
        ShrinkLonger(parent.Longer, names);
    }

    // Each loop writes every clause and then counts it or not, since a branch on that cannot be predicted.
    private void ShrinkBinaries(ReadOnlySpan<Binary> clauses, Flat<int> names)
    {
        Flat<Binary> kept = binaries;
        nint count = 0;
        foreach (ref readonly Binary clause in clauses)
        {
            int a = names.AtQuarter(clause.A), b = names.AtQuarter(clause.B);
            kept[count] = new((ushort)a, (ushort)b);
            count += (a | b) < Code.False ? 1 : 0;
        }

        _binaryCount = (int)count;
    }

    private void ShrinkTernaries(ReadOnlySpan<Ternary> clauses, Flat<int> names)
    {
        Flat<Binary> shortened = binaries;
        Flat<Ternary> kept = ternaries;
        nint binaryCount = _binaryCount, count = 0;
        foreach (ref readonly Ternary clause in clauses)
        {
            int a = names.AtQuarter(clause.A), b = names.AtQuarter(clause.B), c = names.AtQuarter(clause.C);
            int fixedPart = (a | b | c) >> 16;
            kept[count] = new((ushort)a, (ushort)b, (ushort)c);
            count += fixedPart == 0 ? 1 : 0;

            // A false literal's low half is 0, so c can be added in its place.
            shortened[binaryCount] = new((ushort)(a + (c * (a >> 16))), (ushort)(b + (c * (b >> 16))));
            binaryCount += fixedPart == Code.False >> 16 ? 1 : 0;
        }

        (_binaryCount, _ternaryCount) = ((int)binaryCount, (int)count);
    }

    private void ShrinkLonger(ReadOnlySpan<ushort> rest, Flat<int> names)
    {
        for (_longerSize = 0; !rest.IsEmpty;)
        {
            Flat<ushort> kept = longer.From(_longerSize + 1);
            int length = 0, all = 0;
            foreach (ushort literal in Take(ref rest))
            {
                int name = names.AtQuarter(literal);
                kept[length] = (ushort)name;
                length += name < Code.False ? 1 : 0;
                all |= name;
            }

            if (all < Code.True)
            {
                File(length);
            }
        }
    }

    // Puts the clause that was written past the end of the longer ones into its list.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void File(int length)
    {
        Flat<ushort> clause = longer.From(_longerSize);
        clause[0] = (ushort)length;
        binaries[_binaryCount] = new(clause[1], clause[2]);
        ternaries[_ternaryCount] = new(clause[1], clause[2], clause[3]);
        _binaryCount += length == 2 ? 1 : 0;
        _ternaryCount += length == 3 ? 1 : 0;
        _longerSize += (length + 1) * (length > 3 ? 1 : 0);
    }
}
