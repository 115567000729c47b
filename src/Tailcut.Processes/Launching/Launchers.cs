using Tailcut.Processes.Linux;

namespace Tailcut.Processes;

/// <summary>
/// Picks the launcher for this platform. A keeper starts and ends beside Tailcut's own start and end, not after them.
/// </summary>
internal static class Launchers
{
    private static ILauncher? _ready;

    // TAILCUT_PORTABLE=1 takes the path of macOS and Windows on Linux too.
    private static readonly bool WantsKeepers =
        Libc.IsSupported && Environment.GetEnvironmentVariable("TAILCUT_PORTABLE") != "1";

    // Some sandboxes and emulators refuse the call that a keeper needs. Asking for no change finds that out.
    private static readonly bool UsesKeepers = WantsKeepers && Libc.prctl(Libc.PR_SET_CHILD_SUBREAPER, 0) == 0;

    public static bool CanPause => UsesKeepers;

    /// <summary>Call before attempts start. From then on, Ctrl-Z pauses them too.</summary>
    public static void Announce(Action<string> warn)
    {
        if (UsesKeepers && OperatingSystem.IsLinux())
        {
            JobControl.Listen();
        }
        else if (WantsKeepers)
        {
            warn("This system does not let Tailcut adopt orphaned processes. Attempts are killed without a grace time "
                + "and never paused, and a process that an attempt leaves behind may survive.");
        }
    }

    /// <summary>Gets the first launcher going, before anything asks for it.</summary>
    public static void Prepare() => _ready = Create();

    public static ILauncher Create() =>
        Interlocked.Exchange(ref _ready, null) ?? (UsesKeepers ? new KeeperLauncher() : new PortableLauncher());

    /// <summary>Returns when no process of ours is left.</summary>
    public static void Finish()
    {
        Interlocked.Exchange(ref _ready, null)?.Dispose();
        KeeperLauncher.AwaitDismissed();
    }
}
