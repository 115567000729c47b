using System.Text.RegularExpressions;

namespace Tailcut.Records;

/// <summary>
/// What GNU <c>parallel --joblog</c> writes. It quotes nothing, so a command may hold tabs, and newlines either as they
/// are or as NULs.
/// </summary>
internal static partial class JobLog
{
    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("Seq\tHost\t"u8);

    public static void Read(TextReader text, FileRuns runs)
    {
        string first = text.ReadLine()!;
        string[] header = first.TrimEnd().Split('\t', StringSplitOptions.TrimEntries);
        List<Row> rows = [];
        for (long number = 2; text.ReadLine() is { } line; number++)
        {
            string[] cells = line.Replace('\0', ' ').Split('\t', header.Length, StringSplitOptions.TrimEntries);
            if (JobStart().IsMatch(line) || (rows.Count == 0 && !string.IsNullOrWhiteSpace(line)))
            {
                rows.Add(new Row(number, cells));
            }
            else if (line != first && !string.IsNullOrWhiteSpace(line) && rows[^1].Cells is var last
                && last[^1].Length < SeededCommands.LongestCommand)
            {
                last[^1] += $" {line.Trim()}";
            }
        }

        runs.Format = "a joblog of GNU parallel";
        TableReader.Read(CommandColumn.WithInstances(header, rows, runs), runs);
    }

    [GeneratedRegex(@"^\s*\d[\d.,eE+]*\s*\t[^\t]*\t")]
    private static partial Regex JobStart();
}
