using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>
/// Writes a worker's runs to its journal, and how far the unfinished ones have come, in case it is killed.
/// </summary>
internal sealed class RunJournal : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly Dictionary<long, (Run Run, double Written)> _open = [];
    private readonly Journal _journal;
    private readonly CostUnit _unit;
    private readonly Timer _timer;
    private (long Attempt, long Since) _running;
    private Summed? _sum;

    public RunJournal(Journal journal, CostUnit unit)
    {
        (_journal, _unit) = (journal, unit);
        _timer = new Timer(_ => NoteProgress(), null, Period, Period);
    }

    /// <summary>
    /// Whether runs are only counted. An engine that restarts a thousand times a second would fill the disk.
    /// </summary>
    public bool OnlyCounts { get; init; }

    public void Begin(in Trial trial, string? solver)
    {
        var run = new Run(0, Outcome.CutOff)
        {
            Attempt = trial.Attempt,
            Seed = trial.Seed,
            Limit = trial.Cutoff,
            Solver = solver,
            Why = EndKind.Lost,
        };
        lock (_gate)
        {
            _running = (trial.Attempt, Stopwatch.GetTimestamp());

            // An engine's runs can be shorter than a write, so they are noted only once they have lasted.
            if (!OnlyCounts && _open.TryAdd(trial.Attempt, (run, _unit.IsTime ? 0 : -1)) && _unit.IsTime)
            {
                _journal.Write(new Open(run));
            }
        }
    }

    /// <summary>The run under way has come to a halt at this cost. It may be resumed.</summary>
    public void Halt(double cost, bool isShared)
    {
        lock (_gate)
        {
            Advance(cost, isShared ? EndKind.Shared : EndKind.Lost);
            _running = default;
        }
    }

    public void End(in Run run)
    {
        lock (_gate)
        {
            _open.Remove(run.Attempt);
            if (OnlyCounts)
            {
                _sum = new Summed((_sum?.Runs ?? 0) + 1, (_sum?.Cost ?? 0) + run.Cost, run.Attempt);
            }
            else
            {
                _journal.Write(new Ended(run));
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _timer.Dispose();
            Note(growth: 1);
            _open.Clear();
        }
    }

    private void Advance(double cost, EndKind reason)
    {
        if (_open.TryGetValue(_running.Attempt, out (Run Run, double Written) open))
        {
            _open[_running.Attempt] = open with { Run = open.Run with { Cost = cost, Why = reason } };
        }
    }

    private void NoteProgress()
    {
        lock (_gate)
        {
            try
            {
                if (_unit == CostUnit.Seconds)
                {
                    Advance(Stopwatch.GetElapsedTime(_running.Since).TotalSeconds, EndKind.Lost);
                }

                Note(growth: 1.05);
            }
            catch (IOException)
            {
                // The next run's end meets the same fault, on a thread that can report it.
            }
        }
    }

    /// <summary>Writes the open runs whose cost has grown by this factor, and the count of the others.</summary>
    private void Note(double growth)
    {
        foreach ((Run run, _) in _open.Values.Where(open => open.Run.Cost > growth * open.Written).ToList())
        {
            _journal.Write(new Open(run));
            _open[run.Attempt] = (run, run.Cost);
        }

        if (Interlocked.Exchange(ref _sum, null) is { } sum)
        {
            _journal.Write(sum);
        }
    }
}
