using System.Globalization;

namespace Tailcut.Cluster;

/// <summary>
/// The submitter's part in a batch. Results wait in the shared folder until the batch is over, so that whichever
/// process sees it end delivers each of them once.
/// </summary>
internal static class BatchCollector
{
    /// <summary>Gives why the batch stopped.</summary>
    public static StopCause Collect<T, TResult>(Submitter submitter, IBatch<T, TResult> batch)
        where TResult : class
    {
        CallFolder folder = submitter.Folder;
        if (submitter.IsFirst && !Offer(submitter, batch))
        {
            return StopCause.None;
        }

        int[] inputs = [.. new WorkItems(folder, 0, 1).All.Select(Cells.Number<int>).Order()];
        List<Run> runs = [];
        var merger = new JournalMerger(folder, runs.Add, submitter.Messages.Line);
        StopOrder order = submitter.Follow(merger, timeLeft: null, () =>
        {
            int finished = BatchResults.CountIn(folder);
            batch.NoteFinished(finished);
            return finished == inputs.Length;
        });
        if (submitter.Shortfall is { } shortfall)
        {
            submitter.Messages.Warn(shortfall);
        }

        using var recorded = new RecordedAttempts(folder);
        ILookup<int, Run> byInput = runs.ToLookup(
            run => BatchResults.Locate(run.Attempt).Input,
            run => run with { Attempt = BatchResults.Locate(run.Attempt).Attempt });
        foreach (int input in inputs)
        {
            using IBatchCall<T, TResult> call = batch.Open(input);
            Record(call, $"{submitter.Manifest.Id}.{input}", byInput[input]
                .Where(run => recorded.TryAdd(BatchResults.NumberOf(input, run.Attempt))));
            if (BatchResults.Of(folder, input) is { } result)
            {
                call.Deliver(BatchResults.Read(result, call, [.. byInput[input]]));
            }
        }

        return order.Cause;
    }

    /// <summary>False if there is nothing to run.</summary>
    private static bool Offer<T, TResult>(Submitter submitter, IBatch<T, TResult> batch)
        where TResult : class
    {
        if (batch.Order() is not [var first, ..] order)
        {
            return false;
        }

        using IBatchCall<T, TResult> call = batch.Open(first);
        HistorySnapshot.Pack(submitter.Folder, call.Workload.Search, call.Options);
        WorkItems.Offer(submitter.Folder, order.Select(input => input.ToString(CultureInfo.InvariantCulture)));
        submitter.Manifest = submitter.Manifest with { MasterSeed = batch.MasterSeed, Family = call.Options.Family };
        return true;
    }

    private static void Record<T, TResult>(IBatchCall<T, TResult> call, string id, IEnumerable<Run> runs)
        where TResult : class
    {
        (RestartOptions options, ISearch search) = (call.Options, call.Workload.Search);
        var recorder = new RunRecorder(new(options.Family, options.Instance ?? id, id, search.Unit), search, options);
        foreach (Run run in runs)
        {
            recorder.Record(run, run.Seed != SeedRange.SeedOf(options.SeedRange, options.Seed!.Value, run.Attempt));
        }
    }
}
