namespace Tailcut.Cluster;

/// <summary>The submitter's part in a race: it records the workers' runs, and fetches the best result.</summary>
internal static class RaceCollector
{
    public static RestartResult<TResult> Collect<T, TResult>(
        Submitter submitter, IWorkload<T, TResult> workload, RestartOptions options)
        where TResult : class
    {
        ISearch<T> search = workload.Search;
        if (submitter.IsFirst)
        {
            HistorySnapshot.Pack(submitter.Folder, search, options);
            submitter.Manifest = submitter.Manifest with
            {
                Workers = (int)Math.Min(submitter.Manifest.Workers, options.MaxAttempts ?? long.MaxValue),
                MasterSeed = options.Seed ?? Seeds.NewMaster(),
                Family = options.Family,
                Instance = options.Instance ?? submitter.Manifest.Id,
                Digest = workload.Digest,
                IsLogged = options.OnRun is not null,
            };
        }

        Manifest manifest = submitter.Manifest;
        var call = new CallIdentity(manifest.Family, manifest.Instance, manifest.Id, search.Unit);
        var recorder = new RunRecorder(call, search, options);
        using var recorded = new RecordedAttempts(submitter.Folder);
        var merger = new JournalMerger(submitter.Folder, Record, submitter.Messages.Line)
        {
            Progress = options.Progress,
        };
        var answers = new OrderedAnswers(submitter.Folder);
        StopOrder order = submitter.Follow(merger, options.Timeout, options.InOrder ? () => Confirmed() != null : null);

        // In order, no success counts that came after the first answer, nor that itself until it is confirmed.
        long lastCounted = answers.First is not { } first ? long.MaxValue : Confirmed() is null ? 0 : first;
        order = Confirmed() ?? order;
        merger.CutOpenRuns();
        if (submitter.Shortfall is { } shortfall)
        {
            submitter.Messages.Warn(shortfall);
        }

        BestAnswer<JournalState> best = BestOf(merger, order, lastCounted);
        Run? winner = best.Run is { Outcome: Outcome.Solved } or { Scored: not null } ? best.Run : null;

        // A policy that learns from whole calls learns from the winner's.
        foreach ((string key, string text) in winner is null ? [] : best.Answer!.States)
        {
            options.History?.WriteState(call.Family, call.Unit, key, text);
        }

        TResult? result = best.Answer is { } journal
            ? workload.Unpack(Path.Join(submitter.Folder.PathOf(journal.Incarnation), journal.Result!.Name))
            : workload.ResultOf(default);
        return new RestartResult<TResult>(result)
        {
            Cause = order.Cause,
            Objective = options.Objective,
            Winner = winner,
            MasterSeed = manifest.MasterSeed,
            Attempts = merger.Attempts,
            Failures = merger.Failures,
            Cost = merger.Cost,
            Unit = search.Unit,
            Elapsed = DateTime.UtcNow - manifest.Began,
        };

        StopOrder? Confirmed() => answers.Confirmed(manifest.Workers, merger.IsDone);

        void Record(Run run)
        {
            if (recorded.TryAdd(run.Attempt))
            {
                int drawn = SeedRange.SeedOf(options.SeedRange, manifest.MasterSeed, run.Attempt);
                recorder.Record(run, isRepeat: run.Seed != drawn);
            }
        }
    }

    /// <summary>The result of the worker that ended the call counts as the earliest, and so wins a tie.</summary>
    private static BestAnswer<JournalState> BestOf(JournalMerger merger, StopOrder order, long lastCounted)
    {
        var best = new BestAnswer<JournalState>((one, held) => RankOf(one.Result!).CompareTo(RankOf(held.Result!)) < 0);
        foreach (JournalState journal in merger.Journals.Where(journal => journal.Result?.Run.Attempt <= lastCounted)
            .OrderBy(journal => (journal.Incarnation != order.By, journal.Result!.Run.Attempt)))
        {
            best.Offer(journal, journal.Result!.Run);
        }

        return best;
    }

    private static (bool IsUnsolved, double Loss) RankOf(Result result) =>
        (result.Run.Outcome != Outcome.Solved, result.Loss ?? double.PositiveInfinity);
}
