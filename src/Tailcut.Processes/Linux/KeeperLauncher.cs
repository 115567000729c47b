using System.Runtime.InteropServices;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>Starts a <see cref="Keeper"/> for a job, and has it run the job's programs.</summary>
internal sealed class KeeperLauncher : ILauncher
{
    private static readonly List<int> Dismissed = [];
    private static readonly HashSet<KeeperChannel> Channels = [];

    private readonly byte[] _block = new byte[Spool.BlockSize];
    private readonly KeeperChannel _channel;
    private readonly int _keeper;

    public KeeperLauncher()
    {
        (Descriptor ours, Descriptor theirs) = Descriptor.SocketPair();
        _channel = new KeeperChannel(ours);
        string[] program = ThisProgram.Command;
        string[] arguments = [Keeper.Name, .. program[1..], Keeper.Argument];
        byte[] strings = RawText.Join([program[0], .. arguments]);
        using (theirs)
        {
            int error = Spawn.Start(strings, arguments.Length, [theirs], Keeper.BlockedSignals, out _keeper);
            if (error != 0)
            {
                _channel.Dispose();
                throw new IOException(
                    $"{program[0]} cannot start its keeper process: {Marshal.GetPInvokeErrorMessage(error)}.");
            }
        }

        lock (Channels)
        {
            Channels.Add(_channel);
        }
    }

    public IRunningProgram Start(Launch launch) => new KeptProgram(_channel, launch, _block);

    /// <summary>Closing the socket tells the keeper to end what still runs, and then itself.</summary>
    public void Dispose()
    {
        lock (Channels)
        {
            Channels.Remove(_channel);
            _channel.Dispose();
            Dismissed.Add(_keeper);
        }
    }

    /// <summary>Has all keepers pause their programs for as long as this takes.</summary>
    public static void WhileAllAreHeld(Action wait)
    {
        lock (Channels)
        {
            Channels.ToList().ForEach(channel => channel.Send(OrderKind.Hold));
            wait();
            Channels.ToList().ForEach(channel => channel.Send(OrderKind.Release));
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
}
