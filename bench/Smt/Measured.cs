using System.Diagnostics;
using System.Globalization;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Smt;

/// <summary>
/// Runs programs by the clock that the setting <c>clock</c> names: wall time or, for a busy machine, the CPU time of a
/// program and all its descendants.
/// </summary>
internal sealed class Measured(Workbench bench)
{
    private const double TicksPerSecond = 100;

    public bool IsCpu { get; } = bench.Setting("clock", "wall") == "cpu";

    /// <summary>The options that have Tailcut go by the same clock.</summary>
    public string[] Cost => IsCpu ? ["--cost", "cpu"] : [];

    /// <summary>Past the limit, in seconds, the program is killed.</summary>
    public Timed Run(double limit, params string[] command) =>
        IsCpu ? ByCpu(limit, command) : bench.Time(limit, command[0], command[1..]);

    private static double CpuOfTree(int process)
    {
        try
        {
            // The fields after the name; four of them are its own time and that of the children that it has awaited.
            string status = File.ReadAllText($"/proc/{process}/stat");
            double own = status[status.LastIndexOf(')')..].Split(' ')[12..16].Sum(Number) / TicksPerSecond;
            return own + Directory.GetDirectories($"/proc/{process}/task")
                .Select(task => File.ReadAllText($"{task}/children"))
                .SelectMany(children => children.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Sum(child => CpuOfTree((int)Number(child)));
        }
        catch (IOException)
        {
            return 0;
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Timed ByCpu(double limit, string[] command)
    {
        const string Timing = """TIMEFORMAT='%3U %3S'; { time "$@" </dev/null >output 2>error; } 2>times""";
        using Process shell = Process.Start(new ProcessStartInfo("bash", ["-c", Timing, "bash", .. command])
        {
            WorkingDirectory = bench.Scratch,
            Environment = { ["XDG_DATA_HOME"] = bench.Scratch },
        })!;
        while (!shell.WaitForExit(TimeSpan.FromSeconds(0.2)))
        {
            if (CpuOfTree(shell.Id) > limit)
            {
                shell.Kill(entireProcessTree: true);
                return new Timed(limit, null, "", "");
            }
        }

        double seconds = Read("times").Trim().Split(' ')[^2..].Sum(Number);
        return seconds > limit ? new(limit, null, "", "") : new(seconds, shell.ExitCode, Read("output"), Read("error"));
    }

    private string Read(string name) => File.ReadAllText(Path.Join(bench.Scratch, name));
}
