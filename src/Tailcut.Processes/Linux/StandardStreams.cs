using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>Descriptors 0, 1 and 2, any of which the caller may have closed, as with <c>2>&amp;-</c>.</summary>
internal static class StandardStreams
{
    private static int _closed;
    private static bool? _haveOneDestination;
    private static Func<Stream>? _openReplacement;

    /// <summary>Whether standard input is a file or a pipe, rather than a terminal or closed.</summary>
    public static bool HasInput => IsInputReplaced || (!IsClosed(0) && Console.IsInputRedirected);

    /// <summary>Whether the input no longer comes from descriptor 0.</summary>
    public static bool IsInputReplaced => _openReplacement is not null;

    /// <summary>Whether standard output and standard error go to the same terminal, pipe or file.</summary>
    public static bool HaveOneDestination => _haveOneDestination ??= IsSupported && !IsClosed(1) && !IsClosed(2)
        && ProcFs.LinkOf("/proc/self/fd/1") is { Length: > 0 } output && output == ProcFs.LinkOf("/proc/self/fd/2");

    /// <summary>
    /// Call first of all. The next file or socket would take a closed one's number, and receive our messages.
    /// </summary>
    public static void Reserve()
    {
        for (int number = 0; IsSupported && number < 3; number++)
        {
            // One that closes on exec cannot have been inherited: the runtime has taken its number already.
            int flags = fcntl(number, F_GETFD);
            _closed |= flags != 0 ? 1 << number : 0;
            if (flags < 0)
            {
                _ = open("/dev/null", O_RDWR);
            }
        }

        KeepKeypadMode();
    }

    public static void ReplaceInput(Func<Stream> open) => _openReplacement = open;

    public static Stream OpenInput() =>
        _openReplacement?.Invoke() ?? (IsClosed(0) ? Stream.Null : Console.OpenStandardInput());

    /// <exception cref="IOException">It is closed.</exception>
    public static Stream OpenOutput() =>
        IsClosed(1) ? throw new IOException("It is closed.") : Console.OpenStandardOutput();

    public static Stream OpenError() => IsClosed(2) ? Stream.Null : Console.OpenStandardError();

    /// <summary>
    /// When .NET first uses a terminal, it switches it to application-keypad mode and never back. It takes the code for
    /// that from TERM, once, so it is made to start up while that is unset.
    /// </summary>
    private static void KeepKeypadMode()
    {
        if (!OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsInputRedirected))
        {
            string? terminal = Environment.GetEnvironmentVariable("TERM");
            Environment.SetEnvironmentVariable("TERM", null);
            _ = Console.WindowWidth;
            Environment.SetEnvironmentVariable("TERM", terminal);
        }
    }

    private static bool IsClosed(int number) => (_closed & (1 << number)) != 0;
}
