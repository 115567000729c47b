namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// Local search for phases: it flips a variable of a false clause, the likelier the fewer clauses that breaks
/// (probSAT, Balint and Schöning 2012), and keeps the assignment that left fewest false.
/// </summary>
internal sealed class Walker(ClauseDatabase clauses, SeededRandom random)
{
    // Each broken clause divides a flip's weight by a base. The paper's best ones, by clause size from 0.
    private static readonly double[] Bases = [2, 2, 2, 2.5, 2.85, 3.7, 5.1, 7.4];

    private readonly double[] _weightByBreaks = new double[64];
    private readonly Vec<Lit> _lits = new();
    private readonly Vec<int> _starts = new();
    private readonly Vec<int> _occurrences = new();
    private readonly Vec<int> _occurrenceStarts = new();
    private readonly Vec<State> _states = new();
    private readonly Vec<int> _breaks = new();
    private readonly Vec<int> _false = new();
    private readonly Vec<double> _weights = new();

    // The best assignment, as its differences: the variables flipped since, and by variable its phase then, or 0.
    private readonly Vec<int> _flipped = new();
    private readonly Vec<sbyte> _bestPhases = new();
    private long _walks;

    /// <summary>At the root, spends about so many ticks on the phases.</summary>
    public void Improve(Flat<sbyte> phases, long ticks, CancellationToken stop)
    {
        if (ticks < clauses.PassTicks)
        {
            return;
        }

        CopyClauses();
        IndexOccurrences();
        Evaluate(phases);
        ChooseWeights();
        int fewest = _false.Count;
        _bestPhases.Resize(clauses.Variables.Count).Clear();
        while (_false.Count > 0 && ticks > 0 && !stop.IsCancellationRequested)
        {
            ReadOnlySpan<Lit> lits = LitsOf(_false[random.Next(_false.Count)]);
            Lit lit = Pick(lits);
            if (_bestPhases[lit.Var] == 0)
            {
                _bestPhases[lit.Var] = phases[lit.Var];
                _flipped.Add(lit.Var);
            }

            phases[lit.Var] = lit.Sign;
            ticks -= 4 + (lits.Length >> 2) + (Flip(lit) >> 1);
            if (_false.Count < fewest)
            {
                fewest = _false.Count;
                while (_flipped.Count > 0)
                {
                    _bestPhases[_flipped.Pop()] = 0;
                }
            }
        }

        while (_flipped.Count > 0)
        {
            int variable = _flipped.Pop();
            phases[variable] = _bestPhases[variable];
        }
    }

    private Span<Lit> LitsOf(int clause) => _lits.Span[_starts[clause].._starts[clause + 1]];

    private Span<int> ClausesOf(Lit lit) =>
        _occurrences.Span[_occurrenceStarts[lit.Code].._occurrenceStarts[lit.Code + 1]];

    private void CopyClauses()
    {
        _lits.Clear();
        _lits.Reserve(Math.Min(clauses.Arena.End + 2 * clauses.BinaryCount, Array.MaxLength));
        _starts.Clear();
        _starts.Add(0);
        for (int code = 0; code < 2 * clauses.Variables.Count; code++)
        {
            foreach (Lit other in clauses.Watches.Binaries(new Lit(code)))
            {
                if (code < other.Code)
                {
                    Copy([new Lit(code), other]);
                }
            }
        }

        foreach (int offset in clauses.Arena)
        {
            if (!clauses.Arena[offset].Has(ClauseTraits.Learned | ClauseTraits.Garbage))
            {
                Copy(clauses.Arena[offset].Lits);
            }
        }
    }

    private void Copy(ReadOnlySpan<Lit> lits)
    {
        int start = _lits.Count;
        foreach (Lit lit in lits)
        {
            if (clauses.Trail.Values[lit] > 0)
            {
                _lits.Resize(start);
                return;
            }

            if (clauses.Trail.Values[lit] == 0)
            {
                _lits.Add(lit);
            }
        }

        if (_lits.Count > start)
        {
            _starts.Add(_lits.Count);
        }
    }

