using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Searching;

/// <summary>Makes a strategy's decisions on one store.</summary>
internal sealed class Chooser
{
    private readonly Store _store;
    private readonly NoiseRule _noise;
    private readonly (OpenList Open, VarOrder VarOrder, ValueOrder ValueOrder)[] _phases;

    // The place, among the store's undoable words, of the count of finished phases.
    private readonly int _finished;
    private readonly int[] _candidates;
    private readonly double[] _scores;
    private readonly int _maxCompared;

    private readonly bool _breaksTiesByConflicts;
    private long _compared;

    public Chooser(Store store, Strategy strategy)
    {
        (_store, _noise, _finished) = (store, strategy.Noise, store.Words.Add(0));
        _phases = [.. strategy.Phases.Select(
            phase => (new OpenList(store, Poster.Indices(phase.Vars)), phase.VarOrder, phase.ValueOrder))];
        int longest = _phases
            .Select(phase => phase.VarOrder == VarOrder.Input ? 0 : phase.Open.All.Length).DefaultIfEmpty().Max();
        (_candidates, _scores) = (new int[longest], new double[longest]);
        (_maxCompared, _breaksTiesByConflicts) = (strategy.MaxCompared, strategy.BreaksTiesByConflicts);
        WeighsFailures = strategy.WeighsFailures;
        Blamed = new FailureCounts(WeighsFailures ? store.Count : 0, favoursRecent: _breaksTiesByConflicts);
    }

    /// <summary>The work of comparing variables, in units of about one run of a propagator.</summary>
    public long Work => _compared / 8;

    public bool WeighsFailures { get; }

    /// <summary>It is empty unless a phase reads it.</summary>
    public FailureCounts Blamed { get; }

    /// <summary>The first branch on the next variable, or none if the phases leave nothing open.</summary>
    public Atom Choose(SeededRandom random)
    {
        for (int place = (int)_store.Words[_finished]; place < _phases.Length; _store.Words[_finished] = ++place)
        {
            (OpenList open, VarOrder varOrder, ValueOrder valueOrder) = _phases[place];
            int first = open.First();
            if (first >= 0)
            {
                int x = varOrder == VarOrder.Input
                    ? first
                    : Pick(open.Gather(_candidates, _maxCompared), varOrder, random);
                return ValueChoice.Of(_store, x, valueOrder, random);
            }
        }

        return Atom.None;
    }

    /// <summary>Names each variable that it may decide, and whether by its bounds or by its values.</summary>
    public void Describe(Action<int, Change> note)
    {
        foreach ((OpenList open, _, ValueOrder order) in _phases)
        {
            foreach (int x in open.All)
            {
                note(x, ValueChoice.Splits(order) ? Change.Bounds : Change.Fixed);
            }
        }
    }

    private int Pick(Span<int> candidates, VarOrder order, SeededRandom random)
    {
        _compared += candidates.Length;

        // Most orders start from the smallest domains, and without noise need look at no others.
        if (order == VarOrder.Brelaz
            || (order == VarOrder.FirstFail && _noise is { Percent: null or 0, Fraction: null }))
        {
            candidates = KeepSmallest(candidates);
            if (order == VarOrder.FirstFail && _breaksTiesByConflicts)
            {
                candidates = KeepMostBlamed(candidates);
            }

            if (order == VarOrder.FirstFail || candidates.Length == 1)
            {
                return candidates[_noise.IsRandom ? random.Next(candidates.Length) : 0];
            }
        }

        if (order == VarOrder.Random)
        {
            return candidates[random.Next(candidates.Length)];
        }

        Span<double> scores = _scores.AsSpan(0, candidates.Length);
        for (int place = 0; place < scores.Length; place++)
        {
            scores[place] = Score(candidates[place], order);
        }

        return candidates[_noise.Pick(scores, random)];
    }

    private Span<int> KeepSmallest(Span<int> candidates)
    {
        (Store store, uint smallest, int count) = (_store, uint.MaxValue, 0);
        foreach (int x in candidates)
        {
            uint size = store.Size(x);
            if (size < smallest)
            {
                (smallest, count) = (size, 0);
            }

            candidates[count] = x;
            count += size == smallest ? 1 : 0;
        }

        return candidates[..count];
    }

    private Span<int> KeepMostBlamed(Span<int> candidates)
    {
        (double most, int count) = (0, 0);
        foreach (int x in candidates)
        {
            if (Blamed[x] > most)
            {
                (most, count) = (Blamed[x], 0);
            }

            candidates[count] = x;
            count += Blamed[x] == most ? 1 : 0;
        }

        return candidates[..count];
    }

    private double Score(int x, VarOrder order) => order switch
    {
        VarOrder.FirstFail => 1.0 / _store.Size(x),
        VarOrder.AntiFirstFail => _store.Size(x),
        VarOrder.Smallest => -_store.Min(x),
        VarOrder.Largest => _store.Max(x),
        VarOrder.Occurrence => _store.Agenda.WatchesOf(x).Length,
        VarOrder.Brelaz => CountNeighbours(x),
        VarOrder.MaxRegret => (double)_store.After(x, _store.Min(x)) - _store.Min(x),
        _ => (_store.Agenda.WatchesOf(x).Length + Blamed[x] + 1) / _store.Size(x),
    };

    private int CountNeighbours(int x)
    {
        int count = 0;
        ReadOnlySpan<DomainPropagator> propagators = _store.Agenda.Propagators;
        foreach (int watch in _store.Agenda.WatchesOf(x))
        {
            count += propagators[Agenda.PropagatorOf(watch)].CountNeighbours();
        }

        return count;
    }
}
