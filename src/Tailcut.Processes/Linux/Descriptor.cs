using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>An open file descriptor. Those that we make close on exec, so no attempt inherits another's.</summary>
internal sealed class Descriptor(int number) : IDisposable
{
    /// <summary>-1 once closed, which poll passes over.</summary>
    public int Number { get; private set; } = number;

    /// <summary>What /proc calls the file, such as <c>pipe:[1234]</c>.</summary>
    public string Name => ProcFs.LinkOf($"/proc/self/fd/{Number}");

    public static Descriptor Open(string path, int flags) =>
        new(Check(open(path, flags | O_CLOEXEC), $"to open {path}"));

    public static (Descriptor Reading, Descriptor Writing) Pipe()
    {
        Span<int> ends = stackalloc int[2];
        Check(pipe2(ends, O_CLOEXEC), "a pipe");
        return (new(ends[0]), new(ends[1]));
    }

    public static (Descriptor One, Descriptor Other) SocketPair()
    {
        Span<int> ends = stackalloc int[2];
        Check(socketpair(AF_UNIX, SOCK_STREAM | O_CLOEXEC, 0, ends), "a socket");
        return (new(ends[0]), new(ends[1]));
    }

    /// <summary>Waits until an entry can be read or has closed. It may return early, with nothing to show.</summary>
    public static void Poll(Span<PollEntry> entries, double seconds)
    {
        // The kernel may be late by a thousandth of a wait, so a long one is taken in two parts.
        seconds = Math.Clamp(seconds > 0.1 ? 0.99 * seconds : seconds, 0, 3600);
        (long whole, long rest) = Math.DivRem((long)Math.Ceiling(seconds * 1e9), 1_000_000_000);
        int result = ppoll(entries, entries.Length, [whole, rest], 0);
        Check(WasInterrupted(result) ? 0 : result, "to wait");
    }

    /// <summary>The number of bytes read: 0 at the end, and when there is nothing or nobody to read from.</summary>
    public int Read(Span<byte> buffer)
    {
        nint length;
        while (WasInterrupted(length = read(Number, buffer, buffer.Length)))
        {
        }

        return (int)Math.Max(0, length);
    }

    public bool TryReadAll(Span<byte> buffer)
    {
        for (int length = 1; !buffer.IsEmpty && length > 0; buffer = buffer[length..])
        {
            length = Read(buffer);
        }

        return buffer.IsEmpty;
    }

    /// <summary>False if the other end has gone.</summary>
    public bool TryWriteAll(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint length = write(Number, bytes, bytes.Length);
            if (length < 0 && !WasInterrupted(length))
            {
                return false;
            }

            bytes = bytes[(int)Math.Max(0, length)..];
        }

        return true;
    }

    /// <summary>Hands the descriptor over to a stream, which then closes it.</summary>
    public Stream IntoWritingStream()
    {
        var handle = new Microsoft.Win32.SafeHandles.SafeFileHandle(Number, ownsHandle: true);
        Number = -1;
        return new FileStream(handle, FileAccess.Write, bufferSize: 0);
    }

    public void Dispose()
    {
        if (Number >= 0)
        {
            _ = close(Number);
            Number = -1;
        }
    }
}
