using Tailcut.Cli.Calls;
using Tailcut.Cli.Terminal;

namespace Tailcut.Cli.Solving;

/// <summary>What solving any kind of problem has in common.</summary>
internal static class SolveSteps
{
    /// <summary>
    /// Reads and prepares a problem; null if <c>--timeout</c> comes first. A stalled pipe cannot be interrupted, so the
    /// work has a thread of its own, which then ends with the process.
    /// </summary>
    public static T? Prepare<T>(this Call call, Func<T> prepare)
        where T : class
    {
        using var line = new StatusLine(() => $"{Words.Time(call.Elapsed.TotalSeconds)}, reading and preparing");
        if (call.TimeLeft is not { TotalMilliseconds: < int.MaxValue } left)
        {
            return prepare();
        }

        Task<T> work = Task.Factory.StartNew(prepare, TaskCreationOptions.LongRunning);
        return Task.WaitAny([work], left) == 0 ? work.GetAwaiter().GetResult() : null;
    }

    /// <summary>Says, in the call's last line, how it ended and what that took.</summary>
    public static void Conclude<T>(this Call call, RestartResult<T>? result, string answer, string? engine)
    {
        string outcome = result?.Status switch
        {
            RestartStatus.Solved => answer,
            RestartStatus.Failed => "gave up",
            _ => "out of time",
        };
        string effort = result is null
            ? "still reading and preparing"
            : $"{engine} engine, {Words.Cost(result.Cost, result.Unit)} in {Words.Count(result.Attempts, "attempt")}, "
                + $"--seed {call.MasterSeed}";
        Messages.Note($"{outcome} after {Words.Time(call.Elapsed.TotalSeconds)}: {effort}");
    }
}
