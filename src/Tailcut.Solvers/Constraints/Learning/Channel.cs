using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Posting;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Constraints.Learning;

/// <summary>
/// Lazy clause generation (Ohrimenko, Stuckey and Codish 2009): true literals change the domains, the propagators run,
/// and what they remove comes back as literals, explained only when a conflict asks.
/// </summary>
internal sealed class Channel : ITheory
{
    // After so many bounds of a variable have been tried, its domain is halved and not cut by one value.
    private const int MaxSingleSteps = 64;

    private readonly Store _store;
    private readonly DeductionLog _log;
    private readonly Chooser _chooser;
    private readonly Trail _trail;
    private readonly Explanation _explanation;

    // By level of the store, the place on the trail where it starts.
    private readonly Vec<int> _levelStarts = new();
    private readonly Objective? _objective;
    private readonly SeededRandom _random;

    // The variables that the store follows, the objective first.
    private readonly OpenList _followed;
    private readonly ChannelOptions _options;
    private readonly long _setupWork;

    // Values to decide before anything else. Each is tried once.
    private readonly Queue<(int Var, int Value)> _hints;
    private Demand? _aim;
    private CancellationTokenSource? _pause;
    private long _changes;
    private int _sharedRead;
    private int _read;
    private int _published = 1;

    public Channel(
        Network network, Chooser chooser, Objective? objective, int seed, Tuning tuning, ChannelOptions? options = null)
    {
        _options = options ?? new();
        _hints = new(_options.Hints);
        (_store, _log, _chooser) = (network.Store, network.Store.Log!, chooser);
        (_objective, _random) = (objective, new SeededRandom(seed));
        Engine = new Sat.Cdcl.Engine(seed, tuning, theory: this);
        _trail = Engine.Clauses.Trail;
        Literals = new Literals(_store, Engine.External, Engine.Clauses, _options.Preferred);
        _explanation = new Explanation(_store, Literals, _trail);
        var plan = new LiteralPlan(_store);
        plan.NoteClauses(network.Clauses);
        chooser.Describe(plan.NoteFollowed);
        int[] goal = Poster.Indices(objective?.Digits ?? []);
        Array.ForEach([.. goal, .. Term.VarsOf(_options.Assumed)], x => plan.NoteFollowed(x, Change.Bounds));
        Array.ForEach([.. _hints], hint => plan.NoteFollowed(hint.Var, Change.Bounds));
        plan.Apply(Literals);
        foreach (Range clause in network.Clauses.Split(Atom.None))
        {
            // The last clause's end mark is followed by nothing.
            if (clause.Start.Value < network.Clauses.Length)
            {
                Literals.AddClause(network.Clauses[clause]);
            }
        }

        _followed = new(_store, [.. goal, .. Enumerable.Range(0, _store.Count).Where(x => !Literals.IsSilent[x])]);
        Engine.External.Assume([]);
        _setupWork = 3000 + (4L * network.Clauses.Length)
            + (20L * (_store.Count + _store.Agenda.Propagators.Length + Engine.External.VariableCount));
    }

    public Sat.Cdcl.Engine Engine { get; }

    public Literals Literals { get; }

    public Store Store => _store;

    /// <summary>A measure of the time spent that is the same on every machine.</summary>
    public long Work => _store.Agenda.Work + _chooser.Work + Engine.Ticks + (_objective is null ? 0 : Overhead);

    // The members of an optimisation differ so much in their set-up, conflicts and changes that these must count too.
    private long Overhead => _setupWork + _changes + (_explanation.Steps / 2) + (50 * Engine.Conflicts);

    /// <summary>If set, a run pauses at the first decision after so much <see cref="Work"/>.</summary>
    public long? WorkLimit { get; set; }

    public bool IsAllClauses => _store.Agenda.Propagators.IsEmpty;

    public bool IsSettled => _followed.First() < 0;

    /// <summary>As <see cref="Sat.Cdcl.Engine.Run"/>, and counts its work in the effort.</summary>
    public Conclusion Run(double cutoff, IRunWatcher? watcher, long spent, Effort effort, CancellationToken stop)
    {
        _store.Agenda.Stop = stop;
        (long conflicts, long decisions) = (Engine.Conflicts, Engine.Decisions);
        using CancellationTokenSource? pause =
            _pause = WorkLimit is null ? null : CancellationTokenSource.CreateLinkedTokenSource(stop);
        Conclusion verdict = Engine.Run(cutoff, watcher, spent, pause?.Token ?? stop);
        effort.Failures += Engine.Conflicts - conflicts;
        effort.Nodes += Engine.Decisions - decisions + Engine.Conflicts - conflicts;
        return verdict;
    }

