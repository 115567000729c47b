namespace Tailcut.Cluster;

/// <summary>
/// How workers tell the submitter of a batch how each input's call ended. A result is a folder of the worker that ended
/// the call, and a note names the one that stands.
/// </summary>
internal static class BatchResults
{
    private const string Stem = "result";
    private const int AttemptBits = 40;

    /// <summary>The folder of the input's result, if a worker has published one.</summary>
    public static string? Of(CallFolder folder, int input) =>
        folder.ReadNote($"{Stem}-{input}") is { } place ? folder.PathOf(place) : null;

    public static int CountIn(CallFolder folder) => folder.Noted(Stem).Count();

    /// <summary>A journal knows a run by one number, so in a batch that number holds the input too.</summary>
    public static long NumberOf(int input, long attempt) => ((long)input << AttemptBits) + attempt;

    public static (int Input, long Attempt) Locate(long number) =>
        ((int)(number >> AttemptBits), number & ((1L << AttemptBits) - 1));

    /// <summary>The first result that is published for an input stands.</summary>
    public static void Publish<T, TResult>(
        Worker worker, int input, IWorkload<T, TResult> workload, RestartResult<T> result)
        where TResult : class
    {
        string place = Path.Join(worker.Folder.PathOf(worker.Incarnation), $"input{input}");
        Directory.CreateDirectory(place);
        if (workload.ResultOf(result.Best) is { } made)
        {
            workload.Pack(made, Directory.CreateDirectory(Path.Join(place, "packed")).FullName, worker.Printed);
        }

        File.WriteAllText(Path.Join(place, "end"), Cells.Join(result.Cause, result.Elapsed.Ticks));
        using (var journal = new Journal(Path.Join(place, "winner")))
        {
            if (result.Winner is { } winner)
            {
                journal.Write(new Ended(winner));
            }
        }

        worker.Journal.Sync();
        worker.Folder.Note($"{Stem}-{input}", Path.GetRelativePath(worker.Folder.Root, place));
    }

    /// <param name="place">The result's folder.</param>
    /// <param name="call">The input's.</param>
    /// <param name="runs">Those of all workers on the input.</param>
    public static RestartResult<TResult> Read<T, TResult>(string place, IBatchCall<T, TResult> call, Run[] runs)
        where TResult : class
    {
        string[] end = Cells.Split(File.ReadAllText(Path.Join(place, "end")));
        string packed = Path.Join(place, "packed");
        return new(Directory.Exists(packed) ? call.Workload.Unpack(packed) : null)
        {
            Cause = Enum.Parse<StopCause>(end[0]),
            Winner = new JournalReader(Path.Join(place, "winner")).ReadOn().OfType<Ended>().FirstOrDefault()?.Run,
            MasterSeed = call.Options.Seed!.Value,
            Attempts = runs.Length,
            Failures = runs.Count(run => run.Outcome == Outcome.Failed),
            Cost = runs.Sum(run => run.Cost),
            Unit = call.Workload.Search.Unit,
            Elapsed = new TimeSpan(Cells.Number<long>(end[1])),
        };
    }
}
