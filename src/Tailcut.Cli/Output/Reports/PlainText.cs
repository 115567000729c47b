namespace Tailcut.Cli;

/// <summary>Tables and paragraphs for a terminal or a pipe.</summary>
internal static class PlainText
{
    private const int LineLength = 76;

    /// <summary>A name from a file, without the control characters that a terminal would obey.</summary>
    public static string Safe(string text) => text.Any(char.IsControl)
        ? string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter))
        : text;

    /// <summary>The first column is set left, and the others right. The rows are gone through twice.</summary>
    public static void Table(TextWriter output, string[] headings, IEnumerable<string[]> rows, string indent = "")
    {
        IEnumerable<string[]> all = rows.Prepend(headings).Select(row => Array.ConvertAll(row, Safe));
        int[] widths = all.Aggregate(
            new int[headings.Length], (most, row) => [.. most.Zip(row, (width, cell) => Math.Max(width, cell.Length))]);
        foreach (string[] row in all)
        {
            IEnumerable<string> cells = row.Select(
                (cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]));
            output.WriteLine((indent + string.Join("  ", cells)).TrimEnd());
        }
    }

    /// <summary>Wraps at spaces; lines after the first line up under the text that follows the lead.</summary>
    public static void Paragraph(TextWriter output, string text, string lead = "")
    {
        string line = lead;
        foreach (string word in Safe(text).Split(' '))
        {
            bool isUnit = word.TrimEnd(',', '.', ':') is "ms" or "s" or "min" or "h";
            if (!isUnit && line.Length > lead.Length && line.Length + word.Length > LineLength)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', lead.Length);
            }

            line += word + " ";
        }

        output.WriteLine(line.TrimEnd());
    }
}
