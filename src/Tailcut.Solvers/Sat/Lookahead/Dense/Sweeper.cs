using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>
/// Unit propagation in all lanes at once, by sweeping over every clause with no branch. Masks only ever grow: when a
/// probe fails, what its partner implies is set in every lane, and nothing has to be undone.
/// </summary>
internal sealed class Sweeper(int variableCount)
{
    /// <summary>
    /// By literal of the level last propagated: the probes that make it false. Lane 0 is the node itself.
    /// </summary>
    public Flat<Mask> Falsity { get; } = new(2 * variableCount);

    /// <summary>
    /// Propagates the child of a level in which these probes count as failed; false if it is refuted. Only the node's
    /// own lane must reach its fixed point, since the node's children carry the probes on.
    /// </summary>
    public bool Propagate(Level level, Mask failed)
    {
        Span<Mask> falsity = Falsity.First(2 * level.VariableCount);
        Force(level.Falsity.First(falsity.Length), Lanes.Partners(failed));
        for (long fixedBefore = -1; ;)
        {
            Sweep(level.Clauses);
            (Mask conflicts, long fixedNow) = Inspect(falsity);
            if (Lanes.Any(Lanes.WholePairs(conflicts | failed)))
            {
                return false;
            }

            if (Lanes.Any(conflicts & ~failed))
            {
                failed |= conflicts;
                Force(falsity, Lanes.Partners(failed));
                fixedNow = -1;
            }
            else if (fixedNow == fixedBefore)
            {
                return true;
            }

            fixedBefore = fixedNow;
        }
    }

    // The lanes in which some variable has both values, and how many variables the node itself has fixed.
    private static (Mask Conflicts, long Fixed) Inspect(ReadOnlySpan<Mask> falsity)
    {
        Mask conflicts = Mask.Zero, count = Mask.Zero;
        foreach (ref readonly BothSigns variable in MemoryMarshal.Cast<Mask, BothSigns>(falsity))
        {
            conflicts |= variable.Positive & variable.Negative;
            count += (variable.Positive | variable.Negative) & Mask.One;
        }

        return (conflicts, (long)count.ToScalar());
    }

    // Copies the masks into Falsity, with what the surviving probes imply set in every lane.
    private void Force(ReadOnlySpan<Mask> source, Mask survivors)
    {
        Flat<Mask> falsity = Falsity;
        nint literal = 0;
        foreach (Mask lanes in source)
        {
            long isForced = Lanes.Any(lanes & survivors) ? 1 : 0;
            falsity[literal++] = lanes | Vector256.Create((ulong)-isForced);
        }
    }

    // Binary clauses are few and imply the most, so they are swept twice.
    private void Sweep(ClauseLists clauses)
    {
        SweepBinaries(clauses.Binaries, Falsity);
        SweepTernaries(clauses.Ternaries, Falsity);
        SweepLonger(clauses.Longer, Falsity);
        SweepBinaries(clauses.Binaries, Falsity);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SweepBinaries(ReadOnlySpan<Binary> clauses, Flat<Mask> falsity)
    {
        foreach (ref readonly Binary clause in clauses)
        {
            nint a = clause.A, b = clause.B;
            Mask notA = falsity.AtQuarter(a), notB = falsity.AtQuarter(b);
            MakeTrue(falsity, a, notB);
            MakeTrue(falsity, b, notA);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SweepTernaries(ReadOnlySpan<Ternary> clauses, Flat<Mask> falsity)
    {
        // Three clauses are read before any mask is written, so that the reads need not wait for the writes.
        ReadOnlySpan<Trio> trios = MemoryMarshal.Cast<Ternary, Trio>(clauses);
        foreach (ref readonly Trio trio in trios)
        {
            nint a = trio.First.A, b = trio.First.B, c = trio.First.C;
            nint d = trio.Second.A, e = trio.Second.B, f = trio.Second.C;
            nint g = trio.Third.A, h = trio.Third.B, i = trio.Third.C;
            Visit(falsity, a, b, c);
            Visit(falsity, d, e, f);
            Visit(falsity, g, h, i);
        }

        foreach (ref readonly Ternary clause in clauses[(3 * trios.Length)..])
        {
            Visit(falsity, clause.A, clause.B, clause.C);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Visit(Flat<Mask> falsity, nint a, nint b, nint c)
    {
        Mask notA = falsity.AtQuarter(a), notB = falsity.AtQuarter(b), notC = falsity.AtQuarter(c);
        MakeTrue(falsity, a, notB & notC);
        MakeTrue(falsity, b, notA & notC);
        MakeTrue(falsity, c, notA & notB);
    }

    private static void SweepLonger(ReadOnlySpan<ushort> rest, Flat<Mask> falsity)
    {
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<ushort> clause = ClauseLists.Take(ref rest);
            Mask allFalse = Mask.AllBitsSet, allButOneFalse = Mask.AllBitsSet;
            foreach (nint literal in clause)
            {
                Mask isFalse = falsity.AtQuarter(literal);
                allButOneFalse = (allButOneFalse & isFalse) | allFalse;
                allFalse &= isFalse;
            }

            foreach (nint literal in clause)
            {
                MakeTrue(falsity, literal, (allButOneFalse & ~falsity.AtQuarter(literal)) | allFalse);
            }
        }
    }

    // Not "|=", for which the compiler spends an instruction on the address.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MakeTrue(Flat<Mask> falsity, nint literal, Mask lanes)
    {
        nint negation = literal ^ Code.Not;
        Mask grown = lanes | falsity.AtQuarter(negation);
        falsity.AtQuarter(negation) = grown;
    }

    private readonly record struct BothSigns(Mask Positive, Mask Negative);

    private readonly record struct Trio(Ternary First, Ternary Second, Ternary Third);
}
