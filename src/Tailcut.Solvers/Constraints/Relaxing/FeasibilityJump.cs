using Tailcut.Solvers.Constraints.Searching;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Relaxing;

/// <summary>
/// A local search for a first solution of linear rows, after Luteberget and Sartor 2023. A variable of a violated row
/// jumps to the value that repairs it, if that lowers the weighted violation of all rows. If none does, the row gains
/// weight, which counts as a conflict.
/// </summary>
internal sealed class FeasibilityJump : SelfRunningSearch<ConstraintAnswer>
{
    private const int Sampled = 40;

    private readonly SolutionPool _solutions;
    private readonly Domain[] _domains;
    private readonly Func<int, int?> _preferred;
    private readonly Row[] _rows;
    private readonly (int Row, long Weight)[][] _columns;
    private readonly int[] _values;

    // By row, the term with the most values. It is always tried, since it is often the one that the row defines.
    private readonly Propagators.Term[] _widest;

    // By row: its sum less its bound, what a unit of violation counts at first and now, and its place if violated.
    private readonly long[] _excess;
    private readonly double[] _units;
    private readonly double[] _weights;
    private readonly int[] _places;
    private readonly List<int> _violated = [];
    private readonly SeededRandom _random = new(0);
    private long _cost;

    public FeasibilityJump(SolutionPool solutions, Row[] rows, Domain[] domains, Func<int, int?> preferred)
        : base(CostUnit.Conflicts)
    {
        (_solutions, _rows, _domains, _preferred) = (solutions, rows, domains, preferred);
        ILookup<int, (int, long)> byVar = rows.SelectMany((row, r) => row.Terms.Select(term => (r, term)))
            .ToLookup(it => it.term.Var, it => (it.r, it.term.Weight));
        _columns = [.. domains.Select((_, x) => byVar[x].ToArray())];
        _widest = Array.ConvertAll(rows, row => row.Terms.MaxBy(term => domains[term.Var].Size));
        _units = Array.ConvertAll(rows, row => 1.0 / row.Terms.Max(term => Math.Abs(term.Weight)));
        (_values, _excess) = (new int[domains.Length], new long[rows.Length]);
        (_weights, _places) = (new double[rows.Length], new int[rows.Length]);
    }

    public long Work { get; private set; }

    public override Ending<ConstraintAnswer> Run(in Trial trial, CancellationToken stop)
    {
        if (!trial.IsResumed)
        {
            Start(trial.Seed);
        }

        while (_violated.Count > 0 && _cost < trial.Cutoff && !stop.IsCancellationRequested)
        {
            int row = _violated[_random.Next(_violated.Count)];
            if (BestJump(row) is var (x, value))
            {
                Jump(x, value);
            }
            else
            {
                _weights[row] += _units[row];
                _cost++;
            }
        }

        if (_violated.Count > 0)
        {
            return new(Outcome.CutOff, _cost);
        }

        return _solutions.Offer(_values[.._solutions.Statement.VariableCount])
            ? new(Outcome.Solved, _cost, _solutions.Answer(isExhausted: false))
            : new(Outcome.Failed, _cost) { IsHopeless = true };
    }

    private void Start(int seed)
    {
        _random.Reseed(seed);
        _cost = 0;
        for (int x = 0; x < _values.Length; x++)
        {
            _values[x] = Nearest(x, _preferred(x) ?? _domains[x].Min, isUp: true);
        }

        _violated.Clear();
        for (int row = 0; row < _rows.Length; row++)
        {
            (_weights[row], _places[row]) = (_units[row], -1);
            SetExcess(row, _rows[row].Terms.Sum(term => term.Weight * _values[term.Var]) - _rows[row].Bound);
            Work += _rows[row].Terms.Length;
        }
    }

    private int Nearest(int x, long value, bool isUp)
    {
        value = Math.Clamp(value, _domains[x].Min, _domains[x].Max);
        return isUp ? _domains[x].Ceiling(value) : _domains[x].Floor(value);
    }

    private (int Var, int Value)? BestJump(int row)
    {
        (Propagators.Term[] terms, long excess) = (_rows[row].Terms, _excess[row]);
        ((int, int)? best, double bestGain, int start) = (null, 1e-9, _random.Next(terms.Length));
        for (int step = -1, tried = 0; step < terms.Length && tried < Sampled; step++, Work++)
        {
            (long weight, int x) = step < 0 ? _widest[row] : terms[(start + step) % terms.Length];
            bool isUp = weight > 0 != excess > 0;
            long distance = ((Math.Abs(excess) - 1) / Math.Abs(weight)) + 1;
            int value = Nearest(x, _values[x] + (isUp ? distance : -distance), isUp);
            tried += value == _values[x] ? 0 : 1;
            if (value != _values[x] && Gain(x, (long)value - _values[x]) is var gain && gain > bestGain)
            {
                (best, bestGain) = ((x, value), gain);
            }
        }

        return best;
    }

    private long Violation(int row, long excess) => _rows[row].IsEquation ? Math.Abs(excess) : Math.Max(0, excess);

    private double Gain(int x, long change)
    {
        double gain = 0;
        foreach ((int row, long weight) in _columns[x])
        {
            gain += _weights[row] * (Violation(row, _excess[row]) - Violation(row, _excess[row] + (weight * change)));
        }

        Work += _columns[x].Length / 4;
        return gain;
    }

    private void Jump(int x, int value)
    {
        foreach ((int row, long weight) in _columns[x])
        {
            SetExcess(row, _excess[row] + (weight * ((long)value - _values[x])));
        }

        _values[x] = value;
    }

    private void SetExcess(int row, long excess)
    {
        _excess[row] = excess;
        if (Violation(row, excess) > 0 && _places[row] < 0)
        {
            _places[row] = _violated.Count;
            _violated.Add(row);
        }
        else if (Violation(row, excess) == 0 && _places[row] >= 0)
        {
            _places[_violated[_places[row]] = _violated[^1]] = _places[row];
            _violated.RemoveAt(_violated.Count - 1);
            _places[row] = -1;
        }
    }
}
