namespace Tailcut.Cluster;

/// <summary>
/// A worker's part in a race. Of N workers, worker w makes the attempts w + 1, w + 1 + N and so on, over all its
/// incarnations, so no seed is used twice.
/// </summary>
internal static class WorkerRace
{
    private const string PinLost = "pin-lost";

    // The worker with the pin may be queued behind those that wait for it, so they do not wait for ever.
    private const double SecondsForPinToStart = 60, LongestWaitForPin = 3600;

    public static void Run<T, TResult>(Worker worker, IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class
    {
        (Manifest manifest, WorkerShare share) = (worker.Manifest, ShareOf(worker, options));
        if (workload.Digest != manifest.Digest)
        {
            throw new InputException("The problem is not the file that was submitted.");
        }

        if (share.FirstAttempt > options.MaxAttempts)
        {
            return;
        }

        if (options.Pin is { } pin && share.FirstAttempt > 1)
        {
            AwaitPin(worker, workload.Search.Unit.IsTime ? pin.Cutoff : double.PositiveInfinity);
            options = options with { Pin = null };
        }

        var answers = new OrderedAnswers(worker.Folder);
        long attempt = share.FirstAttempt;
        using var outrun = new Lookout(worker, () => options.InOrder && answers.First < Volatile.Read(ref attempt));
        ISearch<T> search = share.Workers > 1 && workload.ShareProof(share.Worker) is { } tree
            ? new SharedProof<T>(workload.Search, new ProofWork<T>(tree, worker))
            : workload.Search;
        RestartResult<T> result;
        bool mayImprove = options.KeepGoing || options.Objective is not null;
        bool onlyCounts = !search.RunsAreIndependent && !manifest.IsLogged;
        using (var journal = new RunJournal(worker.Journal, search.Unit) { OnlyCounts = onlyCounts })
        {
            // Where the call goes on after an answer, each better one is written at once, in case the worker is lost.
            search = new WorkerSearch<T>(search, journal) { OnBest = mayImprove ? Write : null };
            RestartOptions own = OptionsFor(worker, share, options, journal, outrun) with
            {
                Numbering = count => attempt = share.FirstAttempt + ((count - 1) * share.Workers),
            };
            result = worker.Drive(search, own, outrun.Token);
        }

        if (!mayImprove || !result.IsSolved)
        {
            Write(result.Best, result.Winner ?? new Run(0, Outcome.CutOff));
        }

        bool hasPinWon = options.Pin is not null && result.Winner is { Attempt: 1, Outcome: Outcome.Solved };
        bool isAnswered = result.Winner?.Outcome == Outcome.Solved && !options.KeepGoing;
        StopCause cause = hasPinWon || isAnswered ? StopCause.Answer : result.Cause;
        if (options.InOrder && cause is StopCause.Answer or StopCause.Hopeless)
        {
            answers.Add(attempt, cause, worker.Incarnation);
        }
        else if (cause is not (StopCause.None or StopCause.Interrupt))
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

    /// <summary>An attempt that an earlier incarnation lost is made again only if the result depends on it.</summary>
    private static WorkerShare ShareOf(Worker worker, RestartOptions options)
    {
        (int number, int workers) = (worker.Incarnation.Worker, worker.Manifest.Workers);
        long Last(Func<JournalEntry, long> attemptIn) =>
            worker.EarlierJournals.SelectMany(entries => entries).Select(attemptIn).DefaultIfEmpty().Max();

        bool owesPin = options.Pin is not null && number == 0 && Last(BeatenAttemptIn) == 0;
        long last = Last(options.InOrder || owesPin ? BeatenAttemptIn : AttemptIn);
        return new WorkerShare(number, workers, last == 0 ? number + 1 : last + workers);
    }

    /// <summary>Returns when the pin has lost, or the call is over.</summary>
    private static void AwaitPin(Worker worker, double cutoff)
    {
        using var lost = new Lookout(worker, () => worker.Incarnation.Worker == 0 || worker.Folder.HasNote(PinLost)
            || new OrderedAnswers(worker.Folder).First is not null);
        lost.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(SecondsForPinToStart + Math.Min(cutoff, LongestWaitForPin)));
    }

    private static RestartOptions OptionsFor(
        Worker worker, WorkerShare share, RestartOptions options, RunJournal journal, Lookout outrun) => options with
        {
            Policy = options.Policy.ForWorker(share),
            History = new HistorySnapshot(worker.Folder, worker.Journal),
            Family = worker.Manifest.Family,
            Instance = worker.Manifest.Instance,
            FirstSeed = share.FirstAttempt == 1 ? options.FirstSeed : null,
            MaxAttempts = ((options.MaxAttempts - share.FirstAttempt) / share.Workers) + 1,
            Explain = share.Worker == Math.Min(1, share.Workers - 1) ? options.Explain : null,
            OnRun = (_, run) =>
            {
                EndKind cut = outrun.HasSeenReason ? EndKind.Race : EndKind.Lost;
                journal.End(run.Why.Kind == EndKind.Interrupt
                    ? run with { Why = worker.Order?.Cause.ReasonOfRuns() ?? cut }
                    : run);
                if (options.Pin is not null && run.Attempt == 1 && IsBeaten(run))
                {
                    worker.Folder.Note(PinLost);
                }
            },
        };

    /// <summary>Whether a run had its full chance, and is no success.</summary>
    private static bool IsBeaten(in Run run) =>
        run.Outcome != Outcome.Solved && !run.Why.IsByCall && run.Why.Kind != EndKind.Lost;

    private static long BeatenAttemptIn(JournalEntry entry) =>
        entry is Ended(var run) && IsBeaten(run) ? run.Attempt : 0;

    private static long AttemptIn(JournalEntry entry) => entry switch
    {
        Open(var run) => run.Attempt,
        Ended(var run) => run.Attempt,
        Summed sum => sum.LastAttempt,
        _ => 0,
    };
}
