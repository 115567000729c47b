namespace Tailcut.Cluster;

/// <summary>
/// A worker's part in a batch. It claims one input after another, and drives each call alone. When none is left, it
/// races on those that others have not finished.
/// </summary>
internal sealed class WorkerBatch<T, TResult>(Worker worker, IBatch<T, TResult> batch)
    where TResult : class
{
    // Workers that race on an input cannot count its attempts together, so each has a range of numbers.
    private const long AttemptsOfAWorker = 1_000_000;
    private static readonly TimeSpan LeastStraggling = TimeSpan.FromSeconds(1);

    private readonly WorkItems _items = new(worker.Folder, worker.Incarnation.Worker, worker.Manifest.Workers);
    private MemoryHistory? _history;

    public void Run()
    {
        foreach (int item in _items.Claim(isRestarted: worker.Incarnation.Number > 0).TakeWhile(_ => !IsStopped))
        {
            using IBatchCall<T, TResult> call = batch.Open(InputOf(item));
            Drive(item, call, call.Options, isOwn: true);
        }

        HashSet<int> tried = [];
        while (Untried() is not [] && !worker.Stop.WaitHandle.WaitOne(LeastStraggling) && Untried() is [_, ..] left)
        {
            int item = left[worker.Incarnation.Worker % left.Length];
            using IBatchCall<T, TResult> call = batch.Open(InputOf(item));
            if (CanBeShared(call.Options) && call.MayRace())
            {
                Drive(item, call, AsHelper(call.Options), isOwn: false);
            }
            else if (call.Options.Pin is null)
            {
                return;
            }

            tried.Add(item);
        }

        int[] Untried() => [.. _items.Unfinished().Except(tried)];
    }

    private bool IsStopped => worker.Stop.IsCancellationRequested;

    /// <summary>Only where the first success, by whichever worker, is the answer.</summary>
    private static bool CanBeShared(RestartOptions options) =>
        options is { Pin: null, InOrder: false, KeepGoing: false, MaxAttempts: null };

    private int InputOf(int item) => Cells.Number<int>(_items[item]);

    private RestartOptions AsHelper(RestartOptions options)
    {
        int place = worker.Incarnation.Worker + 1;
        return options with
        {
            Policy = options.Policy.ForWorker(new WorkerShare(place, worker.Manifest.Workers + 1, place + 1)),
            Numbering = own => (place * AttemptsOfAWorker) + own,
            Explain = null,
        };
    }

    private void Drive(int item, IBatchCall<T, TResult> call, RestartOptions options, bool isOwn)
    {
        int input = InputOf(item);
        using var finished = new Lookout(worker, () => BatchResults.Of(worker.Folder, input) is not null);
        options = options with
        {
            History = _history ??= new HistorySnapshot(worker.Folder, worker.Journal)
                .InMemory(worker.Manifest.Family, call.Workload.Search.Unit),
            Family = worker.Manifest.Family,
            OnRun = (_, run) => Record(input, run),
        };
        RestartResult<T> result = worker.Drive(call.Workload.Search, options, finished.Token);
        if (result.Cause != StopCause.Interrupt && (isOwn || result.IsSolved))
        {
            BatchResults.Publish(worker, input, call.Workload, result);
        }

        if (result.IsSolved)
        {
            call.Workload.Search.Discard(result.Value);
        }

        if (BatchResults.Of(worker.Folder, input) is not null)
        {
            _items.Finish(item);
        }
    }

    // A run that the worker's end cuts short is made again by the next incarnation, under the same number.
    private void Record(int input, Run run)
    {
        if (run.Why.Kind != EndKind.Interrupt || !IsStopped)
        {
            run = run.Why.Kind == EndKind.Interrupt ? run with { Why = EndKind.Race } : run;
            worker.Journal.Write(new Ended(run with { Attempt = BatchResults.NumberOf(input, run.Attempt) }));
        }
    }
}
