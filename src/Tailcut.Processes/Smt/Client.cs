using Tailcut.Processes.Linux;

namespace Tailcut.Processes.Smt;

/// <summary>The program that takes Tailcut for its solver.</summary>
/// <param name="Input">Its commands.</param>
/// <param name="Output">Takes the replies. It must not hold them back.</param>
/// <param name="Error">Takes what the solver writes on standard error.</param>
/// <param name="Gone">Cancelled when nobody reads the replies any more.</param>
internal sealed record Client(Stream Input, Stream Output, Action<ReadOnlySpan<byte>> Error, CancellationToken Gone)
{
    /// <summary>
    /// A token for the closing of standard output. The end of the input does not tell that a client has gone, since
    /// one may close it and then wait for the replies.
    /// </summary>
    public static CancellationToken WatchOutput()
    {
        var gone = new CancellationTokenSource();
        if (Libc.IsSupported)
        {
            new Thread(() => AwaitClosing(gone)) { IsBackground = true }.Start();
        }

        return gone.Token;
    }

    private static void AwaitClosing(CancellationTokenSource gone)
    {
        // With no events asked for, only a fault or a hang-up is reported.
        Span<Libc.PollEntry> output = [new(1) { Events = 0 }];
        while (output[0].Happened == 0)
        {
            Descriptor.Poll(output, double.PositiveInfinity);
        }

        gone.Cancel();
    }
}
