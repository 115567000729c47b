using System.Diagnostics;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>
/// A small process for each job, which starts, pauses and ends its attempts. As their subreaper it inherits every
/// orphan, whatever its group or session, so "no children left" means that the tree is gone. As a process of its own it
/// outlives a killed Tailcut for just long enough to end the tree.
/// </summary>
internal sealed class Keeper : IDisposable
{
    /// <summary>The argument that makes the executable a keeper. Its socket is standard input.</summary>
    public const string Argument = "--internal-keeper";

    /// <summary>Its process name, which <c>pkill tailcut</c> does not match.</summary>
    public const string Name = "tc-keeper";

    // Inheriting an orphan raises no signal, so an ending tree is looked at this often.
    private const double RecheckSeconds = 0.01;

    // Left alone, the collector would wait for tens of megabytes in every job's keeper.
    private const long MostGarbage = 2 << 20;

    private readonly KeeperChannel _channel = new(new Descriptor(0));
    private readonly Descriptor _childSignals =
        new(Check(signalfd(-1, new SignalSet(SIGCHLD), O_CLOEXEC | O_NONBLOCK), "a signalfd"));
    private long _start;
    private long? _pausedAt;
    private bool _isHeld;
    private double _cpuBefore;

    /// <summary>
    /// Blocked from its start, in all its threads: it reads SIGCHLD, and ends only when its socket closes.
    /// </summary>
    public static SignalSet BlockedSignals => new(SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM);

    private double Now => Stopwatch.GetElapsedTime(_start, _pausedAt ?? Stopwatch.GetTimestamp()).TotalSeconds;

