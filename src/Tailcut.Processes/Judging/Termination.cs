namespace Tailcut.Processes;

/// <summary>
/// A batch system ends a job by signalling all its processes in turn. A program can then die, or even exit with 0,
/// just before Tailcut hears of it, and that ending must not count.
/// </summary>
internal static class Termination
{
    private const int SIGKILL = 9, SIGTERM = 15;

    // The wait costs this share of an attempt's time, within these bounds. A shorter attempt does not wait at all.
    private const double Share = 0.02, Shortest = 0.01, Longest = 0.3, ShortestAttempt = 0.1;

    /// <summary>Listens for a moment after an attempt's own ending: for longer, the more suspect that is.</summary>
    public static bool HasReachedAll(in Exit exit, bool isPinned, CommandOptions options)
    {
        bool isSuspect = exit.WasKeeperSignalled || (exit.Cause == ExitCause.Signalled
            ? exit.Code is SIGTERM or SIGKILL
            : exit.Code is 128 + SIGTERM or 128 + SIGKILL);

        // A pinned seed is expected to succeed, and no history learns from it, so it waits only for its share.
        double shortest = Math.Max(isPinned ? 0 : Shortest, options.LeastWaitForSignal);
        double seconds = isSuspect ? Longest
            : exit.Seconds < ShortestAttempt ? 0
            : Math.Clamp(Share * exit.Seconds, shortest, Longest);
        return options.Interrupt.IsCancellationRequested
            || (seconds > 0 && options.Interrupt.WaitHandle.WaitOne((int)(1000 * seconds)));
    }
}
