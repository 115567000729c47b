using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Relaxing;

/// <summary>A sum over distinct variables that is at most a bound, or equal to it.</summary>
internal sealed record Row(Term[] Terms, long Bound, bool IsEquation)
{
    /// <summary>The constraint that it comes from.</summary>
    public required Constraint Source { get; init; }
}

/// <summary>
/// The constraints of a problem that can be written as linear rows: sums, clauses, and sums under a condition, which
/// get a term that is large enough to switch the row off.
/// </summary>
internal sealed class LinearRows
{
    private const double MaxMagnitude = 1e17;

    private readonly Domain[] _domains;

    public LinearRows(Statement core, Domain[] domains)
    {
        _domains = domains;
        foreach (Constraint constraint in core.Constraints)
        {
            Omitted += TryAdd(constraint) ? 0 : 1;
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>How many constraints the rows do not wholly express.</summary>
    public int Omitted { get; private set; }

    private bool TryAdd(Constraint constraint)
    {
        switch (constraint)
        {
            case Constraint.Clause clause:
                Term[] literals =
                [
                    .. clause.Positive.Select(x => new Term(-1, x.Index)),
                    .. clause.Negative.Select(x => new Term(1, x.Index)),
                ];
                return AddAtMost(constraint, literals, clause.Negative.Length - 1, clause.When);
            case Constraint.Linear { Relation: not Relation.NotEqual } linear:
                Term[] terms = [.. linear.Weights.Zip(linear.Vars, (weight, x) => new Term(weight, x.Index))];
                if (linear.Relation == Relation.AtMost)
                {
                    return AddAtMost(constraint, terms, linear.Bound, linear.When);
                }

                Condition? half = linear.When is null ? null : linear.When with { IsExact = false };
                return half is null
                    ? Add(constraint, terms, linear.Bound, isEquation: true)
                    : AddAtMost(constraint, terms, linear.Bound, half)
                        && AddAtMost(constraint, Negate(terms), -linear.Bound, half) && !linear.When!.IsExact;
            default:
                return false;
        }
    }

    private static Term[] Negate(Term[] terms) => Array.ConvertAll(terms, term => -term);

    private bool AddAtMost(Constraint source, Term[] terms, long bound, Condition? when)
    {
        if (when is null || !Fits(terms, bound))
        {
            return Add(source, terms, bound, isEquation: false);
        }

        (long over, long under) = (Math.Max(0, Most(terms) - bound), Math.Max(0, Most(Negate(terms)) + bound + 1));
        return Add(source, [.. terms, new Term(over, when.Flag.Index)], bound + over, isEquation: false)
            && (!when.IsExact
                || Add(source, [.. Negate(terms), new Term(-under, when.Flag.Index)], -bound - 1, isEquation: false));
    }

    private bool Add(Constraint source, Term[] terms, long bound, bool isEquation)
    {
        if (!Fits(terms, bound))
        {
            return false;
        }

        List<Term> open = [];
        foreach ((long weight, int x) in terms.OrderBy(term => term.Var))
        {
            if (_domains[x].Size == 1)
            {
                bound -= weight * _domains[x].Min;
            }
            else if (open.Count > 0 && open[^1].Var == x)
            {
                open[^1] = new Term(open[^1].Weight + weight, x);
            }
            else
            {
                open.Add(new Term(weight, x));
            }
        }

        terms = [.. open.Where(term => term.Weight != 0)];
        if (terms.Length > 0 && (isEquation || Most(terms) > bound))
        {
            Rows.Add(new Row(terms, bound, isEquation) { Source = source });
        }

        return true;
    }

    private long Most(Term[] terms) =>
        terms.Sum(term => term.Weight * (term.Weight > 0 ? _domains[term.Var].Max : _domains[term.Var].Min));

    private bool Fits(Term[] terms, long bound) => MaxMagnitude > Math.Abs((double)bound) + terms.Sum(
        term => Math.Abs((double)term.Weight) * Math.Max(-_domains[term.Var].Min, _domains[term.Var].Max));
}
