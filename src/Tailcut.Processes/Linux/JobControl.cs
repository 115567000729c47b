using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>Makes Ctrl-Z pause the attempts too. Each is in a session of its own, which no terminal reaches.</summary>
[SupportedOSPlatform("linux")]
internal static class JobControl
{
    // Time for each job to hear that its attempt's clock has stopped, before this process does.
    private static readonly TimeSpan Notice = TimeSpan.FromMilliseconds(50);

    private static PosixSignalRegistration? _registration;

    public static void Listen() => _registration ??= PosixSignalRegistration.Create(PosixSignal.SIGTSTP, Suspend);

    private static void Suspend(PosixSignalContext context)
    {
        context.Cancel = true;
        KeeperLauncher.WhileAllAreHeld(() =>
        {
            Thread.Sleep(Notice);
            _ = raise(SIGSTOP);
        });
    }
}
