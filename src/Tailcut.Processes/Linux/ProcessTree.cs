using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using static Tailcut.Processes.Linux.Libc;

namespace Tailcut.Processes.Linux;

/// <summary>
/// All of a keeper's descendants. To end them, only the groups of its own unreaped children are signalled: such a
/// number cannot have passed to a stranger, and no stranger can be in the group, since the root began a new session.
/// Deeper groups get their turn as their parents die and the keeper inherits them. To pause them, each is stopped
/// before its children are looked up, so that it can neither reap one nor start another.
/// </summary>
internal sealed class ProcessTree(int root)
{
    // A process that waits for a disk stops only afterwards, and cannot start another until then.
    private static readonly TimeSpan LongestWaitToStop = TimeSpan.FromSeconds(0.25);

    private readonly HashSet<(int Group, int Signal)> _askedGroups = [];
    private readonly HashSet<int> _stopped = [];
    private int _rootStatus;

    public bool HasRootEnded { get; private set; }

    /// <summary>Whether another process than the root has been reaped here, so that /proc no longer shows it.</summary>
    public bool HasReapedOrphan { get; private set; }

    /// <summary>As of the last <see cref="Reap"/>.</summary>
    public bool IsEmpty { get; private set; }

    public bool IsPaused { get; private set; }

    /// <summary>The CPU seconds of all that have been reaped.</summary>
    public double Cpu { get; private set; }

    /// <summary>The most bytes that any one of those held.</summary>
    public long LargestMemory { get; private set; }

    public Exit RootExit(double seconds) => (_rootStatus & 0x7F) is var signal and not 0
        ? new Exit(ExitCause.Signalled, signal, seconds)
        : new Exit(ExitCause.Exited, (_rootStatus >> 8) & 0xFF, seconds);

    public void Reap()
    {
        int pid;
        while ((pid = wait4(-1, out int status, WNOHANG | WALL, out ResourceUse used)) > 0)
        {
            (Cpu, LargestMemory) = (Cpu + used.CpuSeconds, Math.Max(LargestMemory, used.PeakBytes));
            HasReapedOrphan |= pid != root;
            if (pid == root && !HasRootEnded)
            {
                (HasRootEnded, _rootStatus) = (true, status);
            }
        }

        IsEmpty = pid < 0;
    }

    /// <summary>False if a process may not be signalled, or /proc does not show them. The others are paused.</summary>
    public bool Pause()
    {
        IsPaused = true;
        HashSet<int> seen = [];
        (long start, bool isWhole, bool isSettled) = (Stopwatch.GetTimestamp(), ProcFs.Self > 0, false);
        for (int round = 0; !isSettled && Stopwatch.GetElapsedTime(start) < LongestWaitToStop; round++)
        {
            Descriptor.Poll([], Math.Min(round, 10) * 1e-4);
            isSettled = true;
            foreach (int id in ProcFs.DescendantsOf(ProcFs.Self))
            {
                // A process that the program has stopped itself stays stopped afterwards.
                (char state, bool isNew) = (ProcFs.StateOf(id), seen.Add(id));
                isSettled &= !isNew && (state is not ('R' or 'S') || !isWhole);
                if (isNew && state != 'T' && _stopped.Add(id))
                {
                    isWhole &= Signal(id, SIGSTOP) || Marshal.GetLastPInvokeError() != EPERM;
                }
            }
        }

        return isWhole;
    }

    /// <summary>Children come first, so that no parent finds its child stopped.</summary>
    public void Resume()
    {
        foreach (int id in ProcFs.DescendantsOf(ProcFs.Self).Reverse().Where(_stopped.Contains))
        {
            Signal(id, SIGCONT);
        }

        _stopped.Clear();
        IsPaused = false;
    }

    /// <summary>Whether any of the keeper's descendants has a handler for this signal.</summary>
    public static bool Catches(int signal) => ProcFs.DescendantsOf(ProcFs.Self).Any(id => ulong.TryParse(
            ProcFs.Field(ProcFs.Read($"/proc/{id}/status"), "SigCgt"), NumberStyles.HexNumber, null, out ulong caught)
        && (caught & (1UL << (signal - 1))) != 0);

    /// <summary>Sends a signal to each group once, and SIGCONT so that a stopped process hears it.</summary>
    public void AskToEnd(int signal)
    {
        foreach (int group in Groups().Where(group => _askedGroups.Add((group, signal))))
        {
            _ = kill(-group, signal);
            _ = kill(-group, SIGCONT);
        }
    }

    public void Kill()
    {
        // Children come first, since the kernel wakes a stopped group whose parent dies.
        foreach (int id in IsPaused ? ProcFs.DescendantsOf(ProcFs.Self).Reverse() : [])
        {
            Signal(id, SIGKILL);
        }

        IsPaused = false;
        foreach (int group in Groups())
        {
            _ = kill(-group, SIGKILL);
        }
    }

    private static bool Signal(int id, int signal) =>
        ProcFs.PidOf(id) is not (> 1 and var pid) || kill(pid, signal) == 0;

    private static bool HasChild(int kind, int id) =>
        id > 0 && waitid(kind, id, stackalloc byte[128], WEXITED | WNOHANG | WNOWAIT | WALL) == 0;

    // The root's comes first, and at no cost, so that a cutoff is not late. With no /proc it is the only one known.
    private IEnumerable<int> Groups()
    {
        if (!HasRootEnded || (ProcFs.Self == 0 && HasChild(P_PGID, root)))
        {
            yield return root;
        }

        foreach (int pid in ProcFs.ChildrenOf(ProcFs.Self).Select(ProcFs.PidOf))
        {
            if (HasChild(P_PID, pid) && getpgid(pid) is > 1 and var group)
            {
                yield return group;
            }
        }
    }
}
