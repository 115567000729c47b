using System.Diagnostics;
using System.Globalization;
using System.Text;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Cluster;

/// <summary>
/// Stands in for Slurm and for the workers of a real submitter: scripts answer its commands, and recorded runs are
/// written to the workers' journals at the pace at which they would end.
/// </summary>
internal sealed class PlayedCluster : IDisposable
{
    private readonly Workbench _bench;
    private readonly Task<Timed> _submitter;
    private readonly FileStream[] _journals;
    private readonly string _folder;

    public PlayedCluster(Workbench bench, int workers)
    {
        _bench = bench;
        StandInForSlurm();
        _submitter = PrivateSlurm.Start(
            bench, "run", "--on", "slurm", "--jobs", $"{workers}", "--seed", "1", "--log", "runs.csv", "--", "true");
        PrivateSlurm.Await(() => _submitter.IsCompleted || File.ReadLines(PathOf("queue")).Count() == workers);
        _folder = PrivateSlurm.CallFolder(bench) ?? throw new InputException(_submitter.Result.Error);
        _journals = [.. Enumerable.Range(0, workers).Select(worker => new FileStream(
            Path.Join(_folder, $"journals/{worker}.0"), FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, 0))];
    }

    /// <summary>How many runs the workers have ended.</summary>
    public long Written { get; private set; }

    /// <summary>Plays runs for this long, and gives how much longer the submitter takes to log them all.</summary>
    public double Play(double seconds, Func<Run> draw)
    {
        var due = new PriorityQueue<(int Worker, Run Run), double>();
        void Begin(int worker, double now, Run run) => due.Enqueue((worker, run), now + run.Cost);
        for (int worker = 0; worker < _journals.Length; worker++)
        {
            Begin(worker, 0, draw());
        }

        var clock = Stopwatch.StartNew();
        while (due.TryDequeue(out (int Worker, Run Run) next, out double end) && end < seconds)
        {
            if (end - clock.Elapsed.TotalSeconds is > 0.005 and var early)
            {
                Thread.Sleep(TimeSpan.FromSeconds(early));
            }

            string cells = Cells(++Written, next.Run);
            Write(next.Worker, $"open\t{cells}run\t{cells}");
            Begin(next.Worker, end, draw());
        }

        AwaitLog();
        return Math.Max(0, clock.Elapsed.TotalSeconds - seconds);
    }

    /// <summary>
    /// Has a worker win, and gives how long the submitter then takes to cancel the jobs, and to exit.
    /// </summary>
    public (double Cancel, double Exit) Win()
    {
        string parcel = Directory.CreateDirectory(Path.Join(_folder, "lives/0.0/result1")).FullName;
        File.WriteAllText(Path.Join(parcel, "exit"), "Exited\t0\t1\t\t\t0\t1\t\tFalse\n");
        Array.ForEach(["output", "error", "check"], name => File.WriteAllText(Path.Join(parcel, name), ""));
        Write(0, $"result\tresult1\t\t{Cells(Written + 1, new Run(1, Outcome.Solved))}");

        var clock = Stopwatch.StartNew();
        File.CreateSymbolicLink(Path.Join(_folder, "signals/stop"), "Answer 0.0");
        PrivateSlurm.Await(() => new FileInfo(PathOf("queue")).Length == 0);
        double cancel = clock.Elapsed.TotalSeconds;
        _submitter.Result.Expect(0);
        return (cancel, clock.Elapsed.TotalSeconds);
    }

    public void Dispose()
    {
        Array.ForEach(_journals, journal => journal.Dispose());
        File.Delete(PathOf("runs.csv"));
    }

    private static string Cells(long attempt, Run run) => string.Create(
        CultureInfo.InvariantCulture,
        $"{attempt}\t{Seeds.Of(1, attempt)}\t{run.Limit}\t{run.Cost}\t{run.Outcome}\t\t\n");

    private string PathOf(string name) => Path.Join(_bench.Scratch, name);

    private void Write(int worker, string lines) => _journals[worker].Write(Encoding.UTF8.GetBytes(lines));

    private void AwaitLog()
    {
        using var log = new FileStream(PathOf("runs.csv"), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        byte[] block = new byte[1 << 20];
        long lines = 0;
        PrivateSlurm.Await(() =>
        {
            for (int length; (length = log.Read(block)) > 0;)
            {
                lines += block.AsSpan(0, length).Count((byte)'\n');
            }

            return lines > Written || _submitter.IsCompleted;
        });
        _ = lines == Written + 1 ? 0 : throw new InputException($"{Written} runs ended, but {lines - 1} were logged.");
    }

    private void StandInForSlurm()
    {
        (string Name, string Script)[] commands =
        [
            ("scontrol", "echo MaxArraySize = 1001"),
            ("squeue", "cat queue"),
            ("scancel", ": > queue"),
            ("sbatch", """
                until [ "$1" = array ]; do shift; done
                seq -f "$$ %g RUNNING 0 None" 0 $(($# - 2)) >> queue; echo $$
                """),
        ];
        string folder = Directory.CreateDirectory(PathOf("bin")).FullName;
        foreach ((string name, string script) in commands)
        {
            File.WriteAllText(Path.Join(folder, name), $"#!/bin/sh\n{script}\n");
            _bench.Time(10, "chmod", "+x", $"bin/{name}").Expect(0);
        }

        File.WriteAllText(PathOf("queue"), "");
        Environment.SetEnvironmentVariable("SLURM_JOB_ID", null);
        Environment.SetEnvironmentVariable("PATH", $"{folder}:{Environment.GetEnvironmentVariable("PATH")}");
    }
}
