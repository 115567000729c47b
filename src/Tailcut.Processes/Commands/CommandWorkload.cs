using System.Diagnostics;

namespace Tailcut.Processes;

/// <summary>A command as an executor takes it. Its result is the winning attempt, or else one that lost.</summary>
internal sealed class CommandWorkload(CommandSearch search) : IWorkload<CommandAttempt, CommandAttempt>
{
    public ISearch<CommandAttempt> Search => search;

    public CommandAttempt? ResultOf(CommandAttempt? answer) => answer ?? search.MostTelling;

    /// <summary>Scores are compared before this is. Of two with the same score, one with a proof is better.</summary>
    public double? LossOf(CommandAttempt result) =>
        result.Score is null && (result.Failure is not null || result.Exit.WasCut) ? -result.Telling
        : result.IsFinal ? -1
        : 0;

    public void Pack(CommandAttempt result, string folder, string printed)
    {
        (ExitCause cause, int code, double seconds) = result.Exit;
        int solver = search.Commands.ToList().IndexOf(result.Command);
        File.WriteAllText(Path.Join(folder, "exit"), Cells.Join(
        [
            cause, code, seconds, result.Score, result.Failure, solver, result.Values.Seed, result.Values.Limit,
            result.IsFinal, .. result.Turns.SelectMany(turn => (object[])[turn.Output, turn.Error]),
        ]));
        foreach ((string name, Spool spool) in Streams(result))
        {
            using FileStream file = File.Create(Path.Join(folder, name));
            spool.ForEachBlock(file.Write);
        }

        Copy(result.Values.Folder, Directory.CreateDirectory(Path.Join(folder, "files")).FullName);
    }

    public CommandAttempt Unpack(string folder)
    {
        string[] cells = Cells.Split(File.ReadAllText(Path.Join(folder, "exit")));
        var values = new Placeholders(Cells.Number<int>(cells[6]), search.Folders.Create(), search.Instance)
        {
            Limit = (long?)Cells.NumberOrNull(cells[7]),
            IsShuffled = search.Options.Copies is not null,
        };
        var attempt = new CommandAttempt(search.Commands[Cells.Number<int>(cells[5])], values)
        {
            Exit = new(Enum.Parse<ExitCause>(cells[0]), Cells.Number<int>(cells[1]), Cells.Number<double>(cells[2])),
            Score = Score.Parse(cells[3]),
            Failure = cells[4] == "" ? null : EndReason.Parse(cells[4]),
            IsFinal = bool.Parse(cells[8]),
        };
        attempt.Turns.AddRange(cells[9..].Select(Cells.Number<long>).Chunk(2).Select(turn => (turn[0], turn[1])));
        byte[] block = new byte[Spool.BlockSize];
        foreach ((string name, Spool spool) in Streams(attempt))
        {
            using FileStream file = File.OpenRead(Path.Join(folder, name));
            for (int length; (length = file.Read(block)) > 0;)
            {
                spool.Append(block.AsSpan(0, length));
            }
        }

        Copy(Path.Join(folder, "files"), values.Folder);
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