    public static int Serve()
    {
        _ = prctl(PR_SET_CHILD_SUBREAPER, 1);
        _ = prctl(PR_SET_NAME, RawText.Join([Name]));
        using var keeper = new Keeper();
        while (keeper.TryReceive(out Order order, out byte[] strings, out Descriptor[] streams))
        {
            if (order.Kind == OrderKind.Start)
            {
                keeper.Run(order, strings, streams);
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

    private static bool WasSignalled() => sigpending(out SignalSet pending) == 0
        && pending.Overlaps(new SignalSet(SIGHUP, SIGINT, SIGTERM));

    /// <summary>
    /// The kernel starts a program's peak at that of the process which spawned it, so a lower one is not known.
    /// </summary>
    private static long PeakOf(ProcessTree tree) =>
        getrusage(RUSAGE_SELF, out ResourceUse own) == 0 && tree.LargestMemory > own.PeakBytes ? tree.LargestMemory : 0;

    private bool TryReceive(out Order order, out byte[] strings, out Descriptor[] streams)
    {
        bool isThere = _channel.TryReceiveOrder(out order, out strings, out streams);
        _isHeld = order.Kind == OrderKind.Hold || (_isHeld && order.Kind != OrderKind.Release);
        return isThere;
    }

    /// <summary>Waits for an order. Tailcut's death counts as a cut.</summary>
    private OrderKind Receive() => TryReceive(out Order order, out _, out _) ? order.Kind : OrderKind.Cut;

    private void Send(ReportKind kind, ProcessTree? tree, Exit? exit = null, int error = 0) => _channel.SendReport(
        new Report(kind, _start, exit ?? new Exit(ExitCause.Cut, 0, Now), error)
        {
            Keeper = ProcFs.Self,
            CpuBefore = _cpuBefore,
            HasReapedOrphan = tree is { HasReapedOrphan: true },
        });

    private void Run(Order order, byte[] strings, Descriptor[] streams)
    {
        (_start, _pausedAt) = (Stopwatch.GetTimestamp(), null);
        int error = Spawn.Start(strings, order.ArgumentCount, streams, blocked: default, out int pid);
        var leftovers = new Leftovers(Array.ConvertAll(streams, stream => stream.Name));
        Array.ForEach(streams, stream => stream.Dispose());
        if (error != 0)
        {
            Send(ReportKind.NotStarted, null, error: error);
            return;
        }

        var tree = new ProcessTree(pid);
        Send(ReportKind.Running, tree);
        OrderKind? ending = AwaitRoot(tree);
        Exit exit = ending is null ? tree.RootExit(Now) : new Exit(ExitCause.Cut, 0, Now);
        _pausedAt = null;
        if (ending is null && !tree.IsEmpty && !tree.IsPaused)
        {
            Send(ReportKind.Exited, tree, exit);
            exit = exit with { IsOutputCutShort = !AwaitLeftovers(tree, leftovers) };
        }

        if (tree.IsPaused || ending == OrderKind.Kill || !AskToEnd(tree, order))
        {
            AwaitEmpty(tree, double.PositiveInfinity, tree.Kill);
        }

        int last = ending is null ? (int)ProcFs.Number(ProcFs.Read("/proc/sys/kernel/ns_last_pid").Trim()) : 0;
        exit = exit with { Cpu = tree.Cpu, Memory = PeakOf(tree), Pids = (pid, Math.Max(pid, last)) };
        Send(ReportKind.Gone, tree, exit with { WasKeeperSignalled = WasSignalled() });
        _cpuBefore += tree.Cpu;
    }

    /// <summary>Follows orders until the first process ends. Gives the order that ends it first, if one does.</summary>
    private OrderKind? AwaitRoot(ProcessTree tree)
    {
        for (bool isPaused = false; ;)
        {
            if (_isHeld && !tree.IsPaused)
            {
                Pause(tree, ReportKind.Held);
            }
            else if (tree.IsPaused && !_isHeld && !isPaused)
            {
                (_start, _pausedAt) = (_start + Stopwatch.GetTimestamp() - _pausedAt!.Value, null);
                tree.Resume();
                Send(ReportKind.Running, tree);
            }

            bool hasOrder = AwaitNews(tree, double.PositiveInfinity);
            switch (hasOrder && !tree.HasRootEnded ? Receive() : (OrderKind?)null)
            {
                case null when tree.HasRootEnded:
                    return null;
                case (OrderKind.Cut or OrderKind.Kill) and var ending:
                    return ending;
                case OrderKind.Pause:
                    isPaused = true;
                    Pause(tree, ReportKind.Paused);
                    break;
                case OrderKind.Resume:
                    isPaused = false;
                    break;
            }
        }
    }

    private void Pause(ProcessTree tree, ReportKind kind)
    {
        _pausedAt ??= Stopwatch.GetTimestamp();
        bool isWhole = tree.Pause();

        // If the first process ended before the signal reached it, what it left must go on to deliver its output.
        Reap(tree);
        if (tree.HasRootEnded)
        {
            tree.Resume();
        }

        Send(tree.HasRootEnded ? ReportKind.Exited : kind, tree, error: isWhole ? 0 : EPERM);
    }

    /// <summary>False if the tree has not ended within its grace time.</summary>
    private bool AskToEnd(ProcessTree tree, Order order)
    {
        // Some solvers save their work only on Ctrl-C. Those get that first, with half of the time.
        bool interrupts =
            order.IsPolite && !tree.IsEmpty && !ProcessTree.Catches(SIGTERM) && ProcessTree.Catches(SIGINT);
        double grace = interrupts ? order.Grace / 2 : order.Grace;
        return (interrupts && AwaitEmpty(tree, grace, () => tree.AskToEnd(SIGINT)))
            || AwaitEmpty(tree, grace, () => tree.AskToEnd(SIGTERM));
    }

    /// <summary>False if one that could still write to the output is left at the end of the wait.</summary>
    private bool AwaitLeftovers(ProcessTree tree, Leftovers leftovers)
    {
        double exited = Now, patience = Leftovers.Shortest;
        while (!tree.IsEmpty && Now < exited + patience)
        {
            bool isCut = AwaitNews(tree, Leftovers.Shortest) && Receive() is OrderKind.Cut or OrderKind.Kill;
            patience = tree.IsEmpty ? 0 : leftovers.Patience();
            if (isCut)
            {
                break;
            }
        }

        return patience <= Leftovers.Shortest;
    }

    /// <summary>Waits for a child to end, or for an order. True if there is an order.</summary>
    private bool AwaitNews(ProcessTree tree, double seconds)
    {
        Span<PollEntry> events = [new(_childSignals.Number), new(_channel.Number)];
        Descriptor.Poll(events, tree.HasRootEnded && double.IsInfinity(seconds) ? 0 : seconds);
        Reap(tree);
        return events[1].Happened != 0;
    }

    private bool AwaitEmpty(ProcessTree tree, double seconds, Action eachRound)
    {
        for (double deadline = Now + seconds; !tree.IsEmpty && Now < deadline; Reap(tree))
        {
            eachRound();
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
