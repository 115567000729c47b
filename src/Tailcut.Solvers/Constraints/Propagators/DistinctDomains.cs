using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// All-different, leaving only values that some solution of it has (Régin 1994). It mends a matching of variables to
/// values, then finds the Hall sets as strong components of the graph in which a value points to its variable's domain.
/// It runs after <see cref="DistinctValues"/>, and so looks only at open variables.
/// </summary>
/// <typeparam name="T">Holds every value, counted from the first.</typeparam>
internal sealed class DistinctDomains<T> : DomainPropagator
    where T : unmanaged, IValueSet<T>
{
    private const int Unmatched = -1;

    private readonly int _first;
    private readonly int _openCount;

    // The open variables first, each with its value in the matching. Backtracking keeps a matching valid.
    private readonly (int Var, int Value)[] _pairs;

    // By matched value: its variable's place and domain.
    private readonly Flat<int> _owners;
    private readonly Flat<T> _domains;

    // The values on the way to the one being looked at, and the groups that may yet become one component.
    private readonly Flat<int> _path;
    private readonly Flat<(T Members, T Reach)> _groups;
    private T _matched;

    public DistinctDomains(Store store, int[] variables, int first, int width)
        : base(store, variables)
    {
        _first = first;
        _openCount = store.Words.Add(variables.Length);
        _pairs = Array.ConvertAll(variables, x => (x, Unmatched));
        (_owners, _domains, _path, _groups) = (new(width), new(width), new(width), new(width));
        (IsIdempotent, IsDear) = (true, true);
    }

    public override Progress Propagate()
    {
        int open = KeepMatched(out int unmatched);
        for (int place = 0; unmatched > 0 && place < open; place++)
        {
            T seen = default;
            if (_pairs[place].Value == Unmatched && !Match(place, ref seen))
            {
                return Fail(NoteHallSet(seen, _pairs[place].Var));
            }
        }

        PruneComponents();
        return Progress.Pruned;
    }

    public override int CountNeighbours() => 0;

    /// <summary>
    /// Sets fixed variables aside, and keeps the pairs that still hold. Gives the count of open variables.
    /// </summary>
    private int KeepMatched(out int unmatched)
    {
        (Store store, (int Var, int Value)[] pairs, T matched) = (Store, _pairs, default);
        int open = (int)store.Words[_openCount], lost = 0;
        for (int place = 0; place < open;)
        {
            (int x, int value) = pairs[place];
            if (store.IsFixed(x))
            {
                pairs[place] = pairs[--open];
                pairs[open] = (x, store.Min(x) - _first);
                continue;
            }

            T domain = T.Of(store, x, _first);
            if (value != Unmatched && !((domain & T.Only(value)) - matched).IsEmpty)
            {
                (_owners[value], _domains[value]) = (place, domain);
                matched |= T.Only(value);
            }
            else
            {
                pairs[place].Value = Unmatched;
                lost++;
            }

            place++;
        }

        store.Words[_openCount] = open;
        (_matched, unmatched) = (matched, lost);
        return open;
    }

    /// <summary>
    /// Finds a variable a value, moving others along if it must. On failure, those seen are a Hall set.
    /// </summary>
    private bool Match(int place, ref T seen)
    {
        T domain = T.Of(Store, _pairs[place].Var, _first);
        int value = (domain - _matched).IsEmpty ? Unmatched : (domain - _matched).First;
        while (value == Unmatched && !(domain - seen).IsEmpty)
        {
            int wanted = (domain - seen).First;
            seen |= T.Only(wanted);
            value = Match(_owners[wanted], ref seen) ? wanted : Unmatched;
        }

        if (value == Unmatched)
        {
            return false;
        }

        (_pairs[place].Value, _owners[value], _domains[value]) = (value, place, domain);
        _matched |= T.Only(value);
        return true;
    }

    // Gabow's path-based search, a set of edges at a time. A component is finished after all that it points to.
    private void PruneComponents()
    {
        (Flat<T> domains, Flat<int> path, Flat<(T Members, T Reach)> groups) = (_domains, _path, _groups);
        (T unseen, T pending, T taken) = (_matched, default, default);
        int depth = 0, groupCount = 0;
        while (depth > 0 || !unseen.IsEmpty)
        {
            T next = depth == 0 ? unseen : domains[path[depth - 1]] & unseen;
            if (!next.IsEmpty)
            {
                int value = path[depth++] = next.First;
                (T members, T reach) = (T.Only(value), domains[value]);
                unseen -= members;
                pending |= members;
                while (!((reach & pending) - members).IsEmpty)
                {
                    groupCount--;
                    (members, reach) = (members | groups[groupCount].Members, reach | groups[groupCount].Reach);
                }

                groups[groupCount++] = (members, reach);
            }
            else if (--depth == 0 || (groups[groupCount - 1].Members & T.Only(path[depth - 1])).IsEmpty)
            {
                (T members, T reach) = groups[--groupCount];
                pending -= members;
                if (!(reach & taken).IsEmpty)
                {
                    Prune(members, taken);
                }

                // A component that reaches no free value needs all of its own values, so it is a Hall set.
                taken |= (reach - taken - members).IsEmpty ? members : default;
            }
        }
    }

    /// <summary>
    /// Removes the values of Hall sets from the variables of a component. Each keeps its matched value.
    /// </summary>
    private void Prune(T members, T taken)
    {
        for (; !members.IsEmpty; members -= T.Only(members.First))
        {
            int value = members.First, x = _pairs[_owners[value]].Var;
            T lost = _domains[value] & taken;
            _domains[value] -= taken;
            while (!lost.IsEmpty)
            {
                T hall = Store.Log is null ? taken : ClosureOf(lost.First);
                (lost & hall).RemoveFrom(Store, x, _first, NoteHallSet(hall, -1));
                lost -= hall;
            }
        }
    }

    private T ClosureOf(int value)
    {
        (T found, T done) = (T.Only(value), default);
        while (!(found - done).IsEmpty)
        {
            value = (found - done).First;
            (found, done) = (found | _domains[value], done | T.Only(value));
        }

        return found;
    }

    /// <summary>Notes that the owners of some values, and perhaps one more variable, have no others.</summary>
    private int NoteHallSet(T values, int extra)
    {
        if (Store.Log is not { } log)
        {
            return Store.NoHint;
        }

        for (T left = values; !left.IsEmpty; left -= T.Only(left.First))
        {
            NoteWithin(log, _pairs[_owners[left.First]].Var, values);
        }

        if (extra >= 0)
        {
            NoteWithin(log, extra, values);
        }

        return log.CloseNote();
    }

    private void NoteWithin(DeductionLog log, int x, T values)
    {
        (int min, int max) = Store.RootBounds(x);
        foreach ((int low, int high) in Store.Given(x).Ranges)
        {
            for (int value = Math.Max(low, min); value <= Math.Min(high, max); value++)
            {
                if ((values & T.Only(value - _first)).IsEmpty)
                {
                    log.Note(Atom.NotEqual(x, value));
                }
            }
        }
    }
}
