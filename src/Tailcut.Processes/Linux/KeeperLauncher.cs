using System.Diagnostics;
using System.Runtime.InteropServices;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>A job's side of a <see cref="Keeper"/>: it makes the pipes, gives the order, and collects the output.</summary>
internal sealed class KeeperLauncher : ILauncher
{
    private static readonly List<int> Dismissed = [];

    private readonly byte[] _block = new byte[Spool.BlockSize];
    private readonly KeeperChannel _channel;
    private readonly int _keeper;

    public KeeperLauncher()
    {
        (Descriptor ours, Descriptor theirs) = Descriptor.SocketPair();
        _channel = new KeeperChannel(ours);
        string host = Environment.ProcessPath!;
        string[] arguments = Path.GetFileName(host) == "dotnet"
            ? [Keeper.Name, Environment.GetCommandLineArgs()[0], Keeper.Argument]
            : [Keeper.Name, Keeper.Argument];
        using (theirs)
        {
            int error = Spawn.Start(RawText.Join([host, .. arguments]), arguments.Length, [theirs], Keeper.BlockedSignals, out _keeper);
            if (error != 0)
            {
                _channel.Dispose();
                throw new IOException($"{host} cannot start its keeper process: {Marshal.GetPInvokeErrorMessage(error)}.");
            }
        }
    }

    public static bool IsSupported =>
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;

    public Exit Run(Launch launch, CancellationToken stop)
    {
        using var over = new CancellationTokenSource();
        (Descriptor output, Descriptor theirOutput) = Descriptor.Pipe();
        (Descriptor error, Descriptor theirError) = Descriptor.Pipe();
        try
        {
            using (theirOutput)
            using (theirError)
            using (Descriptor input = OpenInput(launch.Input, over.Token))
            {
                byte[] strings = RawText.Join([launch.Path, .. launch.Arguments, .. launch.Variables]);
                var order = new Order(launch.Cutoff, launch.Grace, launch.Arguments.Length, strings.Length);
                RequireKeeper(_channel.TrySendOrder(order, strings, input, theirOutput, theirError));
            }

            using (stop.Register(_channel.SendCut))
            {
                return Collect(launch, output, error);
            }
        }
        catch (InputException)
        {
            // The output has no room. The tree must still be gone before its folder is removed.
            _channel.SendCut();
            _channel.TryReceiveReport(out _);
            throw;
        }
        finally
        {
            over.Cancel();
            output.Dispose();
            error.Dispose();
        }
    }

    /// <summary>Closing the socket tells the keeper to end what still runs, and then itself.</summary>
    public void Dispose()
    {
        _channel.Dispose();
        lock (Dismissed)
        {
            Dismissed.Add(_keeper);
        }
    }

    /// <summary>Waits for the keepers of all disposed launchers, once no job is running.</summary>
    public static void AwaitDismissed()
    {
        foreach (int keeper in Dismissed)
        {
            while (WasInterrupted(waitpid(keeper, out _, 0)))
            {
            }
        }

        Dismissed.Clear();
    }

    private static void RequireKeeper(bool isThere)
    {
        if (!isThere)
        {
            throw new IOException($"The {Keeper.Name} process was killed from outside, so its attempt may still be running.");
        }
    }

    private static Descriptor OpenInput(SharedInput? input, CancellationToken over)
    {
        // A descriptor 0 that closes on exec is the runtime's own: we were started with no input at all.
        if (input is null || (input.IsStandardInput && fcntl(0, F_GETFD) != 0))
        {
            return Descriptor.Open("/dev/null", O_RDONLY);
        }

        // A file is opened again, so that it is not copied and each attempt has a position of its own.
        if (input.IsStandardInput && lseek(0, 0, SEEK_CUR) is >= 0 and var position
            && open("/proc/self/fd/0", O_RDONLY | O_CLOEXEC) is >= 0 and var file)
        {
            lseek(file, position, SEEK_SET);
            return new Descriptor(file);
        }

        (Descriptor reading, Descriptor writing) = Descriptor.Pipe();
        input.StartFeeding(writing.IntoWritingStream(), over);
        return reading;
    }

    /// <summary>Reads both pipes until the keeper has reported and they are empty. Their closing is not waited for.</summary>
    private Exit Collect(Launch launch, Descriptor output, Descriptor error)
    {
        long lastHeard = Stopwatch.GetTimestamp();
        bool hasStalled = false;
        Report? report = null;
        while (true)
        {
            double untilStall = hasStalled ? double.PositiveInfinity : launch.Stall - Stopwatch.GetElapsedTime(lastHeard).TotalSeconds;
            Span<PollEntry> events = [new(output.Number), new(error.Number), new(_channel.Number)];
            Descriptor.Poll(events, report is null ? Math.Min(untilStall, 3600) : 0);
            if (Take(events[0], output, launch.Output) | Take(events[1], error, launch.Error))
            {
                lastHeard = Stopwatch.GetTimestamp();
            }
            else if (report is { } last)
            {
                return last.StartError != 0 ? throw CannotStartException.FromErrorNumber(launch.Path, last.StartError)
                    : hasStalled && last.Exit.WasCut ? last.Exit with { Cause = ExitCause.Stalled }
                    : last.Exit;
            }
            else if (events[2].Happened != 0)
            {
                RequireKeeper(_channel.TryReceiveReport(out Report received));
                report = received;
            }
            else if (untilStall <= 0)
            {
                hasStalled = true;
                _channel.SendCut();
            }
        }
    }

    private bool Take(in PollEntry entry, Descriptor pipe, Spool spool)
    {
        if (entry.Happened == 0)
        {
            return false;
        }

        int length = pipe.Read(_block);
        if (length == 0)
        {
            pipe.Dispose();
        }

        spool.Append(_block.AsSpan(0, length));
        return length > 0;
    }
}
