using System.Runtime.InteropServices;

namespace Tailcut.Processes.Linux;

/// <summary>The C library's functions and constants, as they are on 64-bit x86 and Arm.</summary>
internal static unsafe partial class Libc
{
    public const int SIGHUP = 1, SIGINT = 2, SIGQUIT = 3, SIGKILL = 9, SIGPIPE = 13, SIGTERM = 15;
    public const int SIGCHLD = 17, SIGCONT = 18, SIGSTOP = 19;
    public const int EPERM = 1, EINTR = 4, EAGAIN = 11, ENOMEM = 12;
    public const int O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_NOCTTY = 0x100, O_NONBLOCK = 0x800, O_CLOEXEC = 0x80000;
    public const int F_GETFD = 1, X_OK = 1, SEEK_SET = 0, SEEK_CUR = 1;
    public const int AF_UNIX = 1, SOCK_STREAM = 1, SOL_SOCKET = 1, SCM_RIGHTS = 1, MSG_CMSG_CLOEXEC = 0x40000000;
    public const int P_PID = 1, P_PGID = 2, WNOHANG = 1, WEXITED = 4, WNOWAIT = 0x1000000, WALL = 0x40000000;
    public const int PR_SET_NAME = 15, PR_SET_CHILD_SUBREAPER = 36, CLOCK_REALTIME_COARSE = 5, RUSAGE_SELF = 0;
    public const int AT_FDCWD = -100, AT_SYMLINK_NOFOLLOW = 0x100;
    public const int TCSANOW = 0, TIOCSWINSZ = 0x5414;
    public const short POLLIN = 1;
    public const short POSIX_SPAWN_SETSIGDEF = 4, POSIX_SPAWN_SETSIGMASK = 8, POSIX_SPAWN_SETSID = 0x80;

    private const string Library = "libc";

    public static bool IsSupported =>
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;

    /// <summary>The result of a call that should not fail.</summary>
    public static int Check(long result, string wanted) =>
        result >= 0 ? (int)result : throw Refusal(wanted, Marshal.GetLastPInvokeError());

    public static IOException Refusal(string wanted, int error) => new(
        $"The system refused {wanted}: {Marshal.GetPInvokeErrorMessage(error)}. Try fewer --jobs, or raise the limit.");

    /// <summary>Whether a call should be made again, because a signal handler ran.</summary>
    public static bool WasInterrupted(long result) => result < 0 && Marshal.GetLastPInvokeError() == EINTR;

    /// <summary>A clock's reading; 0 if there is no such clock.</summary>
    public static double SecondsOn(int clock)
    {
        Span<long> time = stackalloc long[2];
        return clock_gettime(clock, time) == 0 ? time[0] + (1e-9 * time[1]) : 0;
    }

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint read(int fd, Span<byte> buffer, nint count);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint write(int fd, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int open(string path, int flags);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int access(string path, int mode);

    [LibraryImport(Library)]
    public static partial int close(int fd);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int dup2(int fd, int newFd);

    [LibraryImport(Library)]
    public static partial long lseek(int fd, long offset, int whence);

    [LibraryImport(Library)]
    public static partial int fcntl(int fd, int command);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int pipe2(Span<int> ends, int flags);

    [LibraryImport(Library)]
    public static partial int unlockpt(int fd);

    [LibraryImport(Library)]
    public static partial int ptsname_r(int fd, Span<byte> name, nint length);

    [LibraryImport(Library)]
    public static partial int tcgetattr(int fd, Span<byte> settings);

    [LibraryImport(Library)]
    public static partial void cfmakeraw(Span<byte> settings);

    [LibraryImport(Library)]
    public static partial int tcsetattr(int fd, int when, ReadOnlySpan<byte> settings);

    [LibraryImport(Library)]
    public static partial int ioctl(int fd, nuint request, ReadOnlySpan<ushort> argument);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int socketpair(int domain, int type, int protocol, Span<int> ends);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint sendmsg(int fd, in MessageHeader message, int flags);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint recvmsg(int fd, ref MessageHeader message, int flags);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int ppoll(Span<PollEntry> entries, nint count, ReadOnlySpan<long> timeout, nint signals);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int signalfd(int fd, in SignalSet signals, int flags);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int prctl(int option, nint argument);

    [LibraryImport(Library)]
    public static partial int prctl(int option, ReadOnlySpan<byte> text);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int kill(int pid, int signal);

    [LibraryImport(Library)]
    public static partial int raise(int signal);

    [LibraryImport(Library)]
    public static partial int sigpending(out SignalSet signals);

    [LibraryImport(Library)]
    public static partial int wait4(int pid, out int status, int options, out ResourceUse used);

    [LibraryImport(Library)]
    public static partial int getrusage(int whose, out ResourceUse used);

    [LibraryImport(Library)]
    public static partial int clock_getcpuclockid(int pid, out int clock);

    [LibraryImport(Library)]
    public static partial int clock_gettime(int clock, Span<long> time);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint readlink(string path, Span<byte> target, nint length);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int statx(int folder, string path, int flags, uint wanted, Span<byte> status);

    [LibraryImport(Library)]
    public static partial int getpgid(int pid);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int waitpid(int pid, out int status, int options);

    [LibraryImport(Library)]
    public static partial int waitid(int kind, int pid, Span<byte> information, int options);

    [LibraryImport(Library)]
    public static partial int posix_spawn(
        out int pid, byte* path, void* actions, void* attributes, nint* arguments, nint* environment);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_init(void* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_adddup2(void* actions, int fd, int newFd);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_destroy(void* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_init(void* attributes);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setflags(void* attributes, short flags);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setsigmask(void* attributes, in SignalSet signals);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setsigdefault(void* attributes, in SignalSet signals);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_destroy(void* attributes);

    /// <summary>struct pollfd. A negative descriptor is passed over.</summary>
    public struct PollEntry(int fd)
    {
        public int Fd = fd;
        public short Events = POLLIN;
        public short Happened;
    }

    /// <summary>sigset_t.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    public readonly struct SignalSet
    {
        private readonly ulong _first64;

        public SignalSet(params ReadOnlySpan<int> signals)
        {
            foreach (int signal in signals)
            {
                _first64 |= 1UL << (signal - 1);
            }
        }

        public bool Overlaps(SignalSet other) => (_first64 & other._first64) != 0;
    }

    /// <summary>struct rusage.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 144)]
    public readonly struct ResourceUse
    {
        private readonly long _userSeconds, _userMicroseconds, _systemSeconds, _systemMicroseconds, _peakKilobytes;

        public double CpuSeconds => _userSeconds + _systemSeconds + (1e-6 * (_userMicroseconds + _systemMicroseconds));

        public long PeakBytes => 1024 * _peakKilobytes;
    }

    /// <summary>struct msghdr.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct MessageHeader
    {
        public nint Name;
        public nint NameLength;
        public nint* Vectors;
        public nint VectorCount;
        public void* Control;
        public nint ControlLength;
        public nint Flags;
    }
}
