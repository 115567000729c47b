namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Says when the clauses are simplified, and gives each technique a share of the ticks that the search has spent.
/// A formula that the search finishes soon is never simplified.
/// </summary>
internal sealed class Simplifier(
    ClauseDatabase clauses, Propagator propagator, Collector collector, ClauseLearner learner, RemovedClauses removed,
    SeededRandom random, Tuning tuning)
{
    // A few seconds: the most that the first elimination may spend beyond what the search has.
    private const double MaxHeadStart = 1e8;

    // The most work for finding pigeonholes, and again for finding gates, in passes over all the clauses.
    private const double StructurePasses = 20;
    private const int MaxSubstitutions = 4;

    // A technique that removes this share of the variables is soon tried again.
    private const double WorthRepeating = 0.01;

    private readonly Equivalences _equivalences = new(clauses, collector, removed);
    private readonly FailedLiterals _failedLiterals = new(clauses, propagator, learner.Analyzer);
    private readonly Vivifier _vivifier = new(clauses, propagator, learner.Reasons);
    private readonly Eliminator _eliminator = new(clauses, collector, removed, tuning);
    private readonly Budget _budget = new();
    private Round _probing;
    private Round _eliminating;

    // The round of probing in which to look for structure again. The wait grows whenever little is found.
    private long _structureDue;

    private double PassesToWait => _eliminating.Count == 0 ? tuning.PassesBeforeFirstRound : tuning.PassesBetweenRounds;

    public bool IsDue(long conflicts) => conflicts >= Math.Min(_probing.Due, _eliminating.Due)
        && propagator.Ticks - Math.Max(_probing.Ticks, _eliminating.Ticks) >= clauses.PassTicks * PassesToWait;

    /// <summary>At the root, with all facts propagated.</summary>
    public void Simplify(long conflicts, CancellationToken stop)
    {
        long searchTicks = propagator.Ticks;
        if (conflicts >= _probing.Due)
        {
            Probe(searchTicks - _probing.Ticks, stop);
            _probing = _probing.Next(conflicts, searchTicks, tuning.ProbeInterval);
        }

        if (conflicts >= _eliminating.Due && propagator.PropagateFacts())
        {
            double first = _eliminating.Count == 0
                ? Math.Min(tuning.FirstEliminatePasses * clauses.PassTicks, searchTicks + MaxHeadStart)
                : 0;
            _budget.Reset(first + tuning.EliminateEffort * (searchTicks - _eliminating.Ticks), stop);
            _eliminator.Eliminate(_budget, stop);
            _eliminating = _eliminating.Next(conflicts, searchTicks, tuning.EliminateInterval);
        }

        RemoveFacts();
        collector.Collect();
        propagator.Ticks = searchTicks;
    }

    private void Probe(long ticks, CancellationToken stop)
    {
        Substitute();
        if (_probing.Count >= _structureDue)
        {
            int before = clauses.ActiveCount;
            UseStructure(stop);
            bool hasPaid = clauses.ActiveCount < (1 - WorthRepeating) * before;
            _structureDue = hasPaid ? _probing.Count + 1 : (4 * _probing.Count) + 3;
        }

        _budget.Reset(tuning.ProbeEffort * ticks, stop);
        _failedLiterals.Probe(_budget);

        // What one tier leaves of its share goes to the next.
        Tiers tiers = learner.Tiers;
        double share = tuning.VivifyEffort * ticks;
        _budget.Reset(0.45 * share, stop);
        _vivifier.Vivify(learned: true, 0, tiers.First, _budget);
        _budget.Reset(_budget.Left + 0.45 * share, stop);
        _vivifier.Vivify(learned: true, tiers.First + 1, tiers.Second, _budget);
        _budget.Reset(_budget.Left + 0.1 * share, stop);
        _vivifier.Vivify(learned: true, tiers.Second + 1, int.MaxValue, _budget);
        _budget.Reset(tuning.VivifyOriginalEffort * ticks, stop);
        _vivifier.Vivify(learned: false, 0, int.MaxValue, _budget);
        Substitute();
    }

    /// <summary>Reasons about what the clauses encode: pigeonholes, and the gates of a circuit.</summary>
    private void UseStructure(CancellationToken stop)
    {
        if (tuning.CountsPigeons && !clauses.IsRefuted)
        {
            _budget.Reset(StructurePasses * clauses.PassTicks, stop);
            new PigeonholeFinder(clauses, _budget).TryToRefute();
        }

        // The facts that this finds stay in the clauses for now, so the gates that they feed can still be recognised.
        _failedLiterals.ResolveBinaries();
        if (clauses.IsRefuted)
        {
            return;
        }

        _budget.Reset(StructurePasses * clauses.PassTicks, stop);
        Circuit circuit = new GateExtractor(clauses, _budget).Extract();
        var classes = new Representatives(clauses, propagator);
        if (tuning.MergesGates)
        {
            new Congruence(clauses, circuit, classes).Close(stop);
        }

        if (tuning.SweepPasses > 0 && !clauses.IsRefuted)
        {
            _budget.Reset(tuning.SweepPasses * clauses.PassTicks, stop);
            new EquivalenceSweeper(clauses, propagator, learner.Analyzer, circuit, classes).Sweep(random, _budget);
        }

        Substitute();
    }

    /// <summary>Removes facts and equivalent literals. That leaves new binary clauses, which may give more.</summary>
    private void Substitute()
    {
        RemoveFacts();
        int before, rounds = 0;
        do
        {
            before = clauses.ActiveCount;
            _failedLiterals.ResolveBinaries();
            RemoveFacts();
            if (!clauses.IsRefuted && _equivalences.Substitute())
            {
                RemoveFacts();
            }
        }
        while (++rounds < MaxSubstitutions && clauses.ActiveCount < (1 - WorthRepeating) * before);
    }

    private void RemoveFacts()
    {
        while (propagator.PropagateFacts() && clauses.Trail.Count > collector.SweptFacts)
        {
            collector.Sweep();
        }
    }

    /// <summary>
    /// How often something has been done, the ticks when it last was, and the conflicts when it is due.
    /// </summary>
    private readonly record struct Round(long Count, long Ticks, long Due)
    {
        public Round Next(long conflicts, long ticks, int interval) =>
            new(Count + 1, ticks, conflicts + interval * (Count + 1));
    }
}
