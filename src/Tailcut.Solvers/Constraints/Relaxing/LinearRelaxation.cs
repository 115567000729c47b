using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Searching;

namespace Tailcut.Solvers.Constraints.Relaxing;

/// <summary>
/// Propagates linear rows together, for a learning engine. The simplex method only suggests multipliers. The rows are
/// then added up in whole numbers and the sum is propagated exactly, so a rounding error can weaken a deduction but
/// never falsify it (Neumaier and Shcherbina 2004).
/// </summary>
internal sealed class LinearRelaxation : DomainPropagator
{
    private const int PivotsAtRoot = 500;
    private const int PivotsAtNode = 100;
    private const double Fractional = 1e-4;

    // A sum of rows is scaled to stay below this.
    private const double MaxSum = 1L << 59;

    // Rows here are over columns, which are places in the scope. The last one says that the objective is its terms.
    private readonly Row[] _rows;
    private readonly (double Scale, double Magnitude)[] _sizes;
    private readonly Term[] _objective;
    private readonly DualSimplex _simplex;
    private readonly long[] _sum;
    private readonly double _costScale;
    private readonly double _costNoise;
    private long _charged;

    /// <param name="store">The domains.</param>
    /// <param name="rows">What must hold.</param>
    /// <param name="cost">The terms to minimise; none if there is no objective.</param>
    /// <param name="objective">The objective's own digits, which are at least those terms and the constant.</param>
    /// <param name="constant">That constant.</param>
    public LinearRelaxation(Store store, Row[] rows, Term[] cost, Term[] objective, long constant)
        : base(store,
            [.. rows.SelectMany(row => row.Terms).Concat([.. cost, .. objective]).Select(it => it.Var).Distinct()])
    {
        (IsDear, IsIdempotent, Blamed) = (true, true, new FailureCounts(store.Count, favoursRecent: true));
        Dictionary<int, int> columnOf = Scope.Index().ToDictionary(it => it.Item, it => it.Index);
        Term[] Columns(Term[] terms) => Array.ConvertAll(terms, term => term with { Var = columnOf[term.Var] });
        Row link =
            rows[0] with { Terms = [.. cost, .. objective.Select(it => -it)], Bound = -constant, IsEquation = false };
        _sizes = [.. rows.Append(link).Select(row => (
            Math.Sqrt(row.Terms.Sum(term => (double)term.Weight * term.Weight)),
            Math.Abs((double)row.Bound) + row.Terms.Sum(
                term => Math.Abs((double)term.Weight) * (1.0 + Math.Max(-store.Min(term.Var), store.Max(term.Var))))))];
        _rows = [.. rows.Append(link).Select(row => row with { Terms = Columns(row.Terms) })];
        (_objective, _sum) = (objective, new long[Scope.Length]);
        _costScale = cost.Select(term => Math.Abs((double)term.Weight)).DefaultIfEmpty(1).Max();

        // Slightly different costs keep the method from stalling among equally good bases.
        var random = new SeededRandom(1);
        double[] costs = Array.ConvertAll(
            Scope, x => 1e-7 * (1 + random.NextDouble()) / Math.Max(1.0, (double)store.Max(x) - store.Min(x)));
        _costNoise = costs.Zip(Scope).Sum(it => it.First * Math.Max(0, store.Max(it.Second)));
        Array.ForEach(Columns(cost), term => costs[term.Var] += term.Weight / _costScale);
        _simplex = new DualSimplex(
            [.. _rows[..^1].Select((row, r) =>
                Array.ConvertAll(row.Terms, it => (it.Var, it.Weight / _sizes[r].Scale)))],
            [.. rows.Select((row, r) => (row.Bound / _sizes[r].Scale, row.IsEquation))], costs);
    }