    public bool Propagate(Trail trail, int unchanged, Vec<Lit> conflict)
    {
        Rewind(unchanged);
        while (_store.Level < trail.Level)
        {
            _levelStarts.Add(trail.EndOf(_store.Level));
            _store.Push();
        }

        // Clauses are cheaper than propagators, so they get their turn as soon as there is a new literal.
        bool holds = Read() && Publish(conflict);
        while (holds && _read == trail.Count && !_store.Agenda.IsIdle)
        {
            holds = _store.Agenda.RunNext() && Publish(conflict);
        }

        if (!holds && conflict.Count == 0)
        {
            _explanation.OfFailure(conflict);
        }

        _read = trail.Count;
        return holds;
    }

    public void Explain(Lit forced, int reason, Vec<Lit> lits) =>
        _explanation.Of(Literals.MeaningOf(forced), _trail.Assignments[forced.Var].Position, lits);

    public Lit Choose(bool isFull)
    {
        if (_pause is not null && Work >= WorkLimit)
        {
            _pause.Cancel();
        }

        Atom atom = Steer() is { IsNone: false } steered ? steered : _chooser.Choose(_random);
        if (atom.IsNone && !isFull)
        {
            return Lit.None;
        }

        atom = atom.IsNone ? Close(_followed.First()) : atom;
        bool isInside = atom.Value != _store.Min(atom.Var) && atom.Value != _store.Max(atom.Var);
        bool staysValue = Literals.IsDirect(atom.Var) || (isInside && Literals.Find(atom) != Lit.None);
        return Literals.FindOrAdd(staysValue ? atom : ValueChoice.AsBound(_store, atom));
    }

    public void Learned(ReadOnlySpan<Lit> clause)
    {
        if (_options.Shared is { } shared && clause.Length <= SharedClauses.MaxSize)
        {
            shared.Add(this, Array.ConvertAll(clause.ToArray(), Literals.OriginOf));
        }

        if ((_options.Relaxation?.Blamed ?? (_chooser.WeighsFailures ? _chooser.Blamed : null)) is { } blamed)
        {
            foreach (Lit lit in clause)
            {
                if (Literals.MeaningOf(lit) is { IsNone: false } atom)
                {
                    blamed.Add(atom.Var);
                }
            }

            blamed.Age();
        }
    }

    /// <summary>Takes back every decision and assumption, in the store too.</summary>
    public void ReturnToRoot()
    {
        Engine.External.Assume([]);
        Rewind(Math.Min(_trail.LowWater, _trail.Count));
    }

    /// <summary>Takes back every decision, and adds a clause.</summary>
    public void Require(ReadOnlySpan<Atom> clause)
    {
        ReturnToRoot();
        Literals.AddClause(clause);
        Engine.External.Assume([]);
    }

    public void Require(Demand demand)
    {
        Require([demand.Bound]);
        if (!demand.Rest.IsNone)
        {
            Require([demand.Stricter, demand.Rest]);
        }
    }

    /// <summary>Takes back every decision. From now on the first one asks for this, as long as it can be met.</summary>
    public void Aim(Demand? demand)
    {
        _aim = demand;
        Engine.External.Assume([]);
    }

    /// <summary>Restarts the search, and takes in what the other engines have shared.</summary>
    public void Restart()
    {
        foreach (Atom[] clause in _options.Shared?.Read(this, ref _sharedRead) ?? [])
        {
            if (!Array.Exists(clause, atom => atom.IsBound && Literals.IsDirect(atom.Var)))
            {
                Require(clause);
            }
        }

        Engine.Restart();
    }

    /// <summary>Decides the values of a solution. True if that has led to a full assignment.</summary>
    public bool Retrace(int[] values, int conflicts, Effort effort, CancellationToken stop)
    {
        Aim(null);
        for (int x = 0; x < values.Length; x++)
        {
            _hints.Enqueue((x, values[x]));
        }

        Conclusion verdict = Run(conflicts, null, 0, effort, stop);
        _hints.Clear();
        return verdict == Conclusion.Satisfiable;
    }

    /// <summary>Keeps decisions near the full assignment, except that some terms try their cheap values.</summary>
    public void PinPhases(Term[] cheap)
    {
        Engine.PinPhases();
        foreach ((long weight, int x) in cheap)
        {
            foreach ((_, Lit atLeast) in Literals.AtLeast.Of(x))
            {
                Engine.PinPhase(weight > 0 ? ~atLeast : atLeast);
            }
        }
    }

    /// <summary>The value of each variable, once the engine has found a solution.</summary>
    public void ReadSolution(Span<int> values)
    {
        Sat.SatAnswer model = Engine.External.Model();
        for (int x = 0; x < values.Length; x++)
        {
            values[x] = _store.Min(x);
            foreach ((int value, Lit lit) in Literals.IsSilent[x] ? Literals.Equal.Of(x) : [])
            {
                values[x] = model.IsTrue(lit.Var + 1) == lit.Sign > 0 ? value : values[x];
            }
        }
    }

