namespace Tailcut.Solvers.Constraints.Relaxing;

internal enum SimplexResult
{
    Optimal,

    /// <summary>It stopped early. The multipliers still give a lower bound.</summary>
    Stopped,

    /// <summary>The multipliers combine the rows into one that the bounds cannot meet.</summary>
    Infeasible,
}

/// <summary>
/// Minimises a linear cost over rows "at most" or "equal" and bounded columns, by the dual simplex method with long
/// steps. Only the tight rows are in the basis, so rows that never bind cost little. Every column has two bounds, so
/// the last basis is a valid start whatever the bounds have become. Its results are approximate, and must be checked.
/// </summary>
internal sealed class DualSimplex
{
    private const int MaxBasis = 600;
    private const double Tolerance = 1e-6;
    private const double MinPivot = 1e-7;

    private readonly (int Column, double Weight)[][] _rows;
    private readonly (int Row, double Weight)[][] _columns;
    private readonly (double Bound, bool IsEquation)[] _sides;
    private readonly double[] _costs;
    private readonly BasisInverse _inverse;

    // The basis: its rows and columns in order, and the place of each row and column in it, or −1.
    private readonly int[] _tight, _basic, _placeOfRow, _placeOfColumn;
    private readonly bool[] _isAtUpper;
    private readonly double[] _activities, _reducedCosts, _duals;

    // The violated row or column as a combination of the tight rows, and what is left of it in each other column.
    private readonly double[] _product, _rates;
    private readonly double[] _column, _solved;

    // What may enter the basis: a column, or the complement of a tight row's place.
    private readonly int[] _candidates;
    private readonly double[] _ratios;
    private readonly long _entries;

