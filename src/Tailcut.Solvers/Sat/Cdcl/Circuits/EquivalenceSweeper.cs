namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// SAT sweeping (Kuehlmann 2004). Variables that a <see cref="Simulation"/> cannot tell apart are proved equivalent by
/// small searches, from the inputs towards the outputs, so that each proof can use the earlier ones.
/// </summary>
internal sealed class EquivalenceSweeper(
    ClauseDatabase clauses, Propagator propagator, Analyzer analyzer, Circuit circuit, Representatives classes)
{
    private const int MaxConflicts = 300;
    private const int MaxConeVariables = 96;

    // Each proof adds this many ticks to the budget, so sweeping goes on for as long as it succeeds cheaply.
    private const int Reward = 5000;

    private readonly Trail _trail = clauses.Trail;
    private readonly Simulation _simulation = new(clauses, circuit, classes);

    // The variables that a search may decide. By variable: when it was last in a conflict, and the cone that had it.
    private readonly Vec<int> _cone = new();
    private readonly int[] _lastConflict = new int[clauses.Variables.Count];
    private readonly int[] _lastCone = new int[clauses.Variables.Count];
    private int _conflicts;
    private int _cones;

    public void Sweep(SeededRandom random, Budget budget)
    {
        _simulation.Run(random);
        Dictionary<ulong, int> earliest = [];
        foreach (int variable in _simulation.Order)
        {
            if (budget.IsSpent || clauses.IsRefuted)
            {
                return;
            }

            ulong signature = _simulation.SignatureOf(variable);
            if (clauses.IsFree(variable) && (signature == 0 || !earliest.TryAdd(signature, variable)))
            {
                long before = propagator.Ticks;
                Lit lit = _simulation.Normal(variable);
                bool isProved = signature == 0 ? TryFalse(lit) : TryEqual(lit, _simulation.Normal(earliest[signature]));
                budget.Spend(propagator.Ticks - before - (isProved ? Reward : 0));
            }
        }
    }

    private bool TryFalse(Lit lit)
    {
        GatherCone([lit]);
        return Refute([lit]);
    }

    private bool TryEqual(Lit later, Lit earlier)
    {
        GatherCone([later, earlier]);
        if (!TryImplication(later, earlier) || !TryImplication(earlier, later))
        {
            return false;
        }

        if (_trail.Values[later] == 0)
        {
            classes.Merge(later, earlier);
        }

        return true;
    }

    private bool TryImplication(Lit from, Lit to)
    {
        if (!Refute([from, ~to]))
        {
            return false;
        }

        classes.AddImplication(from, to);
        return !clauses.IsRefuted;
    }

    /// <summary>Lists the nearest variables on which these literals depend.</summary>
    private void GatherCone(ReadOnlySpan<Lit> outputs)
    {
        _cones++;
        _cone.Clear();
        AddToCone(outputs);
        for (int next = 0; next < _cone.Count && _cone.Count < MaxConeVariables; next++)
        {
            if (_simulation.DefinitionOf(_cone[next]) is not Simulation.NoGate and var gate)
            {
                AddToCone(circuit.InputsOf(circuit[gate]));
            }
        }

        propagator.Ticks += _cone.Count;
    }

    private void AddToCone(ReadOnlySpan<Lit> lits)
    {
        foreach (Lit lit in lits)
        {
            int variable = classes.Of(lit).Var;
            if (_lastCone[variable] != _cones && _trail.Values[lit] == 0)
            {
                _lastCone[variable] = _cones;
                _cone.Add(variable);
            }
        }
    }

    /// <summary>Whether a search of the cone learns enough for propagation to refute the assumptions.</summary>
    private bool Refute(ReadOnlySpan<Lit> assumptions)
    {
        bool isRefuted = false;
        for (int limit = _conflicts + MaxConflicts; _conflicts < limit && !isRefuted && !clauses.IsRefuted;)
        {
            if (!propagator.Propagate())
            {
                Learn();
            }
            else if (NextDecision(assumptions) is var decision && decision == Lit.None)
            {
                break;
            }
            else if (!(isRefuted = _trail.Values[decision] < 0))
            {
                _trail.Decide(decision);
            }
        }

        _trail.Backtrack(0);
        return propagator.PropagateFacts() && isRefuted;
    }

    /// <summary>An assumption that is not true, or else the cone's open variable with the latest conflict.</summary>
    private Lit NextDecision(ReadOnlySpan<Lit> assumptions)
    {
        foreach (Lit assumption in assumptions)
        {
            if (_trail.Values[assumption] <= 0)
            {
                return assumption;
            }
        }

        (Lit best, int latest) = (Lit.None, -1);
        foreach (int variable in _cone)
        {
            if (_trail.Values[Lit.Positive(variable)] == 0 && _lastConflict[variable] > latest)
            {
                (best, latest) = (_simulation.Normal(variable), _lastConflict[variable]);
            }
        }

        propagator.Ticks += _cone.Count >> 3;
        return ~best is { Code: >= 0 } decision ? decision : Lit.None;
    }

    private void Learn()
    {
        if (_trail.Level == 0)
        {
            clauses.Refute();
            return;
        }

        _conflicts++;
        analyzer.Analyze(propagator.Conflict, propagator.ConflictClause, involveReasons: false);
        foreach (int variable in analyzer.Involved)
        {
            _lastConflict[variable] = _conflicts;
        }

        _trail.Backtrack(analyzer.JumpLevel);
        clauses.Learn(analyzer.Learned, analyzer.Glue);
    }
}
