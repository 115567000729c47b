using Tailcut.Processes.Sharing;

namespace Tailcut.Cli;

/// <summary>How a race on a cluster ended.</summary>
/// <param name="Result">As the driver would give it. The answer is the folder that the winner filled.</param>
/// <param name="Best">That folder; with no answer, the best that a worker filled, if any.</param>
/// <param name="Verdict">Who ended it, and why.</param>
internal sealed record RaceEnd(RestartResult<string> Result, (string Folder, Run Run)? Best, StopOrder Verdict);

/// <summary>The submitter's part in <c>run</c> or <c>solve</c>.</summary>
internal static class Race
{
    /// <summary>Has the workers restart a search, and records their runs. Null if they are left to go on.</summary>
    public static RaceEnd? Follow<T>(Call call, Submitter submitter, ISearch<T> search, RestartOptions options)
    {
        if (Submitter.IsFirst)
        {
            TravellingHistory.Pack(submitter.Folder, search, options);
            submitter.Manifest = submitter.Manifest with
            {
                Workers = (int)Math.Min(submitter.Manifest.Workers, options.MaxAttempts ?? long.MaxValue),
                MasterSeed = call.MasterSeed,
                Family = options.Family,
                Instance = options.Instance ?? submitter.Manifest.Id,
            };
        }

        Manifest manifest = submitter.Manifest;
        var identity = new CallIdentity(manifest.Family, manifest.Instance, manifest.Id, search.Unit);
        using var receipts = new Receipts(submitter.Folder);
        var merger = new Merger(submitter.Folder, Record, Messages.Line);
        if (submitter.Follow(merger, isComplete: null, progress: null) is not { } verdict)
        {
            return null;
        }

        merger.CutOpenRuns();
        LifeStory? best = Best(merger, verdict);
        (string Folder, Run Run)? handed = best?.Result is { } result
            ? (Path.Join(submitter.Folder.PathOf(best.Life), result.Name), result.Run)
            : null;
        Run? winner = handed?.Run.Outcome == Outcome.Solved ? handed.Value.Run : null;

        // A policy that learns from whole calls learns from the winner's.
        foreach ((string key, string text) in winner is null ? [] : best!.States)
        {
            options.History?.WriteState(identity.Family, identity.Unit, key, text);
        }

        if (submitter.Shortfall is { } loss)
        {
            Messages.Warn($"No worker is left: {loss}.");
        }

        return new RaceEnd(
            call.Count(new RestartResult<string>(handed?.Folder)
            {
                Cause = verdict.Reason == StopReason.Timeout || submitter.HasReachedTimeLimit
                    ? StopCause.Timeout
                    : StopCause.None,
                Winner = winner,
                MasterSeed = manifest.MasterSeed,
                Attempts = merger.Attempts,
                Cost = merger.Cost,
                Unit = search.Unit,
                Elapsed = call.Elapsed,
            }),
            handed,
            verdict);

        void Record(Run run)
        {
            if (receipts.TryIssue(run.Attempt))
            {
                // A seed that is not the attempt's own is a repeat, and no sample.
                if (search.RunsAreIndependent && run.Reason != Diary.Shared
                    && run.Seed == Seeds.Of(manifest.MasterSeed, run.Attempt))
                {
                    options.History?.Add(identity, run);
                }

                options.OnRun?.Invoke(identity, run);
            }
        }
    }

    /// <summary>
    /// An answer before none, then the lowest loss, then the life that ended the call, then the latest attempt.
    /// </summary>
    private static LifeStory? Best(Merger merger, StopOrder verdict) => merger.Stories
        .Where(story => story.Result is not null)
        .OrderBy(story => (
            story.Result!.Run.Outcome != Outcome.Solved,
            story.Result.Loss ?? double.PositiveInfinity,
            story.Life != verdict.By,
            story.Result.Run.Outcome == Outcome.Solved ? story.Result.Run.Attempt : -story.Result.Run.Attempt))
        .FirstOrDefault();
}
