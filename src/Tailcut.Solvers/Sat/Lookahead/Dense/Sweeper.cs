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
    /// <summary>By literal of the level last propagated: the probes that make it true. Lane 0 is the node itself.</summary>
    public Block<Mask> Truth { get; } = new(2 * variableCount);

    /// <summary>
    /// Propagates the child of a level in which these probes count as failed; false if it is refuted. Only the node's
    /// own lane must reach its fixed point, since the node's children carry the probes on.
    /// </summary>
    public bool Propagate(Level level, Mask failed)
    {
        Span<Mask> truth = Truth.First(2 * level.VariableCount);
        Force(level.Truth.First(truth.Length), Lanes.Partners(failed));
        for (long fixedBefore = -1; ;)
        {
            Sweep(level.Clauses);
            (Mask conflicts, long fixedNow) = Inspect(truth);
            if (Lanes.Any(Lanes.WholePairs(conflicts | failed)))
            {
                return false;
            }

            if (Lanes.Any(conflicts & ~failed))
            {
                failed |= conflicts;
                Force(truth, Lanes.Partners(failed));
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
    private static (Mask Conflicts, long Fixed) Inspect(ReadOnlySpan<Mask> truth)
    {
        Mask conflicts = Mask.Zero, count = Mask.Zero;
        foreach (ref readonly BothSigns variable in MemoryMarshal.Cast<Mask, BothSigns>(truth))
        {
            conflicts |= variable.Positive & variable.Negative;
            count += (variable.Positive | variable.Negative) & Mask.One;
        }

        return (conflicts, (long)count.ToScalar());
    }

    // Copies the masks into Truth, with what the surviving probes imply set in every lane.
    private void Force(ReadOnlySpan<Mask> source, Mask survivors)
    {
        Block<Mask> truth = Truth;
        nint literal = 0;
        foreach (Mask lanes in source)
        {
            long isForced = Lanes.Any(lanes & survivors) ? 1 : 0;
            truth[literal++] = lanes | Vector256.Create((ulong)-isForced);
        }
    }

    // Binary clauses are few and imply the most, so they get two turns.
    private void Sweep(ClauseLists clauses)
    {
        SweepBinaries(clauses.Binaries, Truth);
        SweepTernaries(clauses.Ternaries, Truth);
        SweepLonger(clauses.Longer, Truth);
        SweepBinaries(clauses.Binaries, Truth);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SweepBinaries(ReadOnlySpan<Binary> clauses, Block<Mask> truth)
    {
        foreach (ref readonly Binary clause in clauses)
        {
            nint a = clause.A, b = clause.B;
            Mask notA = truth.At(a ^ Code.Not), notB = truth.At(b ^ Code.Not);
            truth.At(a) |= notB;
            truth.At(b) |= notA;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SweepTernaries(ReadOnlySpan<Ternary> clauses, Block<Mask> truth)
    {
        foreach (ref readonly Ternary clause in clauses)
        {
            nint a = clause.A, b = clause.B, c = clause.C;
            Mask notA = truth.At(a ^ Code.Not), notB = truth.At(b ^ Code.Not), notC = truth.At(c ^ Code.Not);
            truth.At(a) |= notB & notC;
            truth.At(b) |= notA & notC;
            truth.At(c) |= notA & notB;
        }
    }

    private static void SweepLonger(ReadOnlySpan<ushort> rest, Block<Mask> truth)
    {
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<ushort> clause = ClauseLists.Take(ref rest);
            Mask allFalse = Mask.AllBitsSet, allButOneFalse = Mask.AllBitsSet;
            foreach (nint literal in clause)
            {
                Mask isFalse = truth.At(literal ^ Code.Not);
                allButOneFalse = (allButOneFalse & isFalse) | allFalse;
                allFalse &= isFalse;
            }

            foreach (nint literal in clause)
            {
                truth.At(literal) |= (allButOneFalse & ~truth.At(literal ^ Code.Not)) | allFalse;
            }
        }
    }

    private readonly record struct BothSigns(Mask Positive, Mask Negative);
}
