using System.Diagnostics;
using System.Text.RegularExpressions;
using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Builds;

/// <summary>Many calls write one lock file at once, and half of them are killed while they are at it.</summary>
internal sealed class LockWritersBenchmark : IBenchmark
{
    private const int InputsOfAWriter = 50;

    public string Name => "lock-writers";

    public string Summary =>
        "pins lost when calls write at once and some are killed [writers=20 rounds=10 entries=5000]";

    public void Run(Workbench bench)
    {
        (int writers, int entries) = (bench.Setting("writers", 20), bench.Setting("entries", 5000));
        string path = Path.Combine(bench.Scratch, "pins.lock"), draft = Path.Combine(bench.Scratch, ".pins.lock.new");
        string[] files = [.. Enumerable.Range(0, InputsOfAWriter).Select(number => $"{number}.dat")];
        Array.ForEach(files, file => File.WriteAllText(Path.Combine(bench.Scratch, file), file));
        var table = new Table("round", "killed", "while writing", "finished", "pins lost", "file opens");
        for (int round = 1; round <= bench.Setting("rounds", 10); round++)
        {
            // Entries of other inputs make each write last, so that kills can land in it.
            File.WriteAllLines(path, Enumerable.Range(0, entries)
                .Select(number => $"input = old{number}\ncommand = old\nseed = 1").Prepend("version = 1"));
            Process[] calls = [.. Enumerable.Range(0, writers).Select(writer => Start(bench, files, writer))];
            int whileWriting = KillWhileWriting(calls[..(writers / 2)], draft);
            Array.ForEach(calls, call => call.WaitForExit());
            int[] finished = [.. Enumerable.Range(0, writers).Where(writer => calls[writer].ExitCode == 0)];
            Array.ForEach(calls, call => call.Dispose());
            string text = File.ReadAllText(path);
            int lost = entries - Regex.Count(text, "command = old\n")
                + finished.Sum(writer => InputsOfAWriter - Regex.Count(text, $"writer{writer}\n"));
            Timed check = bench.Time(60, bench.Tailcut, "run", "--lock", path, "--", "true", "{seed}");
            table.Row(round, writers - finished.Length, whileWriting, finished.Length, lost, check.ExitCode == 0);
        }
    }

    /// <summary>Kills each victim when it has the draft open. Gives how many were caught so.</summary>
    private static int KillWhileWriting(Process[] victims, string draft)
    {
        int caught = 0;
        while (Array.FindAll(victims, victim => !victim.HasExited) is [_, ..] alive)
        {
            if (File.Exists(draft) && Array.Find(alive, victim => HasOpen(victim, draft)) is { } writing)
            {
                writing.Kill();
                writing.WaitForExit();
                caught++;
            }

            Thread.Sleep(1);
        }

        return caught;
    }

    private static bool HasOpen(Process process, string path)
    {
        try
        {
            return new DirectoryInfo($"/proc/{process.Id}/fd")
                .GetFileSystemInfos().Any(file => file.LinkTarget == path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static Process Start(Workbench bench, string[] files, int writer)
    {
        string[] arguments =
        [
            "run", "--quiet", "--no-history", "--policy", "none", "--lock", "pins.lock", .. files,
            "--", "true", "{instance}", "{seed}", $"writer{writer}",
        ];
        return Process.Start(new ProcessStartInfo(bench.Tailcut, arguments)
        {
            WorkingDirectory = bench.Scratch,
            Environment = { ["TMPDIR"] = bench.Scratch },
        })!;
    }
}