    private void IndexOccurrences()
    {
        Span<int> ends = _occurrenceStarts.Resize(2 * clauses.Variables.Count + 1);
        ends.Clear();
        foreach (Lit lit in _lits)
        {
            ends[lit.Code]++;
        }

        for (int code = 1; code < ends.Length; code++)
        {
            ends[code] += ends[code - 1];
        }

        // Filling each list from its end leaves its start behind.
        _occurrences.Resize(_lits.Count);
        for (int clause = _starts.Count - 2; clause >= 0; clause--)
        {
            foreach (Lit lit in LitsOf(clause))
            {
                _occurrences[--ends[lit.Code]] = clause;
            }
        }
    }

    private void Evaluate(Flat<sbyte> phases)
    {
        _false.Clear();
        _breaks.Resize(clauses.Variables.Count).Clear();
        _states.Resize(_starts.Count - 1).Clear();
        for (int clause = 0; clause < _states.Count; clause++)
        {
            ref State state = ref _states[clause];
            foreach (Lit lit in LitsOf(clause))
            {
                if (phases[lit.Var] == lit.Sign)
                {
                    state.TrueCount++;
                    state.TrueVariables ^= lit.Var;
                }
            }

            if (state.TrueCount == 0)
            {
                state.Place = _false.Count;
                _false.Add(clause);
            }
            else if (state.TrueCount == 1)
            {
                _breaks[state.TrueVariables]++;
            }
        }
    }

    private void ChooseWeights()
    {
        int meanSize = (int)Math.Round((double)_lits.Count / Math.Max(1, _states.Count));
        double divisor = _walks++ % 2 == 0 ? Bases[Math.Min(meanSize, Bases.Length - 1)] : Bases[0];
        _weightByBreaks[0] = 1;
        for (int breaks = 1; breaks < _weightByBreaks.Length; breaks++)
        {
            _weightByBreaks[breaks] = _weightByBreaks[breaks - 1] / divisor;
        }
    }

    private Lit Pick(ReadOnlySpan<Lit> lits)
    {
        Span<double> sums = _weights.Resize(lits.Length);
        double sum = 0;
        for (int place = 0; place < lits.Length; place++)
        {
            sums[place] = sum += _weightByBreaks[Math.Min(_breaks[lits[place].Var], _weightByBreaks.Length - 1)];
        }

        double drawn = sum * random.NextDouble();
        int chosen = 0;
        while (chosen < lits.Length - 1 && sums[chosen] <= drawn)
        {
            chosen++;
        }

        return lits[chosen];
    }

    /// <summary>Makes a false literal true, and returns how many clauses that touched.</summary>
    private int Flip(Lit lit)
    {
        int variable = lit.Var;
        foreach (int clause in ClausesOf(lit))
        {
            ref State state = ref _states[clause];
            if (state.TrueCount == 0)
            {
                int moved = _false[state.Place] = _false.Pop();
                _states[moved].Place = state.Place;
                _breaks[variable]++;
            }
            else if (state.TrueCount == 1)
            {
                _breaks[state.TrueVariables]--;
            }

            state.TrueCount++;
            state.TrueVariables ^= variable;
        }

        foreach (int clause in ClausesOf(~lit))
        {
            ref State state = ref _states[clause];
            state.TrueCount--;
            state.TrueVariables ^= variable;
            if (state.TrueCount == 0)
            {
                state.Place = _false.Count;
                _false.Add(clause);
                _breaks[variable]--;
            }
            else if (state.TrueCount == 1)
            {
                _breaks[state.TrueVariables]++;
            }
        }

        return ClausesOf(lit).Length + ClausesOf(~lit).Length;
    }

    private struct State
    {
        public int TrueCount;

        /// <summary>The variables of the true literals, xored: the variable itself when there is only one.</summary>
        public int TrueVariables;

        /// <summary>Its place among the false clauses.</summary>
        public int Place;
    }
}
