using System.Numerics;
using System.Runtime.CompilerServices;
using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// All-different on lower bounds, or negated, on upper ones (Puget 1998). By rising upper bound, each variable takes
/// the first free value. A run of taken values that reaches that bound is a Hall interval, which later ones must pass.
/// </summary>
internal sealed class DistinctBounds : DomainPropagator
{
    // Hall intervals are sought within so many values above the least upper bound.
    private const int MaxReach = 1 << 14;

    private readonly SignedView _view;
    private readonly (long Min, long Max, int Var)[] _byMax;
    private readonly int _reach;

    // A bit for each value. The first and the last stay clear.
    private readonly ulong[] _taken;
    private readonly ulong[] _halls;

    public DistinctBounds(Store store, int[] variables, SignedView view)
        : base(store, variables)
    {
        _view = view;
        _byMax = [.. variables.Select(x => (view.Min(store, x), view.Max(store, x), x)).OrderBy(item => item.Item2)];
        _reach =
            (int)Math.Min(MaxReach, (long)variables.Max(store.Max) - variables.Min(store.Min)) + variables.Length + 1;
        int words = ((_reach + variables.Length) / 64) + 2;
        (_taken, _halls) = (new ulong[words], new ulong[words]);
        IsDear = true;
    }

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Bounds);

    public override Progress Propagate()
    {
        Sort();
        (ulong[] taken, ulong[] halls) = (_taken, _halls);
        Array.Clear(taken);
        Array.Clear(halls);

        // A variable that reaches down to here has more values than there are variables.
        long first = _byMax[0].Max - _byMax.Length;
        for (int place = 0; place < _byMax.Length; place++)
        {
            (long min, long max, int x) = _byMax[place];
            if (min <= first || min > first + _reach)
            {
                continue;
            }

            int bit = (int)(min - first);
            if ((halls[bit >> 6] & (1UL << bit)) != 0)
            {
                (long First, long Last) hall = (first + RunStart(halls, bit), first + NextClear(halls, bit) - 1);
                if (!_view.SetMin(Store, x, hall.Last + 1, Note(x, hall, place)))
                {
                    return Progress.Failed;
                }
            }

            bit = NextClear(taken, bit);
            taken[bit >> 6] |= 1UL << bit;
            if (first + NextClear(taken, bit) - 1 == max)
            {
                Fill(halls, RunStart(taken, bit), (int)(max - first));
            }
        }

        return Progress.Pruned;
    }

    public override int CountNeighbours() => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextClear(ulong[] words, int bit)
    {
        int word = bit >> 6;
        ulong clear = ~words[word] & (ulong.MaxValue << bit);
        while (clear == 0)
        {
            clear = ~words[++word];
        }

        return (word << 6) + BitOperations.TrailingZeroCount(clear);
    }

    /// <summary>The first bit of the run that a set bit is in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RunStart(ulong[] words, int bit)
    {
        int word = bit >> 6;
        ulong clear = ~words[word] & (ulong.MaxValue >> ~bit);
        while (clear == 0)
        {
            clear = ~words[--word];
        }

        return (word << 6) + BitOperations.Log2(clear) + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(ulong[] words, int from, int to)
    {
        for (; from <= to; from = (from | 63) + 1)
        {
            words[from >> 6] |= (ulong.MaxValue << from) & (ulong.MaxValue >> ~Math.Min(to, from | 63));
        }
    }

    // By insertion, since the order changes little between runs.
    private void Sort()
    {
        for (int next = 0; next < _byMax.Length; next++)
        {
            int x = _byMax[next].Var, place = next;
            long max = _view.Max(Store, x);
            for (; place > 0 && _byMax[place - 1].Max > max; place--)
            {
                _byMax[place] = _byMax[place - 1];
            }

            _byMax[place] = (_view.Min(Store, x), max, x);
        }
    }

    private int Note(int x, (long First, long Last) hall, int placed)
    {
        if (Store.Log is not { } log)
        {
            return Store.NoHint;
        }

        log.Note(_view.AtLeast(x, hall.First));
        foreach ((long min, long max, int y) in _byMax.AsSpan(0, placed))
        {
            if (min >= hall.First && max <= hall.Last)
            {
                log.Note(_view.AtLeast(y, hall.First));
                log.Note(_view.AtMost(y, hall.Last));
            }
        }

        return log.CloseNote();
    }
}
