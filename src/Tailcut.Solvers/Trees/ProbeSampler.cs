using System.Diagnostics;

namespace Tailcut.Solvers.Trees;

/// <summary>Makes random probes of a run's tree, in a copy of its own. Any thread may call it.</summary>
internal sealed class ProbeSampler<T>(TreeSearch<T> search)
{
    // The first probes narrow the range most, and early on it is widest. So this many are paid for in advance, out of
    // the share of the whole search, once its end is in sight: no further off than so many times what it has done.
    private const int AdvancedProbes = 48;
    private const double FarthestInSight = 50;

    // With fewer leaves, a huge tree can look small.
    private const int LeavesForSight = 100;

    // A search that is only watched stops probing once the standard error is 4 %.
    private const double EnoughVariance = 0.04 * 0.04;

    private readonly Lock _gate = new();
    private readonly SeededRandom _random = new(0);
    private Walk<T>? _walk;
    private int _seed;
    private Tally _guided;
    private Tally _plain;

    /// <summary>A copy of the guided probes so far, which does not change.</summary>
    public KnuthEstimator? Guided { get; private set; }

    public TreeSize? Knuth => _plain.Probes?.Size;

    private bool IsAdvancing => (_guided.Probes?.Probes ?? 0) < AdvancedProbes;

    public void Start(int seed)
    {
        (_seed, _guided, _plain, Guided) = (seed, default, default, null);
        _random.Reseed(-seed);
    }

    /// <summary>Probes until that has taken the gauge's share of the search, unless another thread is at it.</summary>
    /// <param name="gauge">Says how much to probe.</param>
    /// <param name="searched">The run's nodes so far, and the time that they took.</param>
    /// <param name="seen">A part of the search, whose law guides the probes.</param>
    /// <param name="stop">Ends the probing.</param>
    public void Probe(TreeGauge gauge, (long Nodes, long Ticks) searched, TreeEstimator seen, CancellationToken stop)
    {
        // A survey must repeat, so it counts nodes. Otherwise time counts, since probes meet the slowest nodes.
        (double nodes, double ticks) = gauge.IsSurvey
            ? (gauge.ProbeShare * searched.Nodes, double.PositiveInfinity)
            : (double.PositiveInfinity, gauge.ProbeShare * searched.Ticks);
        if (!search.IsFixed || !(gauge.ProbeShare > 0) || !_gate.TryEnter())
        {
            return;
        }

        try
        {
            if (!gauge.IsSurvey && !IsAdvancing && _guided.Probes!.LogVariance < EnoughVariance)
            {
                return;
            }

            SplitLaw law = seen.Law;
            TreeEstimate? shape = IsAdvancing && seen.Leaves >= LeavesForSight ? seen.Estimate() : null;
            while (_guided.IsWithin(nodes, ticks, Advance(shape)) && !stop.IsCancellationRequested)
            {
                ProbeOnce(ref _guided, law, stop);
            }

            while (gauge.IsSurvey && _plain.IsWithin(_guided.Nodes, ticks, 1) && !stop.IsCancellationRequested)
            {
                ProbeOnce(ref _plain, null, stop);
            }

            Guided = _guided.Probes?.Copy();
        }
        finally
        {
            _gate.Exit();
        }
    }

    /// <summary>How many times its share of the search so far the probing may take.</summary>
    private double Advance(TreeEstimate? shape)
    {
        if (shape is null || !IsAdvancing)
        {
            return 1;
        }

        double done = (_guided.Probes is { } probes ? shape.Heeding(probes) : shape).ShareDone;
        return done * FarthestInSight >= 1 ? 1 / done : 1;
    }

    private void ProbeOnce(ref Tally made, SplitLaw? guide, CancellationToken stop)
    {
        long began = Stopwatch.GetTimestamp();
        if (_walk is null)
        {
            _walk = search.CreateWalk();
            _walk.Tree.OnlyProbe();
        }

        made.Nodes += _walk.Probe(_seed, made.Probes ??= new KnuthEstimator(), guide, _random, stop);
        made.Ticks += Stopwatch.GetTimestamp() - began;
    }

    /// <summary>Probes of one kind, and what they took.</summary>
    private record struct Tally(KnuthEstimator? Probes, long Nodes, long Ticks)
    {
        public readonly bool IsWithin(double nodes, double ticks, double factor) =>
            Nodes < factor * nodes && Ticks < factor * ticks;
    }
}
