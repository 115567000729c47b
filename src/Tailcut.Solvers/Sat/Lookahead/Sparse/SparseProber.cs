namespace Tailcut.Solvers.Sat.Lookahead.Sparse;

/// <summary>Looks ahead in a large formula, where a probe touches little of it. Branches are literals.</summary>
internal sealed class SparseProber : Prober
{
    public const double DefaultNoise = 20;

    // In a huge formula a node chooses among a window of the free variables, so that its cost does not grow further.
    private const int Huge = 30_000;
    private const int Window = 2048;

    private const int MaxRounds = 2;
    private const int VariablesPerProbe = 50;

    private readonly PathAssignment _assignment;
    private readonly ProbeBatch _batch;
    private readonly int[] _countAtDepth;
    private readonly int[] _candidates;
    private readonly long[] _keys;
    private readonly (float Positive, float Negative)[] _reductions = new (float, float)[Ranking.Capacity];
    private readonly int _countAtRoot;
    private readonly bool _isRootConsistent;
    private bool _isConsistent;
    private int _depth;
    private int _probed;

    public SparseProber(ClauseIndex index)
    {
        _assignment = new(index);
        _batch = new(index, _assignment);
        _countAtDepth = new int[index.VariableCount + 1];
        _candidates = new int[index.VariableCount > Huge ? Window : index.VariableCount];
        _keys = new long[_candidates.Length];
        _isRootConsistent = !index.HasEmptyClause && index.Units.TrueForAll(_assignment.Assign);
        _countAtRoot = _assignment.Count;
    }

    public override void ReturnToRoot()
    {
        _assignment.UndoTo(_countAtRoot);
        (_depth, _isConsistent) = (0, _isRootConsistent);
    }

    public override void Enter(int depth, int branch)
    {
        _assignment.UndoTo(_countAtDepth[depth]);
        (_depth, _isConsistent) = (depth + 1, _assignment.Assign(branch));
    }

    public override Conclusion Examine(Ranking ranking)
    {
        for (int round = 1; _isConsistent; round++)
        {
            ReadOnlySpan<int> candidates = Preselect();
            if (_assignment.FreeVariables.IsEmpty)
            {
                return Conclusion.Satisfied;
            }

            int countBefore = _assignment.Count;
            _isConsistent = Probe(candidates);

            // What was forced may make more probes fail, and has made the scores stale.
            if (_isConsistent && (_assignment.Count == countBefore || round >= MaxRounds) && Rank(candidates, ranking))
            {
                (_countAtDepth[_depth], _probed) = (_assignment.Count, candidates.Length);
                return Conclusion.Open;
            }
        }

        return Conclusion.Refuted;
    }

    public override Residue Measure()
    {
        float reduction = 0;
        foreach ((float positive, float negative) in _reductions.AsSpan(0, _probed))
        {
            reduction += positive + negative;
        }

        (double open, double binary) = _assignment.CountClauses();
        int before = _depth == 0 ? _countAtRoot : _countAtDepth[_depth - 1];
        return new Residue(
            _assignment.FreeVariables.Length, open, binary, _assignment.Count - before, reduction / (2 * _probed));
    }

    public override bool[] Model() =>
        [.. Enumerable.Range(0, _assignment.Count).Select(variable => _assignment.IsTrue(2 * variable))];

    // Sets the pure literals, and gives the variables with the most weight on both sides.
    private ReadOnlySpan<int> Preselect()
    {
        int count = 0;

        // Going backwards, a variable that is fixed gives its place to one that has been seen.
        for (int place = _assignment.FreeVariables.Length - 1; place >= 0 && count < _keys.Length; place--)
        {
            int variable = _assignment.FreeVariables[place];
            long positive = _assignment.Support(2 * variable), negative = _assignment.Support((2 * variable) + 1);
            if (positive == 0 || negative == 0)
            {
                _assignment.Assign((2 * variable) + (positive == 0 ? 1 : 0));
            }
            else
            {
                _keys[count++] = ((long)BitConverter.SingleToInt32Bits((float)positive * negative) << 32) + variable;
            }
        }

        int wanted = count / VariablesPerProbe;
        int batches = Math.Clamp((wanted + Lanes.Pairs - 1) / Lanes.Pairs, 1, Ranking.Capacity / Lanes.Pairs);
        int chosen = Math.Min(count, batches * Lanes.Pairs);
        MoveLargestFirst(_keys.AsSpan(0, count), chosen);
        for (int i = 0; i < chosen; i++)
        {
            _candidates[i] = (int)_keys[i];
        }

        return _candidates.AsSpan(0, chosen);
    }

    // Quickselect on distinct keys, partitioning with no branch.
    private static void MoveLargestFirst(Span<long> keys, int count)
    {
        while (count > 0 && count < keys.Length)
        {
            (keys[keys.Length / 2], keys[^1]) = (keys[^1], keys[keys.Length / 2]);
            long pivot = keys[^1];
            int larger = 0;
            for (int i = 0; i < keys.Length; i++)
            {
                long key = keys[i];
                (keys[i], keys[larger]) = (keys[larger], key);
                larger += key >= pivot ? 1 : 0;
            }

            keys = larger > count ? keys[..(larger - 1)] : keys[larger..];
            count -= larger > count ? 0 : larger;
        }
    }

    private bool Probe(ReadOnlySpan<int> candidates)
    {
        for (int first = 0; first < candidates.Length; first += Lanes.Pairs)
        {
            ReadOnlySpan<int> variables = candidates[first..Math.Min(candidates.Length, first + Lanes.Pairs)];
            if (!_batch.Probe(variables))
            {
                return false;
            }

            for (int pair = 0; pair < variables.Length; pair++)
            {
                _reductions[first + pair] = (_batch.Reductions[2 * pair], _batch.Reductions[(2 * pair) + 1]);
            }
        }

        return true;
    }

    private bool Rank(ReadOnlySpan<int> candidates, Ranking ranking)
    {
        ranking.Clear();
        for (int i = 0; i < candidates.Length; i++)
        {
            if (_assignment.IsFree(2 * candidates[i]))
            {
                // True goes first, as in Satz: in most encodings it has the more consequences.
                ranking.Add(2 * candidates[i], _reductions[i].Positive, _reductions[i].Negative);
            }
        }

        return ranking.Count > 0;
    }
}
