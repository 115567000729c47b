using System.Diagnostics;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>
/// A small process for each job, which starts its attempts and ends them. As their subreaper it inherits every orphan,
/// whatever its group or session, so "no children left" means that the tree is gone. As a process of its own it
/// outlives a killed Tailcut for just long enough to end the tree.
/// </summary>
internal sealed class Keeper : IDisposable
{
    /// <summary>The argument that makes the executable a keeper. Its socket is standard input.</summary>
    public const string Argument = "--internal-keeper";

    /// <summary>Its process name, which <c>pkill tailcut</c> does not match.</summary>
    public const string Name = "tc-keeper";

    // After the program's own exit, a helper such as tee may still be passing its output on.
    private const double LingerSeconds = 0.1;

    // Inheriting an orphan raises no signal, so an ending tree is looked at this often.
    private const double RecheckSeconds = 0.01;

    // Left alone, the collector would wait for tens of megabytes in every job's keeper.
    private const long MostGarbage = 2 << 20;

    private readonly KeeperChannel _channel = new(new Descriptor(0));
    private readonly Descriptor _childSignals =
        new(Check(signalfd(-1, new SignalSet(SIGCHLD), O_CLOEXEC | O_NONBLOCK), "a signalfd"));
    private long _start;

    /// <summary>
    /// Blocked from its start, in all its threads: it reads SIGCHLD, and ends only when its socket closes.
    /// </summary>
    public static SignalSet BlockedSignals => new(SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM);

    private double Now => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    public static int Serve()
    {
        Check(prctl(PR_SET_CHILD_SUBREAPER, 1), "to adopt orphans");
        _ = prctl(PR_SET_NAME, RawText.Join([Name]));
        using var keeper = new Keeper();
        while (keeper._channel.TryReceiveOrder(out Order order, out byte[] strings, out Descriptor[] streams))
        {
            if (order.Kind == OrderKind.Start)
            {
                keeper._channel.SendReport(keeper.Run(order, strings, streams));
            }

            if (GC.GetTotalMemory(forceFullCollection: false) > MostGarbage)
            {
                GC.Collect();
            }
        }

        return 0;
    }

    public void Dispose()
    {
        _channel.Dispose();
        _childSignals.Dispose();
    }

    private Report Run(Order order, byte[] strings, Descriptor[] streams)
    {
        _start = Stopwatch.GetTimestamp();
        int error = Spawn.Start(strings, order.ArgumentCount, streams, blocked: default, out int pid);
        Array.ForEach(streams, stream => stream.Dispose());
        if (error != 0)
        {
            return new Report(ReportKind.NotStarted, _start, StartError: error);
        }

        _channel.SendReport(new Report(ReportKind.Started, _start));
        var tree = new ProcessTree(pid);
        bool isCut = !AwaitRoot(tree);
        Exit exit = isCut ? new Exit(ExitCause.Cut, 0, Now) : tree.RootExit(Now);
        if (!isCut && !tree.IsEmpty)
        {
            _channel.SendReport(new Report(ReportKind.Exited, _start, exit));
        }

        if (isCut || !AwaitEmpty(tree, LingerSeconds, eachRound: null))
        {
            EndTree(tree, order.Grace);
        }

        return new Report(ReportKind.Gone, _start, exit);
    }

    /// <summary>False if anything comes on the socket first: a cut, or Tailcut's death.</summary>
    private bool AwaitRoot(ProcessTree tree)
    {
        while (true)
        {
            Span<PollEntry> events = [new(_childSignals.Number), new(_channel.Number)];
            Descriptor.Poll(events, double.PositiveInfinity);
            Reap(tree);
            if (tree.HasRootEnded || events[1].Happened != 0)
            {
                return tree.HasRootEnded;
            }
        }
    }

    private void EndTree(ProcessTree tree, double grace)
    {
        if (!AwaitEmpty(tree, grace, tree.AskToEnd))
        {
            AwaitEmpty(tree, double.PositiveInfinity, tree.Kill);
        }
    }

    private bool AwaitEmpty(ProcessTree tree, double seconds, Action? eachRound)
    {
        for (double deadline = Now + seconds; !tree.IsEmpty && Now < deadline; Reap(tree))
        {
            eachRound?.Invoke();
            Descriptor.Poll([new(_childSignals.Number)], Math.Min(deadline - Now, RecheckSeconds));
        }

        return tree.IsEmpty;
    }

    // The signal is taken first, so that a child which ends after the reaping raises a new one.
    private void Reap(ProcessTree tree)
    {
        _childSignals.Read(stackalloc byte[128]);
        tree.Reap();
    }
}
