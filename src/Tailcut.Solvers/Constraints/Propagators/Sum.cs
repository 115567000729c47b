using System.Runtime.CompilerServices;
using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>A variable with a weight that is not 0.</summary>
internal readonly record struct Term(long Weight, int Var)
{
    public static Term operator -(Term term) => new(-term.Weight, term.Var);

    public static int[] VarsOf(Term[] terms) => Array.ConvertAll(terms, term => term.Var);
}

/// <summary>
/// If a condition holds, a sum over distinct variables is at most a bound, or equal to it. It prunes bounds. No part of
/// the sum can overflow.
/// </summary>
internal sealed class Sum : DomainPropagator
{
    /// <summary>
    /// An equation's bounds may creep for a very long time, in which the search must be able to stop.
    /// </summary>
    public const int MaxRounds = 32;

    // The hint's bits.
    private const int FromBelow = 1;
    private const int Refutes = 2;

    // Setting fixed terms aside costs more than it saves in a short sum.
    private const int MinShelved = 6;

    // A sum this long would otherwise run again after each change of a single term.
    private const int MinDear = 40;

    private readonly Term[] _terms;
    private readonly long _bound;
    private readonly bool _isEquation;
    private readonly Atom _condition;

    // The count of open terms, which come first, and then the sum of the others.
    private readonly int _state;

    public Sum(Store store, Term[] terms, long bound, bool isEquation, Atom condition)
        : base(store, Term.VarsOf(terms))
    {
        (_terms, _bound, _isEquation, _condition) = ([.. terms], bound, isEquation, condition);
        _state = terms.Length >= MinShelved ? store.Words.Add(terms.Length, 0) : -1;
        (IsIdempotent, IsDear) = (true, terms.Length >= MinDear);
    }

    public override void Subscribe(Agenda agenda)
    {
        foreach (Term term in _terms)
        {
            agenda.Watch(term.Var, _isEquation ? Change.Bounds : term.Weight > 0 ? Change.Min : Change.Max);
        }

        if (!_condition.IsNone)
        {
            agenda.Watch(_condition.Var, AtomClause.ChangesThatEntail(_condition));
        }
    }

    public override Progress Propagate()
    {
        if (!_condition.IsNone && Store.Holds(!_condition))
        {
            return Progress.Entailed;
        }

        for (int round = 0; round < MaxRounds; round++)
        {
            ReadOnlySpan<Term> terms = Measure(out long least, out long most, out long widest);
            long rise = _bound - least;
            long fall = _isEquation ? most - _bound : long.MaxValue;
            if ((rise | fall) < 0)
            {
                return Refute(_condition, rise < 0 ? Refutes : Refutes | FromBelow);
            }

            if (widest <= Math.Min(rise, fall) || !(_condition.IsNone || Store.Holds(_condition)))
            {
                return most <= _bound && !_isEquation ? Progress.Entailed : Progress.Pruned;
            }

            if (!Tighten(terms, rise, fall))
            {
                return Progress.Failed;
            }

            // An inequality reads only bounds that it does not move.
            if (!_isEquation)
            {
                return Progress.Pruned;
            }
        }

        return Progress.Unfinished;
    }

    // Each bound is given as weakly as the slack allows, which makes the learned clause more general.
    public override void Explain(Atom forced, int hint, Explanation why)
    {
        int sign = (hint & FromBelow) == 0 ? 1 : -1;
        int target = (hint & Refutes) == 0 ? forced.Var : -1;
        long slack = (-sign * _bound) - 1;
        foreach ((long weight, int x) in _terms)
        {
            bool isRising = sign * weight > 0;
            long value = x == target ? (isRising ? forced.Value : forced.Value - 1L)
                : isRising ? why.Min(x)
                : why.Max(x);
            slack += sign * weight * value;
        }

        foreach ((long weight, int x) in _terms)
        {
            if (x != target)
            {
                slack = NeedTerm(sign * weight, x, slack, why);
            }
        }

        if (target >= 0 && !_condition.IsNone)
        {
            why.Need(_condition);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Steps(long room, long weight) => weight == 1 ? room : room / weight;

    private long NeedTerm(long weight, int x, long slack, Explanation why)
    {
        (int rootMin, int rootMax) = Store.RootBounds(x);
        long bound = weight > 0 ? why.Min(x) : why.Max(x);
        long moved = weight > 0 ? bound - rootMin : rootMax - bound;
        long given = Math.Min(moved, Steps(slack, Math.Abs(weight)));
        if (given < moved)
        {
            why.Need(weight > 0 ? Atom.AtLeast(x, bound - given) : Atom.AtMost(x, bound + given));
        }

        return slack - (given * Math.Abs(weight));
    }

    /// <summary>Gives the terms that may be open, the sum's range, and the widest range of one term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Term> Measure(out long least, out long most, out long widest)
    {
        Store store = Store;
        long low = 0, range = 0, wide = 0;
        ReadOnlySpan<Term> terms = _state < 0 ? _terms : Shelve(out low);
        foreach ((long weight, int x) in terms)
        {
            long span = weight * ((long)store.Max(x) - store.Min(x));
            low += (weight * store.Min(x)) + (span & (span >> 63));
            span = (span ^ (span >> 63)) - (span >> 63);
            range += span;
            wide += (span - wide) & ((wide - span) >> 63);
        }

        (least, most, widest) = (low, low + range, wide);
        return terms;
    }

    private ReadOnlySpan<Term> Shelve(out long shelved)
    {
        (Store store, Term[] terms) = (Store, _terms);
        int open = (int)store.Words[_state];
        long sum = store.Words[_state + 1];
        store.Agenda.Charge(open >> 2);
        for (int place = open - 1; place >= 0; place--)
        {
            Term term = terms[place];
            if (store.IsFixed(term.Var))
            {
                sum += term.Weight * store.Min(term.Var);
                terms[place] = terms[--open];
                terms[open] = term;
            }
        }

        store.Words[_state] = open;
        store.Words[_state + 1] = shelved = sum;
        return terms.AsSpan(0, open);
    }

    /// <summary>
    /// Keeps each term within <paramref name="rise"/> of its least, and <paramref name="fall"/> of its most.
    /// </summary>
    private bool Tighten(ReadOnlySpan<Term> terms, long rise, long fall)
    {
        Store store = Store;
        foreach ((long weight, int x) in terms)
        {
            (long min, long max, long step) = (store.Min(x), store.Max(x), Math.Abs(weight));
            long span = step * (max - min);
            (long up, long down, int hint) = weight > 0 ? (rise, fall, 0) : (fall, rise, FromBelow);
            if ((span > up && !store.SetMax(x, min + Steps(up, step), hint))
                || (span > down && !store.SetMin(x, max - Steps(down, step), hint ^ FromBelow)))
            {
                return false;
            }
        }

        return true;
    }
}
