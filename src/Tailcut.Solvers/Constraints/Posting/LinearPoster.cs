using System.Numerics;
using Tailcut.Solvers.Constraints.Engine;
using Tailcut.Solvers.Constraints.Propagators;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.Posting;

/// <summary>Brings a linear constraint to its simplest form, and posts what suits that form.</summary>
internal sealed class LinearPoster(Network network)
{
    // Ranges and slacks are differences of sums, which leaves a sum 61 bits.
    private const long MaxSum = 1L << 61;

    // The largest domains for which a constraint on two variables becomes a clause for each value.
    private const int MaxEquated = 256;
    private const int MaxAlwaysEquated = 8;
    private const int MaxDiffering = 32;
    private const int MaxPairwise = 24;

    private readonly Store _store = network.Store;

    public void Post(Constraint.Linear linear)
    {
        Atom flag = linear.When is null ? Atom.None : Atom.True(linear.When.Flag);
        (Term[] terms, long bound) = Simplify(linear.Weights, Poster.Indices(linear.Vars), linear.Bound);
        Post(terms, linear.Relation, bound, flag);
        if (linear is { When.IsExact: true, Relation: Relation.AtMost })
        {
            Post(Negate(terms), Relation.AtMost, -bound - 1, !flag);
        }
        else if (linear is { When.IsExact: true })
        {
            Post(terms, linear.Relation == Relation.Equal ? Relation.NotEqual : Relation.Equal, bound, !flag);
        }
    }

    /// <summary>If a condition holds, one task ends before another starts.</summary>
    public void Precede(int start, int duration, int later, Atom condition)
    {
        (Term[] terms, long bound) = Simplify([1, 1, -1], [start, duration, later], 0);
        Post(terms, Relation.AtMost, bound, condition);
    }

    /// <summary>If a condition holds, y = x + offset: a clause for each value of each.</summary>
    public void Equate(int x, int y, long offset, Atom condition)
    {
        foreach (int value in _store.Given(x).Values())
        {
            network.Imply(condition, Atom.NotEqual(x, value), Atom.Equal(y, value + offset));
        }

        foreach (int value in _store.Given(y).Values())
        {
            network.Imply(condition, Atom.NotEqual(y, value), Atom.Equal(x, value - offset));
        }
    }

    private static Term[] Negate(Term[] terms) => Array.ConvertAll(terms, term => -term);

    /// <summary>Joins the terms of each variable, and moves fixed ones to the bound.</summary>
    private (Term[] Terms, long Bound) Simplify(ReadOnlySpan<long> weights, int[] variables, long bound)
    {
        var terms = new Term[variables.Length];
        Int128 most = Int128.Abs(bound);
        for (int place = 0; place < terms.Length; place++)
        {
            int x = variables[place];
            terms[place] = new Term(weights[place], x);
            most += Int128.Abs(weights[place]) * Math.Max(-_store.Min(x), _store.Max(x));
        }

        if (most >= MaxSum)
        {
            throw new InputException(
                "A linear constraint's sum could overflow: it must stay within 2^61. "
                + "Give its variables smaller domains, or scale its weights down.");
        }

        Array.Sort(variables, terms);
        int count = 0;
        foreach ((long weight, int x) in terms)
        {
            bool repeats = count > 0 && terms[count - 1].Var == x;
            Term term = new(weight + (repeats ? terms[--count].Weight : 0), x);
            terms[count] = term;
            count += term.Weight == 0 || _store.IsFixed(x) ? 0 : 1;
            bound -= _store.IsFixed(x) ? weight * _store.Min(x) : 0;
        }

        return (terms[..count], bound);
    }

    private void Post(Term[] terms, Relation relation, long bound, Atom condition)
    {
        if (!condition.IsNone && _store.IsFixed(condition.Var) && !_store.Holds(condition))
        {
            return;
        }

        condition = !condition.IsNone && _store.Holds(condition) ? Atom.None : condition;
        long divisor = Math.Max(1, terms.Aggregate(0L, (common, term) => Gcd(common, term.Weight)));
        terms = divisor == 1 ? terms : Array.ConvertAll(terms, term => term with { Weight = term.Weight / divisor });
        bool canBeEqual = terms.Length > 0 ? bound % divisor == 0 : bound == 0;
        if (relation == Relation.AtMost)
        {
            PostAtMost(terms, Product.FloorOf(bound, divisor), condition);
        }
        else if (canBeEqual && terms.Length > 0)
        {
            (terms, bound) = terms[0].Weight > 0 ? (terms, bound / divisor) : (Negate(terms), -bound / divisor);
            Action<Term[], long, Atom> post = relation == Relation.Equal ? PostEqual : PostNotEqual;
            post(terms, bound, condition);
        }
        else if (canBeEqual != (relation == Relation.Equal))
        {
            network.Imply(condition);
        }

        static long Gcd(long common, long weight) =>
            common == 1 ? 1 : (long)BigInteger.GreatestCommonDivisor(common, weight);
    }