    /// <summary>A decision that comes before those of the order: a hint, the aim, or the relaxation's.</summary>
    private Atom Steer()
    {
        for (; _hints.TryPeek(out (int Var, int Value) hint); _hints.Dequeue())
        {
            (int x, int value) = hint;
            if (!Literals.IsSilent[x] && !_store.IsFixed(x) && _store.Has(x, value))
            {
                return Literals.IsDirect(x) ? Atom.Equal(x, value)
                    : value > _store.Min(x) ? Atom.AtLeast(x, value)
                    : Atom.AtMost(x, value);
            }
        }

        bool IsOpen(Atom atom) => !atom.IsNone && !_store.Holds(atom) && !_store.Holds(!atom);
        return _aim is not { } aim ? _options.Relaxation?.Branch() ?? Atom.None
            : IsOpen(aim.Bound) ? aim.Bound
            : IsOpen(aim.Rest) && _store.Holds(aim.Bound) && _store.Holds(!aim.Stricter) ? aim.Rest
            : Atom.None;
    }

    private void Rewind(int unchanged)
    {
        _read = Math.Min(_read, unchanged);
        while (_levelStarts.Count > 0 && _levelStarts[_levelStarts.Count - 1] >= unchanged)
        {
            _levelStarts.Pop();
        }

        _store.Undo(_levelStarts.Count);
        _published = Math.Min(_published, _log.Count);
    }

    private bool Read()
    {
        for (; _read < _trail.Count; _read++, _changes++)
        {
            Lit lit = _trail[_read];
            Atom atom = Literals.MeaningOf(lit);
            if (!atom.IsNone && !_store.Apply(atom, lit.Code))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Sets literals for the new deductions; their clauses set the rest. False if one is false already.
    /// </summary>
    private bool Publish(Vec<Lit> conflict)
    {
        for (; _published < _log.Count; _published++, _changes++)
        {
            ref readonly Deduction deduction = ref _log[_published];
            if (!PublishValue(deduction, conflict) || !PublishBounds(deduction, conflict))
            {
                return false;
            }
        }

        if (_store.Level == 0)
        {
            _log.Settle();
            _published = _log.Count;
        }

        return true;
    }

    private bool PublishValue(in Deduction deduction, Vec<Lit> conflict) =>
        deduction.Atom.IsBound || deduction.Author == Agenda.Outside || Set(Literals.Find(deduction.Atom), conflict);

    private bool PublishBounds(in Deduction deduction, Vec<Lit> conflict)
    {
        int x = deduction.Atom.Var;
        (int min, int max) = (_store.Min(x), _store.Max(x));
        ReadOnlySpan<(int Value, Lit Lit)> bounds = Literals.AtLeast.Of(x);
        if (bounds.IsEmpty)
        {
            return !deduction.Atom.IsBound || PublishOutside(Literals.Equal.Of(x), min, max, conflict);
        }

        int below = min > deduction.OldMin ? ValueLiterals.PlaceOf(bounds, min + 1) - 1 : -1;
        int above = max < deduction.OldMax ? ValueLiterals.PlaceOf(bounds, max + 1) : bounds.Length;
        return (below < 0 || Set(bounds[below].Lit, conflict))
            && (above == bounds.Length || Set(~bounds[above].Lit, conflict));
    }

    private bool PublishOutside(ReadOnlySpan<(int Value, Lit Lit)> values, int min, int max, Vec<Lit> conflict)
    {
        foreach ((int value, Lit lit) in values)
        {
            if ((value < min || value > max) && !Set(~lit, conflict))
            {
                return false;
            }
        }

        return true;
    }

    private bool Set(Lit lit, Vec<Lit> conflict)
    {
        if (lit == Lit.None || _trail.Values[lit] > 0)
        {
            return true;
        }

        if (_trail.Values[lit] == 0)
        {
            _trail.Assign(lit, Cause.Theory, 0);
            return true;
        }

        conflict.Add(lit);
        _explanation.Of(Literals.MeaningOf(lit), _trail.Count, conflict);
        return false;
    }

    /// <summary>A bound to try on a variable that its literals have left open.</summary>
    private Atom Close(int x)
    {
        bool wantsMost =
            (_objective is { IsMaximum: true } && (x == _objective.Var.Index || x == _objective.High?.Index))
            || _options.Preferred(x) >= _store.Max(x);
        if (Literals.AtLeast.Of(x).Length > MaxSingleSteps)
        {
            return wantsMost ? !ValueChoice.LowerHalf(_store, x) : ValueChoice.LowerHalf(_store, x);
        }

        return wantsMost ? Atom.AtLeast(x, _store.Max(x)) : Atom.AtMost(x, _store.Min(x));
    }
}
