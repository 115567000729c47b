using System.Diagnostics;
using Tailcut.Processes.Sharing;
using Tailcut.Processes.Slurm;

namespace Tailcut.Cli;

/// <summary>Ends a call's jobs, and hears its workers out.</summary>
internal static class Dismissal
{
    private static readonly TimeSpan ForAnAnswer = TimeSpan.FromSeconds(8);

    // Slurm gives a job 30 s by default between SIGTERM and SIGKILL.
    private static readonly TimeSpan ForTheWorkers = TimeSpan.FromSeconds(45);

    public static void Run(IWorkforce workforce, Merger merger)
    {
        if (!Ask(stop => workforce.Cancel(waitingOnly: false, stop)))
        {
            Messages.Warn("Slurm's controller does not answer, so the jobs are not cancelled. "
                + "Running workers stop by themselves, and queued ones as soon as they start.");
            merger.Merge(CancellationToken.None);
            return;
        }

        var clock = Stopwatch.StartNew();
        bool isHeardOut = false;
        for (double wait = 0.1; clock.Elapsed < (isHeardOut ? ForAnAnswer : ForTheWorkers); wait *= 1.5)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Min(wait, 5)));
            bool isAnyLeft = Ask(stop => IsAnyLeft(workforce, stop));
            merger.Merge(CancellationToken.None);
            isHeardOut = merger.Stories.All(story => story.IsClosed);
            if (!isAnyLeft)
            {
                return;
            }
        }
    }

    private static bool IsAnyLeft(IWorkforce workforce, CancellationToken stop)
    {
        List<SlurmTask> left = [.. workforce.Survey(stop).Where(task => !task.IsOver)];

        // A job that was on its way to the controller, or being requeued, has escaped.
        if (left.Exists(task => task.IsWaiting))
        {
            workforce.Cancel(waitingOnly: true, stop);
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
