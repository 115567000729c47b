using System.Text.RegularExpressions;

namespace Tailcut.Records;

/// <summary>
/// What <c>time</c> and its kin print after each run. Only the wall time counts, and the program's own output may lie
/// between the reports.
/// </summary>
internal static partial class TimeOutput
{
    public static bool Recognises(string[] lines) => lines.Any(line => WallTime().IsMatch(line))
        && lines.Any(line => CpuTime().IsMatch(line));

    public static void Read(TextReader text, FileRuns runs)
    {
        runs.Format = "the output of 'time'";
        TableReader.Read(CommandColumn.WithInstances(["wall time", "exit code", "command"], Rows(text), runs), runs);
    }

    /// <summary>GNU time names a bad ending, and with -v the command, before the times.</summary>
    private static List<Row> Rows(TextReader text)
    {
        List<Row> rows = [];
        (string exit, string command) = ("0", "");
        for (long number = 1; text.ReadLine() is { } line; number++)
        {
            if (Preamble().Match(line) is { Success: true } said)
            {
                exit = said.Groups["exit"].Success ? said.Groups["exit"].Value
                    : said.Groups["signal"].Success ? $"0:{said.Groups["signal"].Value}"
                    : exit;
                command = said.Groups["command"].Success ? said.Groups["command"].Value : command;
            }
            else if (WallTime().Match(line) is { Success: true } wall)
            {
                command = wall.Groups["command"].Success ? wall.Groups["command"].Value : command;
                rows.Add(new Row(number, [wall.Groups["time"].Value, exit, command]));
                (exit, command) = ("0", "");
            }
        }

        return rows;
    }

    // In order: bash and POSIX, GNU, GNU with -v, BSD, zsh, perf stat, and PowerShell's Measure-Command.
    [GeneratedRegex("""
        ^[\s"]*real[\s",;|]+(?<time>\d[\d.,hms]*?)[\s",;|]*$
        | ^\S+user\ \S+system\ (?<time>\d[\d:.,]*)elapsed
        | ^\s*Elapsed\ \(wall\ clock\)\ time\ \([^)]*\):\ (?<time>\d[\d:.,]*)
        | ^\s*(?<time>\d[\d.,]*)\ real\s+[\d.,]+\ user
        | ^(?>(?<command>.*?)\ \ (?=\d))[\d.,]+s\ user\ \S+\ system\ \S+\ cpu\ (?<time>\d[\d:.,]*)\ total
        | ^\s*(?<time>\d[\d.,]*)\ seconds\ time\ elapsed
        | ^TotalSeconds\s+:\ (?<time>\d[\d.,E-]*)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex WallTime();

    [GeneratedRegex("""^[\s"]*user[\s",;|]+\d|\d(s|\ seconds)?\ ?user\b|User time \(|^TotalMilliseconds""",
        RegexOptions.IgnoreCase)]
    private static partial Regex CpuTime();

    [GeneratedRegex("""
        ^\s*Command\ (exited\ with\ non-zero\ status\ (?<exit>\d+)
        | terminated\ by\ signal\ (?<signal>\d+)
        | being\ timed:\ "(?<command>.*)")
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Preamble();
}
