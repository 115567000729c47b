using System.CommandLine;
using Tailcut.Processes.Sharing;
using static Tailcut.Processes.Sharing.JournalEntry;

namespace Tailcut.Cli;

/// <summary>
/// A worker's part in <c>run</c> or <c>solve</c>. Of N workers, worker w makes the attempts w + 1, w + 1 + N and so on,
/// over all its lives, so no seed is used twice.
/// </summary>
internal sealed class Racer
{
    private readonly Worker _worker;
    private readonly bool _isLogged;
    private readonly long _first;
    private readonly int _workers;

    public Racer(Worker worker, ParseResult arguments)
    {
        (_worker, _workers) = (worker, worker.Manifest.Workers);
        _isLogged = arguments.GetValue(SharedOptions.Log) is not null;
        long last = worker.EarlierLives.SelectMany(life => life).Select(AttemptIn).DefaultIfEmpty().Max();
        _first = last == 0 ? worker.Life.Worker + 1 : last + _workers;
    }

    /// <summary>Whether this life makes the call's first attempt.</summary>
    public bool Leads => _first == 1;

    public Seat SeatFor(Policy policy) => new(policy, _worker.Life.Worker, _workers, _first);

    /// <summary>Null if the worker was stopped with no answer, or had no attempt left to make.</summary>
    /// <param name="search">What to restart.</param>
    /// <param name="options">As on one machine, with a policy from <see cref="SeatFor"/>.</param>
    /// <param name="onBest">Sees each answer that is better than those before it.</param>
    public RestartResult<T>? Run<T>(ISearch<T> search, RestartOptions options, Action<T, Run>? onBest = null)
    {
        if (_first > options.MaxAttempts)
        {
            return null;
        }

        using var diary =
            new Diary(_worker.Journal, search.Unit) { OnlyCounts = !search.RunsAreIndependent && !_isLogged };
        options = options with
        {
            History = new TravellingHistory(_worker.Folder, _worker.Journal),
            Family = _worker.Manifest.Family,
            Instance = _worker.Manifest.Instance,
            Numbering = own => _first + ((own - 1) * _workers),
            MaxAttempts = ((options.MaxAttempts - _first) / _workers) + 1,
            Explain = _worker.Life.Worker == Math.Min(1, _workers - 1) ? options.Explain : null,
            OnRun = (_, run) => diary.End(
                run.Reason == "interrupt" ? run with { Reason = _worker.Verdict?.ReasonOfRuns ?? Diary.Lost } : run),
        };
        return _worker.Drive(
            new WorkerSearch<T>(search, diary) { IsRace = !options.KeepGoing, OnBest = onBest }, options, _worker.Stop);
    }

    private static long AttemptIn(JournalEntry entry) => entry switch
    {
        Open(var run) => run.Attempt,
        Ended(var run) => run.Attempt,
        Summed sum => sum.LastAttempt,
        _ => 0,
    };
}
