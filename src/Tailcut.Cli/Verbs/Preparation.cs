using System.Diagnostics;

namespace Tailcut.Cli;

/// <summary>Reading and preparing a problem, under a live status and within <c>--timeout</c>.</summary>
internal static class Preparation
{
    /// <summary>The result, or null if the time that is left runs out first.</summary>
    public static T? Run<T>(Func<T> prepare, TimeSpan? timeLeft)
        where T : class
    {
        var clock = Stopwatch.StartNew();
        using var line = new StatusLine(() => $"{Words.Time(clock.Elapsed.TotalSeconds)}, reading and preparing");
        using CancellationTokenSource? timer =
            timeLeft is { TotalMilliseconds: < int.MaxValue } left ? new(left) : null;
        return Abandonable.Run(prepare, timer?.Token ?? CancellationToken.None);
    }

    public static string OutOfTime(TimeSpan elapsed) =>
        $"out of time after {Words.Time(elapsed.TotalSeconds)}: still reading and preparing";
}