    public FailureCounts Blamed { get; }

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Bounds);

    public override Progress Propagate()
    {
        for (int column = 0; column < Scope.Length; column++)
        {
            (_simplex.Lower[column], _simplex.Upper[column]) = (Store.Min(Scope[column]), Store.Max(Scope[column]));
        }

        double most = _rows[^1].Bound + 0.001;
        foreach ((long weight, int x) in _objective)
        {
            most += (double)weight * (weight > 0 ? Store.Max(x) : Store.Min(x));
        }

        SimplexResult result = _simplex.Solve(
            (most / _costScale) + _costNoise, Store.Level == 0 ? PivotsAtRoot : PivotsAtNode, Store.Agenda.Stop);
        Store.Agenda.Charge(((_simplex.Work - _charged) / 8) + Scope.Length);
        _charged = _simplex.Work;
        bool boundsCost = result != SimplexResult.Infeasible;
        return boundsCost && _objective is [] ? Progress.Pruned : Tighten(AddUpRows(boundsCost));
    }

    /// <summary>
    /// A bound that cuts off the relaxed solution, on the fractional variable most seen in recent conflicts; or, if all
    /// are whole, one that leads to that solution.
    /// </summary>
    public Atom Branch()
    {
        (Atom best, double highest) = (Atom.None, double.NegativeInfinity);
        for (int column = 0; column < Scope.Length; column++)
        {
            int x = Scope[column];
            double value = Math.Clamp(_simplex.Values[column], Store.Min(x), Store.Max(x));
            double part = value - Math.Floor(value);
            bool isWhole = part is < Fractional or > 1 - Fractional;
            double score = isWhole ? Math.Min(value - Store.Min(x), 1) - 3 : (Blamed[x] / Blamed.Unit) + (1e-3 * part);
            if (score > highest && !Store.IsFixed(x))
            {
                long near = (long)Math.Round(value);
                bool goesUp = isWhole ? near > Store.Min(x) : part >= 0.5 || Blamed[x] == 0;
                (highest, best) = (score, goesUp ? Atom.AtLeast(x, isWhole ? near : (long)Math.Ceiling(value))
                    : Atom.AtMost(x, isWhole ? near : (long)Math.Floor(value)));
            }
        }

        return best;
    }

    /// <summary>Leaves a sum that every solution keeps at most at the bound which is returned.</summary>
    private long AddUpRows(bool withCost)
    {
        List<(int Row, double Factor)> multipliers = _simplex.Multipliers;
        double magnitude = withCost ? _sizes[^1].Magnitude / _costScale : 0;
        foreach ((int row, double factor) in multipliers)
        {
            magnitude += Math.Abs(factor) / _sizes[row].Scale * _sizes[row].Magnitude;
        }

        Array.Clear(_sum);
        if (!double.IsNormal(magnitude))
        {
            return 0;
        }

        // The cost row gets a whole factor, and the others follow from that.
        double scale = withCost ? Math.Floor(MaxSum / magnitude / _costScale) * _costScale : MaxSum / magnitude;
        long bound = withCost ? AddRow(_rows[^1], (long)Math.Round(scale / _costScale)) : 0;
        foreach ((int row, double factor) in multipliers)
        {
            bound += AddRow(_rows[row], (long)(factor / _sizes[row].Scale * scale));
        }

        return bound;
    }

    private long AddRow(Row row, long factor)
    {
        factor = row.IsEquation ? factor : Math.Max(0, factor);
        foreach ((long weight, int column) in factor == 0 ? [] : row.Terms)
        {
            _sum[column] += factor * weight;
        }

        return factor * row.Bound;
    }

    private Progress Tighten(long bound)
    {
        long slack = bound;
        for (int column = 0; column < Scope.Length; column++)
        {
            slack -= _sum[column] * (_sum[column] > 0 ? Store.Min(Scope[column]) : Store.Max(Scope[column]));
        }

        if (slack < 0)
        {
            return Fail(NoteBounds(-slack - 1));
        }

        int hint = Store.NoHint;
        for (int column = 0; column < Scope.Length; column++)
        {
            (int x, long weight) = (Scope[column], _sum[column]);
            if (Math.Abs(weight) * ((long)Store.Max(x) - Store.Min(x)) > slack)
            {
                hint = hint == Store.NoHint ? NoteBounds(0) : hint;
                _ = weight > 0
                    ? Store.SetMax(x, Store.Min(x) + (slack / weight), hint)
                    : Store.SetMin(x, Store.Max(x) + (slack / weight), hint);
            }
        }

        return Progress.Pruned;
    }

    /// <summary>
    /// Notes the bounds that the sum's least value rests on, less some that add no more than is spare.
    /// </summary>
    private int NoteBounds(long spare)
    {
        DeductionLog log = Store.Log!;

        // A first pass leaves out only small terms, so that the spare amount covers many.
        for (int pass = 0; pass < 2; pass++)
        {
            long small = spare / 8;
            for (int column = 0; column < Scope.Length; column++)
            {
                (int x, long weight) = (Scope[column], _sum[column]);
                (int rootMin, int rootMax) = Store.RootBounds(x);
                long added = weight * (weight > 0 ? (long)Store.Min(x) - rootMin : (long)Store.Max(x) - rootMax);
                if (added > 0 && added <= spare && (pass == 1 || added <= small))
                {
                    (spare, _sum[column]) = (spare - added, 0);
                }
                else if (added > 0 && pass == 1)
                {
                    log.Note(weight > 0 ? Atom.AtLeast(x, Store.Min(x)) : Atom.AtMost(x, Store.Max(x)));
                }
            }
        }

        return log.CloseNote();
    }
}