    public DualSimplex((int Column, double Weight)[][] rows, (double Bound, bool IsEquation)[] sides, double[] costs)
    {
        (_rows, _sides, _costs, int n) = (rows, sides, costs, costs.Length);
        ILookup<int, (int, double)> byColumn = rows.SelectMany((row, r) => row.Select(entry => (r, entry)))
            .ToLookup(it => it.entry.Column, it => (it.r, it.entry.Weight));
        _columns = [.. Enumerable.Range(0, n).Select(column => byColumn[column].ToArray())];
        _entries = rows.Sum(row => (long)row.Length);
        int most = Math.Min(MaxBasis, Math.Min(rows.Length, n));
        (_inverse, _tight, _basic) = (new BasisInverse(most), new int[most], new int[most]);
        (_duals, _product, _column, _solved) = (new double[most], new double[most], new double[most], new double[most]);
        (_placeOfRow, _activities) = (new int[rows.Length], new double[rows.Length]);
        (_placeOfColumn, _isAtUpper, _reducedCosts, _rates) = (new int[n], new bool[n], new double[n], new double[n]);
        (Lower, Upper, Values) = (new double[n], new double[n], new double[n]);
        (_candidates, _ratios) = (new int[n + most], new double[n + most]);
        ClearBasis();
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Values { get; }

    /// <summary>Rows, and the factors with which their sum bounds the cost, or cannot be met.</summary>
    public List<(int Row, double Factor)> Multipliers { get; } = [];

    /// <summary>About the count of multiplications so far.</summary>
    public long Work { get; private set; }

    /// <summary>Pivots until the values are optimal, or cost more than is wanted, or the pivots are used up.</summary>
    public SimplexResult Solve(double mostCost, int pivots, CancellationToken stop)
    {
        for (; ; pivots--)
        {
            Work += _entries + _rows.Length + (4L * _costs.Length) + ((long)_inverse.Size * _inverse.Size);
            ComputeDuals();
            double cost = ComputeValues();
            if (!TryFindViolation(out int leaving, out double excess))
            {
                // Rounding errors have spoilt the inverse.
                ClearBasis();
                continue;
            }

            if (excess == 0 || cost > mostCost || pivots <= 0 || stop.IsCancellationRequested)
            {
                return Report(excess == 0 ? SimplexResult.Optimal : SimplexResult.Stopped, _duals, -1);
            }

            ComputeRates(leaving);
            if (ChooseEntering(excess) is not { } entering)
            {
                Report(SimplexResult.Infeasible, _product, -Math.Sign(excess));
                Multipliers.AddRange(leaving < 0 ? [(~leaving, Math.Sign(excess))] : []);
                return SimplexResult.Infeasible;
            }

            if (leaving < 0 && entering >= 0 && _inverse.Size == _tight.Length)
            {
                return Report(SimplexResult.Stopped, _duals, -1);
            }

            Pivot(leaving, entering, excess);
        }
    }

    private SimplexResult Report(SimplexResult result, double[] factors, int sign)
    {
        Multipliers.Clear();
        for (int place = 0; place < _inverse.Size; place++)
        {
            Multipliers.Add((_tight[place], sign * factors[place]));
        }

        return result;
    }

    private void ClearBasis()
    {
        _inverse.Clear();
        Array.Fill(_placeOfRow, -1);
        Array.Fill(_placeOfColumn, -1);
    }

    private void ComputeDuals()
    {
        Span<double> duals = _duals.AsSpan(0, _inverse.Size);
        duals.Clear();
        for (int place = 0; place < duals.Length; place++)
        {
            BasisInverse.AddMultiple(duals, _costs[_basic[place]], _inverse[place]);
        }

        _costs.CopyTo(_reducedCosts, 0);
        SubtractTightRows(_reducedCosts, duals);
    }

    private void SubtractTightRows(double[] target, ReadOnlySpan<double> factors)
    {
        for (int place = 0; place < factors.Length; place++)
        {
            double factor = factors[place];
            foreach ((int column, double weight) in Math.Abs(factor) > 1e-13 ? _rows[_tight[place]] : [])
            {
                target[column] -= factor * weight;
            }
        }
    }

    /// <summary>
    /// Puts each column outside the basis on its cheaper bound, solves for the rest, and gives the cost.
    /// </summary>
    private double ComputeValues()
    {
        Array.Clear(_activities);
        double cost = 0;
        for (int column = 0; column < Values.Length; column++)
        {
            if (_placeOfColumn[column] < 0)
            {
                _isAtUpper[column] = Math.Abs(_reducedCosts[column]) < 1e-11
                    ? _isAtUpper[column]
                    : _reducedCosts[column] < 0;
                cost += SetValue(column, _isAtUpper[column] ? Upper[column] : Lower[column]);
            }
        }

        for (int place = 0; place < _inverse.Size; place++)
        {
            _column[place] = _sides[_tight[place]].Bound - _activities[_tight[place]];
        }

        _inverse.Solve(_column, _solved);
        for (int place = 0; place < _inverse.Size; place++)
        {
            cost += SetValue(_basic[place], _solved[place]);
        }

        return cost;
    }

    private double SetValue(int column, double value)
    {
        Values[column] = value;
        foreach ((int row, double weight) in value == 0 ? [] : _columns[column])
        {
            _activities[row] += weight * value;
        }

        return _costs[column] * value;
    }

    /// <summary>
    /// Finds the place of the basic column, or the complement of the row, that is furthest past a bound, and by how
    /// much it lies above that bound: 0 if there is none. False if a tight row is not tight.
    /// </summary>
    private bool TryFindViolation(out int leaving, out double excess)
    {
        (leaving, excess, double worst) = (0, 0, Tolerance);
        for (int row = 0; row < _rows.Length; row++)
        {
            double over = _activities[row] - _sides[row].Bound;
            double violation = _sides[row].IsEquation ? Math.Abs(over) : over;
            if (_placeOfRow[row] >= 0 && !(Math.Abs(over) < 1e-4 * (1 + Math.Abs(_sides[row].Bound))))
            {
                return false;
            }

            (leaving, excess, worst) =
                violation > worst && _placeOfRow[row] < 0 ? (~row, over, violation) : (leaving, excess, worst);
        }

        for (int place = 0; place < _inverse.Size; place++)
        {
            int column = _basic[place];
            double over = Values[column] - Math.Clamp(Values[column], Lower[column], Upper[column]);
            (leaving, excess, worst) =
                Math.Abs(over) > worst ? (place, over, Math.Abs(over)) : (leaving, excess, worst);
        }

        return true;
    }

    private void ComputeRates(int leaving)
    {
        Span<double> product = _product.AsSpan(0, _inverse.Size);
        product.Clear();
        Array.Clear(_rates);
        foreach ((int column, double weight) in leaving < 0 ? _rows[~leaving].AsSpan() : [(_basic[leaving], 1)])
        {
            _rates[column] = weight;
            if (_placeOfColumn[column] >= 0)
            {
                BasisInverse.AddMultiple(product, weight, _inverse[_placeOfColumn[column]]);
            }
        }

        SubtractTightRows(_rates, product);
    }

    /// <summary>
    /// The ratio test. Columns go over to their other bound, the cheapest first, until one can take up what is left of
    /// the excess. Null if all together cannot.
    /// </summary>
    private int? ChooseEntering(double excess)
    {
        (int sign, int count, double limit) = (Math.Sign(excess), 0, double.PositiveInfinity);
        for (int place = 0; place < _inverse.Size; place++)
        {
            if (sign * _product[place] > MinPivot && !_sides[_tight[place]].IsEquation
                && Math.Max(0, -_duals[place]) / Math.Abs(_product[place]) is var ratio && ratio < limit)
            {
                (_candidates[0], _ratios[0], limit, count) = (~place, ratio, ratio, 1);
            }
        }

        for (int column = 0; column < Values.Length; column++)
        {
            double rate = (_isAtUpper[column] ? sign : -sign) * _rates[column];
            if (rate > MinPivot && _placeOfColumn[column] < 0 && Lower[column] < Upper[column]
                && Math.Abs(_reducedCosts[column]) / rate is var ratio && ratio <= limit)
            {
                (_candidates[count], _ratios[count++]) = (column, ratio);
            }
        }

        // Few are passed, so picking the least again and again is quicker than sorting.
        for (double left = Math.Abs(excess); count > 0; Work += count)
        {
            int least = 0;
            for (int place = 1; place < count; place++)
            {
                least = _ratios[place] < _ratios[least] ? place : least;
            }

            int next = _candidates[least];
            if (next < 0 || (left -= Math.Abs(_rates[next]) * (Upper[next] - Lower[next])) <= Tolerance)
            {
                return next;
            }

            _isAtUpper[next] = !_isAtUpper[next];
            count--;
            (_candidates[least], _ratios[least]) = (_candidates[count], _ratios[count]);
        }

        return null;
    }

    private void Pivot(int leaving, int entering, double excess)
    {
        int size = _inverse.Size;
        if (leaving >= 0)
        {
            (_placeOfColumn[_basic[leaving]], _isAtUpper[_basic[leaving]]) = (-1, excess > 0);
        }

        if (entering >= 0)
        {
            Array.Clear(_column, 0, size);
            foreach ((int row, double weight) in _columns[entering])
            {
                if (_placeOfRow[row] >= 0)
                {
                    _column[_placeOfRow[row]] = weight;
                }
            }

            _inverse.Solve(_column, _solved);
        }
        else
        {
            _placeOfRow[_tight[~entering]] = -1;
        }

        switch (leaving, entering)
        {
            case ( >= 0, >= 0):
                _inverse.ReplaceColumn(leaving, _solved);
                _placeOfColumn[_basic[leaving] = entering] = leaving;
                break;
            case ( < 0, >= 0):
                _inverse.Grow(_product, _solved, _rates[entering]);
                _placeOfColumn[_basic[size] = entering] = _placeOfRow[_tight[size] = ~leaving] = size;
                break;
            case ( < 0, < 0):
                _inverse.ReplaceRow(~entering, _product);
                _placeOfRow[_tight[~entering] = ~leaving] = ~entering;
                break;
            default:
                _inverse.Shrink(leaving, ~entering);
                MoveLast(_basic, _placeOfColumn, leaving);
                MoveLast(_tight, _placeOfRow, ~entering);
                break;
        }
    }

    private void MoveLast(int[] members, int[] places, int place)
    {
        if (place < _inverse.Size)
        {
            places[members[place] = members[_inverse.Size]] = place;
        }
    }
}
