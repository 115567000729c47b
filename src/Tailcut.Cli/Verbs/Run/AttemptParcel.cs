using System.Diagnostics;
using Tailcut.Processes;
using Tailcut.Processes.Sharing;

namespace Tailcut.Cli;

/// <summary>A command's attempt as a folder, in which it travels from a worker to the submitter.</summary>
internal static class AttemptParcel
{
    public static void Pack(CommandAttempt attempt, string parcel)
    {
        (ExitCause cause, int code, double seconds) = attempt.Exit;
        File.WriteAllText(Path.Join(parcel, "exit"), Cells.Join(cause, code, seconds, attempt.Score, attempt.Failure));
        foreach ((string name, Spool spool) in Streams(attempt))
        {
            using FileStream file = File.Create(Path.Join(parcel, name));
            spool.ForEachBlock(file.Write);
        }

        Copy(attempt.Values.Folder, Directory.CreateDirectory(Path.Join(parcel, "files")).FullName);
    }

    /// <param name="parcel">It stays whole, in case the attempt cannot be delivered.</param>
    /// <param name="command">The attempt's.</param>
    /// <param name="values">Its seed, and an empty folder for its files.</param>
    public static CommandAttempt Unpack(string parcel, CommandTemplate command, Placeholders values)
    {
        string[] cells = Cells.Split(File.ReadAllText(Path.Join(parcel, "exit")));
        ExitCause cause = Enum.Parse<ExitCause>(cells[0]);
        var attempt = new CommandAttempt(command, values)
        {
            Exit = new Exit(cause, Cells.Number<int>(cells[1]), Cells.Number<double>(cells[2])),
            Score = Cells.NumberOrNull(cells[3]),
            Failure = Cells.TextOrNull(cells[4]),
        };
        byte[] block = new byte[Spool.BlockSize];
        foreach ((string name, Spool spool) in Streams(attempt))
        {
            using FileStream file = File.OpenRead(Path.Join(parcel, name));
            for (int length; (length = file.Read(block)) > 0;)
            {
                spool.Append(block.AsSpan(0, length));
            }
        }

        Copy(Path.Join(parcel, "files"), values.Folder);
        return attempt;
    }

    private static (string Name, Spool Spool)[] Streams(CommandAttempt attempt) =>
        [("output", attempt.Output), ("error", attempt.Error), ("check", attempt.CheckOutput)];

    // A node's own disk is another file system, and cp(1) knows links, modes, pipes and names that are not UTF-8.
    private static void Copy(string from, string to)
    {
        if (Directory.Exists(from) && Directory.EnumerateFileSystemEntries(from).Any())
        {
            string[] arguments = ["-RPp", "--", $"{from}/.", to];
            var start = new ProcessStartInfo(ProgramPath.Find("cp"), arguments) { RedirectStandardError = true };
            using Process copy = Process.Start(start)!;
            string complaint = copy.StandardError.ReadToEnd().Split('\n')[0];
            copy.WaitForExit();
            if (copy.ExitCode != 0)
            {
                throw new IOException($"An attempt's files cannot be copied: {complaint}.");
            }
        }
    }
}