    private void PostAtMost(Term[] terms, long bound, Atom condition)
    {
        (long least, long most, long narrowest, bool areFlags) = (0, 0, long.MaxValue, true);
        foreach ((long weight, int x) in terms)
        {
            (long one, long other) = (weight * _store.Min(x), weight * _store.Max(x));
            (least, most) = (least + Math.Min(one, other), most + Math.Max(one, other));
            (narrowest, areFlags) = (Math.Min(narrowest, Math.Abs(one - other)), areFlags && _store.Given(x).Size == 2);
        }

        if (most <= bound)
        {
            return;
        }

        if (least > bound)
        {
            network.Imply(condition);
        }
        else if (terms is [var (weight, x)])
        {
            network.Imply(condition, weight > 0 ? Atom.AtMost(x, bound) : Atom.AtLeast(x, -bound));
        }
        else if (areFlags && most - narrowest <= bound)
        {
            network.Imply(condition, Array.ConvertAll(terms, LowOf));
        }
        else if (areFlags && network.IsLearning && terms.Length <= MaxPairwise
            && least + (2 * narrowest) > bound && most - least == narrowest * terms.Length
            && least + narrowest <= bound)
        {
            PostAtMostOne(terms, condition);
        }
        else
        {
            network.Post(new Sum(_store, terms, bound, isEquation: false, condition));
        }
    }

    /// <summary>The atom which says that a term has its least value.</summary>
    private Atom LowOf(Term term) =>
        term.Weight > 0 ? Atom.AtMost(term.Var, _store.Min(term.Var)) : Atom.AtLeast(term.Var, _store.Max(term.Var));

    private void PostAtMostOne(Term[] terms, Atom condition)
    {
        for (int one = 0; one < terms.Length; one++)
        {
            for (int other = 0; other < one; other++)
            {
                network.Imply(condition, LowOf(terms[one]), LowOf(terms[other]));
            }
        }
    }

    private void PostEqual(Term[] terms, long bound, Atom condition)
    {
        switch (terms)
        {
            case [var only]:
                network.Imply(condition, Atom.Equal(only.Var, bound));
                break;
            case [(1, var y), (-1, var x)] when !network.IsLearning:
                network.Post(new Equality(_store, x, y, bound, condition));
                break;
            case [(1, var y), (-1, var x)] when IsWorthEquating(x, y, condition):
                Equate(x, y, bound, condition);
                break;
            case [(1, var x), (1, var y), (-1, var z)] when condition.IsNone:
                network.Post(new Plus(_store, x, y, z, -bound));
                break;
            case [(1, var x), (-1, var z), (1, var y)] when condition.IsNone:
                network.Post(new Plus(_store, x, y, z, -bound));
                break;
            case [(1, var z), (-1, var x), (-1, var y)] when condition.IsNone:
                network.Post(new Plus(_store, x, y, z, bound));
                break;
            case [..] when network.IsLearning:
                PostAtMost(terms, bound, condition);
                PostAtMost(Negate(terms), -bound, condition);
                break;
            default:
                network.Post(new Sum(_store, terms, bound, isEquation: true, condition));
                break;
        }
    }

    // Where one side is only read by its bounds, a literal for each value would be dead weight.
    private bool IsWorthEquating(int x, int y, Atom condition) =>
        Math.Max(_store.Given(x).Size, _store.Given(y).Size) is <= MaxEquated and var size
        && (size <= MaxAlwaysEquated || !condition.IsNone || (network.IsReadByValue(x) && network.IsReadByValue(y)));

    private void PostNotEqual(Term[] terms, long bound, Atom condition)
    {
        switch (terms)
        {
            case [var only]:
                network.Imply(condition, Atom.NotEqual(only.Var, bound));
                break;
            case [(1, var y), (-1, var x)] when network.IsLearning
                && Math.Max(_store.Given(x).Size, _store.Given(y).Size)
                    <= (condition.IsNone ? MaxDiffering : MaxEquated):
                foreach (int value in _store.Given(x).Values())
                {
                    network.Imply(condition, Atom.NotEqual(x, value), Atom.NotEqual(y, value + bound));
                }

                break;
            case [(1, var y), (-1, var x)] when condition.IsNone:
                network.Differ(x, y, bound);
                break;
            default:
                network.Post(new SumNotEqual(_store, terms, bound, condition));
                break;
        }
    }
}
