namespace Tailcut.Solvers.Sat.Cdcl;

internal enum Conclusion
{
    /// <summary>The run was cut off.</summary>
    Unknown,

    Satisfiable,

    /// <summary>There is no model, or none under the assumptions.</summary>
    Unsatisfiable,
}

/// <summary>
/// Conflict-driven clause learning: the parts, and the loop that joins them. It never decides to restart. Whoever
/// calls <see cref="Run"/> does, and what has been learned stays.
/// </summary>
internal sealed class Engine
{
    private readonly ClauseDatabase _clauses;
    private readonly Trail _trail;
    private readonly Propagator _propagator;
    private readonly Brancher _brancher;
    private readonly Inference _inference;
    private readonly ClauseLearner _learner;
    private readonly Reducer _reducer;
    private readonly Modes _modes;
    private readonly Rephaser _rephaser;
    private readonly Simplifier _simplifier;
    private readonly ITheory? _theory;
    private long _maintainedAt = -1;

    public Engine(long seed, Tuning tuning, ProofLog? proof = null, ITheory? theory = null)
    {
        var random = new SeededRandom(seed);
        _theory = theory;
        _clauses = new ClauseDatabase(proof);
        _trail = _clauses.Trail;
        var collector = new Collector(_clauses);
        var removed = new RemovedClauses(_clauses.Variables);
        _propagator = new Propagator(_clauses);
        _brancher = new Brancher(_clauses, random, tuning);
        _inference = new Inference(_trail, _propagator, _brancher, theory);
        _learner = new ClauseLearner(_clauses, _brancher, theory, tuning);
        _reducer = new Reducer(_clauses, collector, _learner.Tiers, tuning);
        _modes = new Modes(_brancher, tuning);
        _rephaser = new Rephaser(_brancher, new Walker(_clauses, random), tuning);
        _simplifier = new Simplifier(_clauses, _propagator, collector, _learner, removed, random, tuning);
        External = new External(_clauses, _brancher, removed, new Assumptions(_trail, _learner.Reasons), tuning);
        _brancher.Reset(tuning.StartsStable);
    }

    /// <summary>What a watcher is shown after each conflict.</summary>
    public static IReadOnlyList<string> Features { get; } = ["glue", "stable", "level", "free"];

    public External External { get; }

    public ClauseDatabase Clauses => _clauses;

    /// <summary>Set for one of several workers.</summary>
    public ClauseSharer? Sharer { get; set; }

    /// <summary>Called now and then, on the search's thread.</summary>
    public Action? OnProgress { get; set; }

    public long Conflicts { get; private set; }

    /// <summary>Whether the watcher asked to end the last <see cref="Run"/>.</summary>
    public bool WasCut { get; private set; }

    public long Decisions => _brancher.Decisions;

    public long Ticks => _propagator.Ticks;

    private bool IsComplete => _trail.Count + _clauses.Variables.RemovedCount == _clauses.Variables.Count;

    /// <summary>Takes back the decisions, except those that would be made again at once.</summary>
    public void Restart()
    {
        if (IsComplete)
        {
            _brancher.Backtrack(0);
        }
        else
        {
            _brancher.Restart(External.Assumptions.Count);
        }
    }

    /// <summary>Has the stable mode try the values of the full assignment first from now on.</summary>
    public void PinPhases() => _brancher.Phases.Pin();

    /// <summary>Has the stable mode try a literal as true first.</summary>
    public void PinPhase(Lit lit) => _brancher.Phases.Pin(lit);

    /// <summary>Has the next few decisions fall on random variables.</summary>
    public void StartRandomDecisions() => _brancher.StartRandomDecisions();

    /// <summary>Between runs, improves the phases by so many ticks of local search.</summary>
    public void Walk(long ticks, CancellationToken stop) => _rephaser.Walk(ticks, stop);

    /// <summary>
    /// Searches on until there is a verdict, or the run has so many conflicts, or the watcher or the token says stop.
    /// A run may be made in parts, each told what the earlier ones have spent.
    /// </summary>
    public Conclusion Run(double cutoff, IRunWatcher? watcher, long spent, CancellationToken stop)
    {
        long start = Conflicts - spent;
        WasCut = false;
        while (!_clauses.IsRefuted)
        {
            if (!_inference.Propagate())
            {
                if (_trail.Level == 0)
                {
                    _clauses.Refute();
                    break;
                }

                int level = _trail.Level;
                Learn();
                WasCut |= watcher is not null && IsCutBy(watcher, Conflicts - start, level);
                if (Conflicts - start >= cutoff || stop.IsCancellationRequested)
                {
                    return Conclusion.Unknown;
                }
            }
            else if (!External.Assumptions.AreDecided)
            {
                if (!External.Assumptions.DecideNext())
                {
                    break;
                }
            }
            else if (IsComplete && _theory?.IsSettled != false)
            {
                return Conclusion.Satisfiable;
            }
            else if (WasCut || stop.IsCancellationRequested)
            {
                return Conclusion.Unknown;
            }
            else if (!Maintain(stop))
            {
                _brancher.Decide(_theory?.Choose(IsComplete) ?? Lit.None);
            }
        }

        return Conclusion.Unsatisfiable;
    }

    private void Learn()
    {
        _learner.Learn(_inference.Conflict, _inference.ConflictClause);
        _theory?.Learned(_learner.Analyzer.Learned);
        Sharer?.Offer(_learner.Analyzer.Learned, _learner.Analyzer.Glue);
        if (++Conflicts % SatProgress.Interval == 0)
        {
            OnProgress?.Invoke();
        }
    }

    private bool IsCutBy(IRunWatcher watcher, long cost, int level) =>
        watcher.ShouldCut(cost, [_learner.Analyzer.Glue, _brancher.IsStable ? 1 : 0, level, _clauses.ActiveCount]);

    /// <summary>Does one maintenance step if any is due. Only a conflict can make one due.</summary>
    private bool Maintain(CancellationToken stop)
    {
        if (_maintainedAt == Conflicts)
        {
            return false;
        }

        if (Conflicts >= _reducer.Due)
        {
            _reducer.Reduce(Conflicts);
        }
        else if (_modes.IsDue(Conflicts, Ticks))
        {
            _modes.Switch(Conflicts, Ticks);
        }
        else if (_brancher.IsStable && Conflicts >= _rephaser.Due)
        {
            _rephaser.Rephase(Conflicts, Ticks, stop);
        }
        else if (Conflicts >= Sharer?.Due)
        {
            _brancher.Backtrack(0);
            Sharer.Exchange(Conflicts);
        }
        else if (_simplifier.IsDue(Conflicts))
        {
            _brancher.Backtrack(0);
            _simplifier.Simplify(Conflicts, stop);
            _brancher.Reset(_brancher.IsStable);
        }
        else
        {
            _maintainedAt = Conflicts;
            return false;
        }

        return true;
    }
}
