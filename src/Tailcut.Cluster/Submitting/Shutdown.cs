using System.Diagnostics;

namespace Tailcut.Cluster;

/// <summary>Ends a call's jobs, and reads what its workers write until they have gone.</summary>
internal static class Shutdown
{
    private static readonly TimeSpan ForAnAnswer = TimeSpan.FromSeconds(8);

    // Slurm gives a job 30 s by default between SIGTERM and SIGKILL.
    private static readonly TimeSpan ForTheWorkers = TimeSpan.FromSeconds(45);

    public static void Run(ISlurmJobs slurm, JournalMerger merger, Action<string> warn)
    {
        if (!Ask(stop => slurm.Cancel(waitingOnly: false, stop)))
        {
            warn("Slurm's controller does not answer, so the jobs are not cancelled. "
                + "Running workers stop by themselves, and queued ones as soon as they start.");
            merger.Merge(CancellationToken.None);
            return;
        }

        var clock = Stopwatch.StartNew();
        bool areAllClosed = false;
        for (double wait = 0.1; clock.Elapsed < (areAllClosed ? ForAnAnswer : ForTheWorkers); wait *= 1.5)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Min(wait, 5)));
            bool isAnyLeft = Ask(stop => IsAnyLeft(slurm, stop));
            merger.Merge(CancellationToken.None);
            areAllClosed = merger.Journals.All(journal => journal.IsClosed);
            if (!isAnyLeft)
            {
                return;
            }
        }
    }

    private static bool IsAnyLeft(ISlurmJobs slurm, CancellationToken stop)
    {
        List<SlurmTask> left = [.. slurm.Survey(stop).Where(task => !task.IsOver)];

        // A job that was on its way to the controller, or being requeued, has escaped.
        if (left.Exists(task => task.IsWaiting))
        {
            slurm.Cancel(waitingOnly: true, stop);
        }

        return left.Count > 0;
    }

    /// <summary>False also if Slurm does not answer in time.</summary>
    private static bool Ask(Func<CancellationToken, bool> question)
    {
        using var patience = new CancellationTokenSource(ForAnAnswer);
        try
        {
            return question(patience.Token);
        }
        catch (Exception exception)
            when (exception is OperationCanceledException or SlurmBusyException or InputException)
        {
            return false;
        }
    }
}
