using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mask = System.Runtime.Intrinsics.Vector256<ulong>;

namespace Tailcut.Solvers.Sat.Lookahead.Dense;

/// <summary>
/// Unit propagation in all lanes at once, by sweeping over every clause with no branch. Masks only ever grow: when a
/// probe fails, what its partner implies is set in every lane, and nothing has to be undone.
/// </summary>
internal sealed class Sweeper(int variableCount)
{
    // A probe need not reach its fixed point, since the children carry it on.
    private static readonly int QuietSweeps = Tune.I("QUIET", 2);
    private static readonly int Bin = Tune.I("BIN", 1);

    /// <summary>By literal of the level last propagated: the probes that make it true. Lane 0 is the node itself.</summary>
    public Block<Mask> Truth { get; } = new(2 * variableCount);

    /// <summary>Propagates the child of a level in which these probes count as failed. False if it is refuted.</summary>
    public bool Propagate(Level level, Mask failed)
    {
        int literals = 2 * level.VariableCount;
        Force(level.Truth.First(literals), failed);
        ulong fixedCount = ulong.MaxValue;
        for (int quiet = 0; quiet < QuietSweeps;)
        {
            Sweep(level.Clauses);
            Tune.Sweeps++;
            Tune.Clauses += level.Clauses.Ternaries.Length;
            Tune.Vars += level.Clauses.Binaries.Length;
            (Mask conflicts, ulong nowFixed) = Inspect(Truth.First(literals));
            if (Lanes.Any(Lanes.WholePairs(conflicts | failed)))
            {
                return false;
            }

            quiet = nowFixed == fixedCount || (fixedCount == ulong.MaxValue && QuietSweeps > 1) ? quiet + 1 : 0;
            fixedCount = nowFixed;
            if (Lanes.Any(conflicts & ~failed))
            {
                failed |= conflicts;
                Force(Truth.First(literals), failed);
                quiet = 0;
                fixedCount = ulong.MaxValue;
            }
        }

        return true;
    }

    // The lanes in which some variable has both values, and how many variables the node itself has fixed.
    private static (Mask Conflicts, ulong Fixed) Inspect(ReadOnlySpan<Mask> truth)
    {
        Mask conflicts = Mask.Zero, count = Mask.Zero;
        foreach (ref readonly BothSigns variable in System.Runtime.InteropServices.MemoryMarshal.Cast<Mask, BothSigns>(truth))
        {
            conflicts |= variable.Positive & variable.Negative;
            count += (variable.Positive | variable.Negative) & Mask.One;
        }

        return (conflicts, count.ToScalar());
    }

    // A literal holds at the node if, of some variable, each value either implies it or fails.
    private void Force(ReadOnlySpan<Mask> source, Mask failed)
    {
        Block<Mask> truth = Truth;
        nint literal = 0;
        foreach (Mask lanes in source)
        {
            long isForced = Lanes.Any(Lanes.WholePairs(lanes | failed)) ? 1 : 0;
            truth[literal++] = lanes | Vector256.Create((ulong)-isForced);
        }
    }

    private void Sweep(ClauseLists clauses)
    {
        if (Bin > 0) { SweepBinaries(clauses.Binaries, Truth); }
        if (Bin > 2) { SweepBinaries(clauses.Binaries, Truth); }
        SweepTernaries(clauses.Ternaries, Truth);
        SweepLonger(clauses.Longer, Truth);
        if (Bin != 1) { SweepBinaries(clauses.Binaries, Truth); }
        if (Bin > 3) { SweepBinaries(clauses.Binaries, Truth); }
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
