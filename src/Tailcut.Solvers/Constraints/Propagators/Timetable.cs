using Tailcut.Solvers.Constraints.Engine;

namespace Tailcut.Solvers.Constraints.Propagators;

/// <summary>
/// Cumulative: adds up the parts of tasks that are certain to run, and moves each task off the stretches where it
/// would not fit beside them (Schutt and others 2011).
/// </summary>
internal sealed class Timetable : DomainPropagator
{
    private readonly int[] _starts;
    private readonly int[] _durations;
    private readonly int[] _demands;
    private readonly int _capacity;

    // By task, the part that is certain to run, as it was when the profile was made. It is empty unless From < To.
    private readonly (long From, long To, int Duration, int Demand)[] _parts;

    // The times at which the load changes, and the load from each on.
    private readonly long[] _times;
    private readonly long[] _loads;
    private int _count;

    public Timetable(Store store, int[] starts, int[] durations, int[] demands, int capacity)
        : base(store, [.. starts, .. durations, .. demands, capacity])
    {
        (_starts, _durations, _demands, _capacity, IsDear) = (starts, durations, demands, capacity, true);
        _parts = new (long, long, int, int)[starts.Length];
        (_times, _loads) = (new long[2 * starts.Length], new long[2 * starts.Length]);
    }

    public override void Subscribe(Agenda agenda)
    {
        agenda.Watch(_starts, Change.Bounds);
        agenda.Watch([.. _durations, .. _demands], Change.Min);
        agenda.Watch(_capacity, Change.Max);
    }

    public override Progress Propagate()
    {
        Store.Agenda.Charge(_starts.Length);
        int peak = MakeProfile();
        long load = peak < 0 ? 0 : _loads[peak];
        if (load > Store.Min(_capacity) && !Store.SetMin(_capacity, load, NotePeak(_times[peak], load)))
        {
            return Progress.Failed;
        }

        for (int task = 0; task < _starts.Length; task++)
        {
            bool mayClash = _parts[task].Duration > 0 && load + _parts[task].Demand > Store.Max(_capacity);
            if (mayClash && !Store.IsFixed(_starts[task]) && !(Delay(task) && Hasten(task)))
            {
                return Progress.Failed;
            }

            if (_parts[task].From < _parts[task].To && !Store.IsFixed(_demands[task]) && !LimitDemand(task))
            {
                return Progress.Failed;
            }
        }

        return Progress.Pruned;
    }

    /// <summary>Gives the place of the highest load, or −1 if there is none.</summary>
    private int MakeProfile()
    {
        int events = 0;
        for (int task = 0; task < _starts.Length; task++)
        {
            (int duration, int demand) = (Store.Min(_durations[task]), Store.Min(_demands[task]));
            (long from, long to) = (Store.Max(_starts[task]), (long)Store.Min(_starts[task]) + duration);
            _parts[task] = (from, to, duration, demand);
            if (from < to && demand > 0)
            {
                (_times[events], _loads[events], _times[events + 1], _loads[events + 1]) = (from, demand, to, -demand);
                events += 2;
            }
        }

        Array.Sort(_times, _loads, 0, events);
        (_count, int peak, long load) = (0, -1, 0);
        for (int next = 0; next < events; next++)
        {
            load += _loads[next];
            if (next + 1 == events || _times[next + 1] != _times[next])
            {
                (_times[_count], _loads[_count]) = (_times[next], load);
                peak = peak < 0 || load > _loads[peak] ? _count : peak;
                _count++;
            }
        }

        return peak;
    }

    private bool Clashes(int task, int stretch) =>
        _loads[stretch] + _parts[task].Demand > Store.Max(_capacity)
        && (_times[stretch] < _parts[task].From || _times[stretch] >= _parts[task].To);

    private bool Delay(int task)
    {
        (int start, long duration) = (_starts[task], _parts[task].Duration);
        for (int stretch = 0; stretch + 1 < _count && _times[stretch] < Store.Min(start) + duration; stretch++)
        {
            long to = _times[stretch + 1];
            if (to > Store.Min(start) && Clashes(task, stretch))
            {
                long from = Math.Min(to, Store.Min(start) + duration) - 1;
                if (!Store.SetMin(start, to, NoteClash(task, Atom.AtLeast(start, from + 1 - duration), from, to)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool Hasten(int task)
    {
        (int start, long duration) = (_starts[task], _parts[task].Duration);
        for (int stretch = _count - 2; stretch >= 0 && _times[stretch + 1] > Store.Max(start); stretch--)
        {
            long from = _times[stretch];
            if (from < Store.Max(start) + duration && Clashes(task, stretch))
            {
                long to = Math.Max(from, Store.Max(start)) + 1;
                if (!Store.SetMax(start, from - duration, NoteClash(task, Atom.AtMost(start, to - 1), from, to)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Where a task is certain to run, it can demand only what the others leave.</summary>
    private bool LimitDemand(int task)
    {
        (long from, long to, int duration, int demand) = _parts[task];
        for (int stretch = 0; stretch + 1 < _count && _times[stretch] < to; stretch++)
        {
            (long time, long others) = (Math.Max(from, _times[stretch]), _loads[stretch] - demand);
            long left = Store.Max(_capacity) - others;
            if (_times[stretch + 1] > from && left < Store.Max(_demands[task]))
            {
                Store.Log?.Note(Atom.AtMost(_starts[task], time));
                Store.Log?.Note(Atom.AtLeast(_starts[task], time + 1 - duration));
                Store.Log?.Note(Atom.AtLeast(_durations[task], duration));
                Store.Log?.Note(Atom.AtMost(_capacity, Store.Max(_capacity)));
                int hint = Store.Log is { } log ? NoteLoad(log, task, time, time + 1, others) : Store.NoHint;
                if (!Store.SetMax(_demands[task], left, hint))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private int NotePeak(long time, long load) =>
        Store.Log is { } log ? NoteLoad(log, -1, time, time + 1, load) : Store.NoHint;

    private int NoteClash(int task, Atom overlap, long from, long to)
    {
        if (Store.Log is not { } log)
        {
            return Store.NoHint;
        }

        log.Note(overlap);
        log.Note(Atom.AtMost(_capacity, Store.Max(_capacity)));
        NoteSize(log, task);
        return NoteLoad(log, task, from, to, Store.Max(_capacity) + 1L - _parts[task].Demand);
    }

    /// <summary>
    /// Notes enough other tasks that run all through a stretch to make up a load, and closes the note.
    /// </summary>
    private int NoteLoad(DeductionLog log, int except, long from, long to, long load)
    {
        for (int task = 0; task < _starts.Length && load > 0; task++)
        {
            if (task != except && _parts[task].From <= from && _parts[task].To >= to && _parts[task].Demand > 0)
            {
                log.Note(Atom.AtMost(_starts[task], from));
                log.Note(Atom.AtLeast(_starts[task], to - _parts[task].Duration));
                NoteSize(log, task);
                load -= _parts[task].Demand;
            }
        }

        return log.CloseNote();
    }

    private void NoteSize(DeductionLog log, int task)
    {
        log.Note(Atom.AtLeast(_durations[task], _parts[task].Duration));
        log.Note(Atom.AtLeast(_demands[task], _parts[task].Demand));
    }
}
