using Tailcut.Processes;
using Tailcut.Processes.Sharing;

namespace Tailcut.Cli;

/// <summary>Both ends of <c>run --on slurm</c>.</summary>
internal static class ClusterRun
{
    public static void Work(Worker worker, Racer racer, CommandSearch search, RestartOptions options)
    {
        int sign = search.Options.Success.Score?.IsMaximized == true ? -1 : 1;
        RestartResult<CommandAttempt>? result = racer.Run(
            search,
            options,
            (best, run) => worker.Hand(run, sign * best.Score, parcel => AttemptParcel.Pack(best, parcel)));
        if (result is { IsSolved: true })
        {
            search.Discard(result.Value);
        }
        else if (result is not null && search.LastLoss is { } last)
        {
            worker.Hand(new Run(0, Outcome.Failed) { Seed = last.Values.Seed }, null,
                parcel => AttemptParcel.Pack(last, parcel));
        }

        StopReason? reason = result is { IsSolved: true } && !options.KeepGoing ? StopReason.Answer
            : search.IsHopeless ? StopReason.GaveUp
            : result?.Elapsed >= options.Timeout || result?.Status == RestartStatus.TimedOut ? StopReason.Timeout
            : null;
        if (reason is { } ending)
        {
            worker.End(ending);
        }
    }

    /// <summary>Null if the workers are left to go on.</summary>
    public static RunEnd? Follow(
        Call call, Submitter submitter, CommandPortfolio portfolio, CommandSearch search, RestartOptions options)
    {
        submitter.ShareInput();
        if (Race.Follow(call, submitter, search, options) is not var (result, best, verdict))
        {
            return null;
        }

        if (!result.IsSolved && verdict.Reason == StopReason.Interrupt)
        {
            submitter.Release();
            throw new OperationCanceledException();
        }

        CommandAttempt? attempt = best is not var (parcel, run) ? null : AttemptParcel.Unpack(
            parcel,
            portfolio.Commands[Math.Max(0, Array.IndexOf(portfolio.Names, run.Solver))],
            new Placeholders(run.Seed, search.Folders.Create(), null));
        return new RunEnd(result.Status, result.Attempts, result.Winner, attempt)
        {
            IsHopeless = verdict is { Reason: StopReason.GaveUp, By: not null },
        };
    }
}
