using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// Disjunctive: a task that cannot end before the last of a set of others comes after them all (Nuijten 1994). In a
/// negated view, it comes before. Tasks count with their least durations.
/// </summary>
internal sealed class EdgeFinder : DomainPropagator
{
    private readonly SignedView _view;
    private readonly Job[] _jobs;

    // By place: the earliest end of the tasks from there on that are due by the deadline in hand.
    private readonly long[] _ends;

    public EdgeFinder(Store store, int[] starts, int[] durations, SignedView view)
        : base(store, [.. starts, .. durations])
    {
        (_view, _ends, IsDear) = (view, new long[starts.Length], true);
        _jobs = [.. starts.Zip(durations, (start, duration) => new Job(start, duration, 0, 0, 0))];
    }

    public override void Subscribe(Agenda agenda) => agenda.Watch(Scope, Change.Bounds);

    public override Progress Propagate()
    {
        Store.Agenda.Charge(Scope.Length);
        SortByRelease();
        foreach (Job job in _jobs)
        {
            if (job.Length > 0 && !PruneBy(job.Due))
            {
                return Progress.Failed;
            }
        }

        return Progress.Pruned;
    }

    public override int CountNeighbours() => 0;

    // In the negated view, a task starts at minus its end.
    private long ShiftOf(long length) => _view.Negates ? length : 0;

    private void SortByRelease()
    {
        for (int next = 0; next < _jobs.Length; next++)
        {
            Job job = _jobs[next];
            long length = Store.Min(job.Duration), release = _view.Min(Store, job.Start) - ShiftOf(length);
            int place = next;
            for (; place > 0 && _jobs[place - 1].Release > release; place--)
            {
                _jobs[place] = _jobs[place - 1];
            }

            _jobs[place] = new Job(
                job.Start, job.Duration, release, _view.Max(Store, job.Start) - ShiftOf(length) + length, length);
        }
    }

    private bool PruneBy(long deadline)
    {
        (long work, long end) = (0, long.MinValue);
        for (int place = _jobs.Length - 1; place >= 0; place--)
        {
            if (_jobs[place].IsDueBy(deadline))
            {
                work += _jobs[place].Length;
                end = Math.Max(end, _jobs[place].Release + work);
                if (end > deadline)
                {
                    return Store.Fail(Note(place, deadline, -1));
                }
            }

            _ends[place] = end;
        }

        (long latest, int latestFrom) = (long.MinValue, 0);
        for (int place = 0; place < _jobs.Length; place++)
        {
            Job job = _jobs[place];
            if (job.IsDueBy(deadline))
            {
                (latest, latestFrom) = job.Release + work > latest ? (job.Release + work, place) : (latest, latestFrom);
                work -= job.Length;
            }
            else if (job.Length > 0 && Math.Max(latest, job.Release + work) + job.Length > deadline
                && !Delay(place, latest + job.Length > deadline ? latestFrom : place, deadline))
            {
                return false;
            }
        }

        return true;
    }

    private bool Delay(int place, int from, long deadline)
    {
        Job job = _jobs[place];
        long start = _ends[from] + ShiftOf(job.Length);
        return start <= _view.Min(Store, job.Start)
            || _view.SetMin(Store, job.Start, start, Note(from, deadline, place));
    }

    /// <summary>Notes the tasks from a place on that are due by a deadline, and perhaps one that they push.</summary>
    private int Note(int from, long deadline, int pushed)
    {
        if (Store.Log is not { } log)
        {
            return Store.NoHint;
        }

        for (int place = from; place < _jobs.Length; place++)
        {
            Job job = _jobs[place];
            if (place == pushed || job.IsDueBy(deadline))
            {
                long release = place == pushed || pushed < 0 ? _jobs[from].Release : job.Release;
                log.Note(Atom.AtLeast(job.Duration, job.Length));
                log.Note(_view.AtLeast(job.Start, release + ShiftOf(job.Length)));
            }

            if (job.IsDueBy(deadline))
            {
                log.Note(_view.AtMost(job.Start, deadline - job.Length + ShiftOf(job.Length)));
            }
        }

        return log.CloseNote();
    }

    private readonly record struct Job(int Start, int Duration, long Release, long Due, long Length)
    {
        public bool IsDueBy(long deadline) => Due <= deadline && Length > 0;
    }
}
