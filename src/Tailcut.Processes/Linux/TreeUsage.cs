using static Tailcut.Processes.Linux.Libc;
using static Tailcut.Processes.Linux.ProcFs;

namespace Tailcut.Processes.Linux;

/// <summary>Measures the processes under a keeper while they run. It needs no cgroup and no privilege.</summary>
/// <param name="keeper">The keeper's id in /proc.</param>
/// <param name="cpuBefore">The CPU seconds of the keeper's earlier programs.</param>
internal sealed class TreeUsage(int keeper, double cpuBefore)
{
    private const long Kilobyte = 1024;

    // Below this much, it does not matter whether a process shares its pages with others.
    private const long Small = 4 << 20;

    public double Cpu() => Math.Max(0, ReapedCpuOf(keeper) - cpuBefore)
        + DescendantsOf(keeper).Sum(id => OwnCpuOf(PidOf(id)) + ReapedCpuOf(id));

    /// <summary>The bytes that they hold now, and the most that they are known to have held.</summary>
    public (long Now, long Peak) Memory()
    {
        List<(int Id, long Bytes)> own = [];
        (long files, long peak) = (0, 0);
        foreach (int id in DescendantsOf(keeper))
        {
            string status = Read($"/proc/{id}/status");
            own.Add((id, Bytes(status, "RssAnon") + Bytes(status, "RssShmem")));

            // Programs and libraries are mostly the same pages in every process, so they are counted once.
            files = Math.Max(files, Bytes(status, "RssFile"));
            peak = Math.Max(peak, Bytes(status, "VmHWM"));
        }

        // Forked processes share pages too. Finding each one's part is slow, so it is done only where it matters.
        bool mayShare = own.Count(process => process.Bytes > Small) > 1;
        long now = files + own.Sum(process => mayShare ? PartOf(process.Id) ?? process.Bytes : process.Bytes);
        return (now, Math.Max(now, peak));
    }

    /// <summary>Whether one of them waits in a read of this pipe as its standard input.</summary>
    public bool IsReading(string pipe) => DescendantsOf(keeper).Any(id => LinkOf($"/proc/{id}/fd/0") == pipe
        && Read($"/proc/{id}/syscall").Split(' ') is ["0" or "63", "0x0", ..]);

    private static long Bytes(string text, string name) => Kilobyte * Number(Field(text, name));

    private static long? PartOf(int id) => Read($"/proc/{id}/smaps_rollup") is var text && Field(text, "Pss_Anon") != ""
        ? Bytes(text, "Pss_Anon") + Bytes(text, "Pss_Shmem")
        : null;

    // The process's own clock is exact, while /proc counts in hundredths of a second.
    private static double OwnCpuOf(int pid) =>
        pid > 0 && clock_getcpuclockid(pid, out int clock) == 0 ? SecondsOn(clock) : 0;
}
