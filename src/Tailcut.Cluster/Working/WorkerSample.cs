namespace Tailcut.Cluster;

/// <summary>A worker's part in a sample: it claims stretches of the plan, and makes their runs.</summary>
internal static class WorkerSample
{
    // A run that its worker dies of, by memory or by time, must not be made for ever.
    private const int MostLosses = 2;

    public static void Run(Worker worker, SamplePlan plan, RestartOptions options)
    {
        using var journal = new RunJournal(worker.Journal, plan.Instances.Unit);
        NumberSet made = Inherit(worker, journal);
        var items = new WorkItems(worker.Folder, worker.Incarnation.Worker, worker.Manifest.Workers);
        using IEnumerator<long> places = items.Claim(isRestarted: worker.Incarnation.Number > 0)
            .SelectMany(item => Stretch.Parse(items[item]).Places)
            .Where(place => !made.Contains(place + 1))
            .Where(place => plan.Design.Rule is null || !worker.Folder.HasNote($"settled-{plan.At(place).Instance}"))
            .GetEnumerator();
        if (!places.MoveNext())
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(worker.Stop);
        var sampler = new Sampler(plan, NextPlace);
        options = sampler.Options(options with { MaxAttempts = null }, Record);
        var search = new WorkerSearch<bool>(sampler, journal);
        if (worker.Drive(search, options, stop.Token).Cause == StopCause.Timeout)
        {
            worker.End(StopCause.Timeout);
        }

        // While a signal's thread is still passing the stop on, the driver may ask again, and would repeat the run.
        long NextPlace() => stop.IsCancellationRequested ? throw new OperationCanceledException() : places.Current;

        void Record(CallIdentity call, Run run)
        {
            if (!run.Why.IsByCall)
            {
                journal.End(run);
            }

            if (run.Why.IsByCall || !places.MoveNext())
            {
                stop.Cancel();
            }
        }
    }

    /// <summary>
    /// The attempts that the worker's earlier incarnations settled. One that they lost too often ends as cut off.
    /// </summary>
    private static NumberSet Inherit(Worker worker, RunJournal journal)
    {
        NumberSet made = new();
        List<Run> lost = [];
        foreach (IEnumerable<JournalEntry> incarnation in worker.EarlierJournals)
        {
            Run? open = null;
            foreach (JournalEntry entry in incarnation)
            {
                open = (entry as Open)?.Run ?? open;
                if (entry is Ended(var run))
                {
                    made.Add(run.Attempt);
                    open = null;
                }
            }

            lost.AddRange(open is { } unfinished ? [unfinished] : []);
        }

        foreach (IGrouping<long, Run> tries in lost.GroupBy(run => run.Attempt))
        {
            if (tries.Count() >= MostLosses && made.Add(tries.Key))
            {
                journal.End(tries.MaxBy(run => run.Cost));
            }
        }

        return made;
    }
}
