using System.Runtime.InteropServices;

namespace Tailcut.Cli;

/// <summary>
/// Ctrl-C, SIGTERM and SIGHUP. The first one asks the verb to stop; when it has, Tailcut dies of that signal, so that a
/// shell loop around it stops too. A second one does not wait.
/// </summary>
internal static class Interrupts
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly CancellationTokenSource Source = new();
    private static readonly ManualResetEventSlim Stopped = new();
    private static PosixSignalRegistration?[]? _registrations;
    private static int _signalNumber;
    private static long _firstAt;

    /// <summary>Cancelled by the first signal after <see cref="Listen"/>.</summary>
    public static CancellationToken Token => Source.Token;

    /// <summary>From now on, signals cancel <see cref="Token"/> rather than end the process at once.</summary>
    public static void Listen() => _registrations ??=
    [
        Register(PosixSignal.SIGHUP, 1),
        Register(PosixSignal.SIGINT, 2),
        Register(PosixSignal.SIGTERM, 15),

        // A history or log that passes `ulimit -f` should fail to be written, not end the call.
        OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true),
    ];

    /// <summary>The verb has stopped. Gives the process's exit code, unless a signal is waiting to end it.</summary>
    public static int Exit(int exitCode)
    {
        if (Volatile.Read(ref _signalNumber) == 0)
        {
            return exitCode;
        }

        Stopped.Set();
        Thread.Sleep(TimeSpan.FromSeconds(1));
        return 128 + _signalNumber;
    }

    private static PosixSignalRegistration Register(PosixSignal signal, int number) =>
        PosixSignalRegistration.Create(signal, context => Hear(context, number));

    private static void Hear(PosixSignalContext context, int number)
    {
        long now = Environment.TickCount64;
        if (Interlocked.CompareExchange(ref _firstAt, now, 0) == 0)
        {
            Volatile.Write(ref _signalNumber, number);
            Source.Cancel();
            Stopped.Wait();
        }
        else
        {
            // timeout(1) signals its child and then the child's group: that echo is not a second request.
            context.Cancel = now - _firstAt < 200;
        }
    }
}
