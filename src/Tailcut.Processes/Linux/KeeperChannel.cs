using System.Runtime.InteropServices;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

internal enum OrderKind
{
    /// <summary>Start a program, whose strings follow on the socket.</summary>
    Start,

    /// <summary>End the program. Harmless if it has ended meanwhile.</summary>
    Cut,

    /// <summary>The same, with no grace time.</summary>
    Kill,

    /// <summary>Pause the program for the policy, and report that.</summary>
    Pause,
    Resume,

    /// <summary>Pause any program because Tailcut itself is suspended, whatever the policy does meanwhile.</summary>
    Hold,
    Release,
}

/// <summary>From a job to its keeper.</summary>
internal readonly record struct Order(OrderKind Kind, double Grace = 0, int ArgumentCount = 0, int StringBytes = 0)
{
    /// <summary>See <see cref="Launch.IsStoppedPolitely"/>.</summary>
    public bool IsPolite { get; init; }
}

internal enum ReportKind
{
    NotStarted,

    /// <summary>It has started, or has been resumed.</summary>
    Running,

    /// <summary>The answer to a pause.</summary>
    Paused,

    /// <summary>It does not run for now, though the policy has not paused it.</summary>
    Held,

    /// <summary>The first process has ended, and others are left.</summary>
    Exited,

    /// <summary>The whole tree has ended.</summary>
    Gone,
}

/// <summary>From a keeper to its job.</summary>
/// <param name="Kind">What has happened.</param>
/// <param name="Start">A timestamp of the clock that all processes share, moved on by the length of each pause.</param>
/// <param name="Exit">How it ended; before that, its seconds so far.</param>
/// <param name="Error">Why it could not be started or paused, as an error number.</param>
internal readonly record struct Report(ReportKind Kind, long Start, Exit Exit, int Error)
{
    /// <summary>The keeper's id in /proc.</summary>
    public int Keeper { get; init; }

    /// <summary>The CPU seconds of the keeper's earlier programs.</summary>
    public double CpuBefore { get; init; }

    /// <summary>See <see cref="ProcessTree.HasReapedOrphan"/>.</summary>
    public bool HasReapedOrphan { get; init; }
}

/// <summary>
/// The socket between a job and its keeper. Both ends are the same executable, so structs go as they are.
/// </summary>
internal sealed class KeeperChannel(Descriptor socket) : IDisposable
{
    // A signal's thread sends orders too.
    private readonly Lock _sending = new();

    public int Number => socket.Number;

    public unsafe bool TrySendStart(
        Order order, ReadOnlySpan<byte> strings, Descriptor input, Descriptor output, Descriptor error)
    {
        var rights = new Rights(input.Number, output.Number, error.Number);
        nint* vector = stackalloc nint[] { (nint)(&order), sizeof(Order) };
        var message =
            new MessageHeader { Vectors = vector, VectorCount = 1, Control = &rights, ControlLength = sizeof(Rights) };
        lock (_sending)
        {
            nint sent;
            while (WasInterrupted(sent = sendmsg(Number, message, 0)))
            {
            }

            return sent == sizeof(Order) && socket.TryWriteAll(strings);
        }
    }

    public void Send(OrderKind kind)
    {
        lock (_sending)
        {
            socket.TryWriteAll(MemoryMarshal.AsBytes([new Order(kind)]));
        }
    }

    /// <summary>Waits for an order. False when Tailcut has gone.</summary>
    public unsafe bool TryReceiveOrder(out Order order, out byte[] strings, out Descriptor[] standardStreams)
    {
        Order received;
        Rights rights;
        nint* vector = stackalloc nint[] { (nint)(&received), sizeof(Order) };
        var message =
            new MessageHeader { Vectors = vector, VectorCount = 1, Control = &rights, ControlLength = sizeof(Rights) };
        nint length;
        while (WasInterrupted(length = recvmsg(Number, ref message, MSG_CMSG_CLOEXEC)))
        {
        }

        bool isWhole = length == sizeof(Order);
        order = isWhole ? received : default;
        standardStreams = isWhole && message.ControlLength > 0
            ? [new(rights.Input), new(rights.Output), new(rights.Error)]
            : [];
        strings = new byte[order.StringBytes];
        return isWhole && socket.TryReadAll(strings);
    }

    public void SendReport(Report report) => socket.TryWriteAll(MemoryMarshal.AsBytes([report]));

    public bool TryReceiveReport(out Report report)
    {
        report = default;
        return socket.TryReadAll(MemoryMarshal.AsBytes(new Span<Report>(ref report)));
    }

    public void Dispose() => socket.Dispose();

    /// <summary>struct cmsghdr, carrying three descriptors.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Rights(int input, int output, int error)
    {
        public readonly long Length = sizeof(long) + (5 * sizeof(int));
        public readonly int Level = SOL_SOCKET;
        public readonly int Type = SCM_RIGHTS;
        public readonly int Input = input;
        public readonly int Output = output;
        public readonly int Error = error;
    }
}
