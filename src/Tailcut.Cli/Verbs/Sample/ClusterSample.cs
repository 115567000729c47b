using System.CommandLine;
using Tailcut.Processes.Sharing;
using static Tailcut.Processes.Sharing.JournalEntry;

namespace Tailcut.Cli;

/// <summary>Both ends of <c>sample --on slurm</c>. The pieces that workers claim are stretches of the plan.</summary>
internal static class ClusterSample
{
    // A run that its worker dies of, by memory or by time, must not be made for ever.
    private const int MostLosses = 2;

    /// <summary>False if the workers are left to go on.</summary>
    public static bool Follow(Submitter submitter, SamplePlan plan, Measurement measurement)
    {
        if (Submitter.IsFirst)
        {
            int workers = (int)Math.Min(submitter.Manifest.Workers, measurement.Planned);
            long longest = Math.Max(1, measurement.Planned / Pieces.CountFor(workers));
            Pieces.Offer(submitter.Folder, Stretches(plan, measurement.Planned, longest));
            submitter.Manifest = submitter.Manifest with { Workers = workers, MasterSeed = plan.MasterSeed };
        }

        long wanted = new Pieces(submitter.Folder, 0, 1).All.Sum(piece => Parse(piece).Count);
        using var receipts = new Receipts(submitter.Folder);
        var merger = new Merger(submitter.Folder, Record, Messages.Line);
        return submitter.Follow(merger, () => merger.Attempts >= wanted, measurement.Progress.Describe) is not null;

        // The log says itself what it holds, so not even a kill between these two steps can double a run or lose one.
        void Record(Run run)
        {
            if (!plan.IsDone(run.Attempt - 1))
            {
                measurement.Log(run);
            }

            if (receipts.TryIssue(run.Attempt))
            {
                measurement.Remember(submitter.Manifest.Id, run);
            }
        }
    }

    public static void Work(Worker worker, ParseResult arguments, ISpecimens specimens, SamplePlan plan)
    {
        using var diary = new Diary(worker.Journal, specimens.Unit);
        NumberSet made = Inherit(worker, diary);
        var pieces = new Pieces(worker.Folder, worker.Life.Worker, worker.Manifest.Workers);
        using IEnumerator<long> places = pieces.Claim(hasLivedBefore: worker.Life.Number > 0)
            .Select(piece => Parse(pieces[piece]))
            .SelectMany(stretch => Enumerable.Sequence(stretch.First, stretch.First + stretch.Count - 1, 1))
            .Where(place => !made.Contains(place + 1))
            .GetEnumerator();
        if (!places.MoveNext())
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(worker.Stop);
        var sampler = new Sampler(specimens, plan, NextPlace);
        TimeSpan? left = worker.Manifest.Began + SharedOptions.TimeoutOf(arguments) - DateTime.UtcNow;
        RestartOptions options = sampler.Options(arguments) with
        {
            Timeout = left < TimeSpan.Zero ? TimeSpan.Zero : left,
            OnRun = (_, run) =>
            {
                bool isWhole = !Measurement.IsUnfinished(run);
                if (isWhole)
                {
                    diary.End(run);
                }

                if (!isWhole || !places.MoveNext())
                {
                    stop.Cancel();
                }
            },
        };
        RestartResult<bool>? result = worker.Drive(new WorkerSearch<bool>(sampler, diary), options, stop.Token);
        if (result?.Status == RestartStatus.TimedOut || result?.Elapsed >= left)
        {
            worker.End(StopReason.Timeout);
        }

        // While a signal's thread is still passing the stop on, the driver may ask again, and would repeat the run.
        long NextPlace() => stop.IsCancellationRequested ? throw new OperationCanceledException() : places.Current;
    }

    /// <summary>
    /// The attempts that the worker's earlier lives settled. One that they lost too often ends as cut off.
    /// </summary>
    private static NumberSet Inherit(Worker worker, Diary diary)
    {
        NumberSet made = new();
        List<Run> lost = [];
        foreach (IEnumerable<JournalEntry> life in worker.EarlierLives)
        {
            Run? open = null;
            foreach (JournalEntry entry in life)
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
                diary.End(tries.MaxBy(run => run.Cost));
            }
        }

        return made;
    }

    private static IEnumerable<string> Stretches(SamplePlan plan, long planned, long longest)
    {
        (long first, long count) = (0, 0);
        foreach (long place in plan.Remaining().TakeWhile(_ => planned-- > 0))
        {
            if (count > 0 && (count == longest || place != first + count))
            {
                yield return $"{first} {count}";
                count = 0;
            }

            (first, count) = (count == 0 ? place : first, count + 1);
        }

        yield return $"{first} {count}";
    }

    private static (long First, long Count) Parse(string stretch) =>
        (Cells.Number<long>(stretch.Split(' ')[0]), Cells.Number<long>(stretch.Split(' ')[1]));
}
