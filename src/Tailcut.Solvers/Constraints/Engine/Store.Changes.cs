using System.Numerics;
using System.Runtime.CompilerServices;

namespace Tailcut.Solvers.Constraints.Engine;

// Each change returns false if it would leave no value. Its hint goes back to the running propagator's Explain.
internal sealed partial class Store
{
    public const int NoHint = -1;

    public bool Apply(Atom atom, int hint = NoHint) => atom.Comparison switch
    {
        Comparison.AtLeast => SetMin(atom.Var, atom.Value, hint),
        Comparison.Below => SetMax(atom.Var, atom.Value - 1L, hint),
        Comparison.Equal => Fix(atom.Var, atom.Value, hint),
        _ => Remove(atom.Var, atom.Value, hint),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SetMin(int x, long value, int hint = NoHint) => value <= Min(x) || Raise(x, value, hint);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SetMax(int x, long value, int hint = NoHint) => value >= Max(x) || Lower(x, value, hint);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Remove(int x, long value, int hint = NoHint) => !Has(x, value) || Punch(x, (int)value, hint);

    public bool Fix(int x, long value, int hint = NoHint)
    {
        if (!Has(x, value))
        {
            return Fail(Atom.Equal(x, value), hint);
        }

        if (!IsFixed(x))
        {
            ref Cell cell = ref Save(x);
            (int min, int max) = (cell.Min, cell.Max);
            (cell.Min, cell.Max, cell.Size) = ((int)value, (int)value, 1);
            cell.Bits = 1UL << (int)(value - cell.Base);
            Log?.Record(Atom.Equal(x, value), hint, min, max);
            Announce(x, ref cell, min, max);
        }

        return true;
    }

    /// <summary>Removes the values of a <see cref="Window"/>'s bits, all of which the domain has.</summary>
    public bool RemoveAll(int x, long first, ulong bits, int hint = NoHint)
    {
        ref Cell cell = ref _cells[x];
        if (cell.Words == Narrow && cell.Base == first && Log is null && bits != 0 && bits != cell.Bits)
        {
            (int min, int max) = (cell.Min, cell.Max);
            Keep(ref Save(x), ~bits);
            Announce(x, ref cell, min, max);
            return true;
        }

        for (; bits != 0; bits &= bits - 1)
        {
            if (!Punch(x, (int)(first + BitOperations.TrailingZeroCount(bits)), hint))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The running propagator finds that its constraint cannot hold.</summary>
    public bool Fail(int hint = NoHint) => Fail(Atom.None, hint);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(ref Cell cell, ulong mask)
    {
        ulong bits = cell.Bits &= mask;
        cell.Min = cell.Base + BitOperations.TrailingZeroCount(bits);
        cell.Max = cell.Base + 63 - BitOperations.LeadingZeroCount(bits);
        cell.Size = (uint)BitOperations.PopCount(bits);
    }

    private bool Fail(Atom refused, int hint)
    {
        Log?.RecordFailure(refused, hint);
        return false;
    }

    private bool Raise(int x, long value, int hint)
    {
        if (value > Max(x))
        {
            return Fail(Atom.AtLeast(x, value), hint);
        }

        ref Cell cell = ref Save(x);
        (int min, int max) = (cell.Min, cell.Max);
        DropBelow(x, ref cell, (int)value);
        Log?.Record(Atom.AtLeast(x, value), hint, min, max);
        Agenda.Wake(x, cell.Size == 1 ? Change.Min | Change.Fixed : Change.Min);
        return true;
    }

    private bool Lower(int x, long value, int hint)
    {
        if (value < Min(x))
        {
            return Fail(Atom.AtMost(x, value), hint);
        }

        ref Cell cell = ref Save(x);
        (int min, int max) = (cell.Min, cell.Max);
        DropAbove(x, ref cell, (int)value);
        Log?.Record(Atom.AtMost(x, value), hint, min, max);
        Agenda.Wake(x, cell.Size == 1 ? Change.Max | Change.Fixed : Change.Max);
        return true;
    }

    /// <summary>Removes a value that the domain has.</summary>
    private bool Punch(int x, int value, int hint)
    {
        if (IsFixed(x))
        {
            return Fail(Atom.NotEqual(x, value), hint);
        }

        ref Cell cell = ref Save(x);
        (int min, int max, int bit) = (cell.Min, cell.Max, value - cell.Base);
        if (cell.Words == Narrow)
        {
            Keep(ref cell, ~(1UL << bit));
        }
        else if (value == min)
        {
            DropBelow(x, ref cell, value + 1);
        }
        else if (value == max)
        {
            DropAbove(x, ref cell, value - 1);
        }
        else if (cell.Words == Huge)
        {
            return true;
        }
        else
        {
            Words[cell.Words + (bit >> 6)] &= ~(1L << bit);
            cell.Size--;
        }

        Log?.Record(Atom.NotEqual(x, value), hint, min, max);
        Announce(x, ref cell, min, max);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DropBelow(int x, ref Cell cell, int value)
    {
        if (cell.Words == Narrow)
        {
            Keep(ref cell, ulong.MaxValue << (value - cell.Base));
            return;
        }

        int min = Ceiling(x, value);
        cell.Size -= CountBetween(ref cell, cell.Min, min - 1);
        cell.Min = min;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DropAbove(int x, ref Cell cell, int value)
    {
        if (cell.Words == Narrow)
        {
            Keep(ref cell, ulong.MaxValue >> ~(value - cell.Base));
            return;
        }

        int max = Floor(x, value);
        cell.Size -= CountBetween(ref cell, max + 1, cell.Max);
        cell.Max = max;
    }

    /// <summary>A cell that is about to change. It goes on the trail once a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Cell Save(int x)
    {
        ref Cell cell = ref _cells[x];
        if (cell.SavedOn != Level)
        {
            ref (int Var, Cell Old) saved = ref _trail.Append();
            saved.Var = x;
            saved.Old = cell;
            cell.SavedOn = Level;
        }

        return ref cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Announce(int x, ref Cell cell, int oldMin, int oldMax) => Agenda.Wake(
        x,
        Change.Inside
            | (cell.Min != oldMin ? Change.Min : 0)
            | (cell.Max != oldMax ? Change.Max : 0)
            | (cell.Size == 1 ? Change.Fixed : 0));
}
