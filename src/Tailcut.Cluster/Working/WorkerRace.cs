namespace Tailcut.Cluster;

/// <summary>
/// A worker's part in a race. Of N workers, worker w makes the attempts w + 1, w + 1 + N and so on, over all its
/// incarnations, so no seed is used twice.
/// </summary>
internal static class WorkerRace
{
    public static void Run<T, TResult>(Worker worker, IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class
    {
        (Manifest manifest, WorkerShare share) = (worker.Manifest, ShareOf(worker));
        if (workload.Digest != manifest.Digest)
        {
            throw new InputException("The problem is not the file that was submitted.");
        }

        if (share.FirstAttempt > options.MaxAttempts)
        {
            return;
        }

        ISearch<T> search = share.Workers > 1 && workload.ShareProof(share.Worker) is { } tree
            ? new SharedProof<T>(workload.Search, new ProofWork<T>(tree, worker))
            : workload.Search;
        RestartResult<T> result;
        bool onlyCounts = !search.RunsAreIndependent && !manifest.IsLogged;
        using (var journal = new RunJournal(worker.Journal, search.Unit) { OnlyCounts = onlyCounts })
        {
            // Where the call goes on after an answer, each better one is written at once, in case the worker is lost.
            search = new WorkerSearch<T>(search, journal) { OnBest = options.KeepGoing ? Write : null };
            result = worker.Drive(search, OptionsFor(worker, share, options, journal), worker.Stop);
        }

        if (!options.KeepGoing || !result.IsSolved)
        {
            Write(result.Best, result.Winner ?? new Run(0, Outcome.CutOff));
        }

        StopCause cause = result.IsSolved && !options.KeepGoing ? StopCause.Answer : result.Cause;
        if (cause is not (StopCause.None or StopCause.Interrupt))
        {
            worker.End(cause);
        }

        void Write(T? answer, Run run)
        {
            if (workload.ResultOf(answer) is { } made)
            {
                worker.WriteResult(run, workload.LossOf(made), folder => workload.Pack(made, folder, worker.Printed));
            }
        }
    }

    private static WorkerShare ShareOf(Worker worker)
    {
        (int number, int workers) = (worker.Incarnation.Worker, worker.Manifest.Workers);
        long last = worker.EarlierJournals.SelectMany(entries => entries).Select(AttemptIn).DefaultIfEmpty().Max();
        return new WorkerShare(number, workers, last == 0 ? number + 1 : last + workers);
    }

    private static RestartOptions OptionsFor(
        Worker worker, WorkerShare share, RestartOptions options, RunJournal journal) => options with
        {
            Policy = options.Policy.ForWorker(share),
            History = new HistorySnapshot(worker.Folder, worker.Journal),
            Family = worker.Manifest.Family,
            Instance = worker.Manifest.Instance,
            Numbering = own => share.FirstAttempt + ((own - 1) * share.Workers),
            MaxAttempts = ((options.MaxAttempts - share.FirstAttempt) / share.Workers) + 1,
            Explain = share.Worker == Math.Min(1, share.Workers - 1) ? options.Explain : null,
            OnRun = (_, run) => journal.End(run.Why.Kind == EndKind.Interrupt
                ? run with { Why = worker.Order?.Cause.ReasonOfRuns() ?? EndKind.Lost }
                : run),
        };

    private static long AttemptIn(JournalEntry entry) => entry switch
    {
        Open(var run) => run.Attempt,
        Ended(var run) => run.Attempt,
        Summed sum => sum.LastAttempt,
        _ => 0,
    };
}
